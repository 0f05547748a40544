"""Holds the shipped graphs to their floors, in a runtime and with metrics that are not the studio's."""

import json
import math
import os
from functools import cache
from pathlib import Path

import av
import onnxruntime
import pytest
import torch
from conftest import ROOT
from scipy.interpolate import PchipInterpolator

from rescale_training.codec.x265 import through_x265
from rescale_training.codec.yuv import Planes, to_planes, to_rgb
from rescale_training.footage import find_footage, read_footage
from rescale_training.pictures import bicubic_shrink, luma, psnr, to_8_bits

pytestmark = pytest.mark.skipif("RESCALE_SHARED" not in os.environ, reason="needs the evaluation clips")

GROUP = 5


def clips():
    for path in find_footage([Path(os.environ["RESCALE_SHARED"]) / "data/eval"]):
        yield path.stem, read_footage(path, 1000).frames.permute(0, 3, 1, 2) / 255


def manifest(model):
    return json.loads((ROOT / "models" / model / "model.json").read_text())


def graph(path):
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = torch.get_num_threads()
    session = onnxruntime.InferenceSession(ROOT / "models" / path, options)

    def run(frames, *others):
        if (last := session.get_inputs()[-1]).name == "noise":
            others = [torch.zeros(*last.shape[:2], *frames.shape[2:])]
        inputs = zip(session.get_inputs(), (frames, *others), strict=True)
        (output,) = session.run(None, {port.name: tensor.contiguous().numpy() for port, tensor in inputs})
        return to_8_bits(torch.from_numpy(output))

    return run


def window(frames, start, count):
    return frames[torch.arange(start, start + count).clamp(0, len(frames) - 1)]


def psnr_y(first, second, border):
    return psnr(*(luma(picture)[..., border:-border, border:-border] for picture in (first, second)))


def report(rows, columns):
    """Prints a row for each clip, and gives the means."""
    means = torch.stack(list(rows.values())).mean(0)
    print(f"\n{columns}")
    for name, row in (rows | {"mean": means}).items():
        print(name, *(f"{value:.2f}" for value in row))
    return means


@cache
def lossless_scores(model):
    """The mean PSNR-Y, and its mean distance from that of its five frames. The small video's floors hold for all."""
    down, up = graph(f"{model}/down.onnx"), graph(f"{model}/up.onnx")
    size, context = manifest(model)["framesPerGroup"], manifest(model).get("contextFrames", 0)

    def scores(frames):
        starts = range(0, len(frames), size)
        small = torch.cat([down(window(frames, start, size)) for start in starts])
        restored = torch.cat([up(window(small, start - context, size + 2 * context)) for start in starts])
        small, bicubic = small[: len(frames)], to_8_bits(bicubic_shrink(frames, 4))
        quality = psnr_y(restored[: len(frames)], frames, 4)
        swing = torch.cat([(group - group.mean()).abs() for group in quality.split(GROUP)])
        return torch.stack([quality, swing, psnr(luma(small), luma(bicubic)), psnr(small, bicubic)]).mean(1)

    rows = {name: scores(frames) for name, frames in clips()}
    restored, swing, small_luma, small_rgb = report(rows, f"{model}: PSNR-Y, its swing; the small video in luma, RGB")
    assert small_luma >= 44
    assert small_rgb >= 36
    assert manifest(model)["score"].startswith(f"{restored:.2f} dB")
    return restored, swing


@pytest.mark.parametrize(("model", "floor"), [("mimo-vrn", 34.8), ("lstm-vrn", 32), ("selfc", 32)])
def test_a_lossless_model_meets_its_floors(model, floor):
    assert lossless_scores(model)[0] >= floor


def test_the_centre_loss_steadies_a_group_at_little_cost():
    (plain, plain_swing), (centred, centred_swing) = lossless_scores("mimo-vrn"), lossless_scores("mimo-vrn-c")
    assert centred_swing < plain_swing
    assert centred >= plain - 0.5


def test_the_deeper_selfc_is_better():
    assert lossless_scores("selfc-large")[0] > lossless_scores("selfc")[0]


def in_groups(run, frames, qp, scale=1):
    qps = torch.full((GROUP, 1, frames.shape[2] // scale, frames.shape[3] // scale), float(qp))
    return torch.cat([run(window(group, 0, GROUP), qps)[: len(group)] for group in frames.split(GROUP)])


def test_cleanup_meets_its_floor():
    up = graph("cleanup/up.onnx")

    def gain(frames, planes, qp):
        plain = to_8_bits(to_rgb(through_x265(planes, qp)[0]))
        return (psnr_y(in_groups(up, plain, qp), frames, 1) - psnr_y(plain, frames, 1)).mean()

    rows = {}
    for name, frames in clips():
        planes = to_planes(frames)
        rows[name] = torch.stack([gain(frames, planes, qp) for qp in (27, 32, 37, 42)])
    assert report(rows, "PSNR-Y gained at QP 27, 32, 37 and 42").mean() >= 0.25


def lanczos(planes, factor):
    """ffmpeg's own, on the planes."""

    def scale(plane):
        height, width = (int(side * factor) for side in plane.shape)
        frame = av.VideoFrame.from_ndarray(plane.round().clamp(0, 255).byte().numpy(), "gray")
        return torch.from_numpy(frame.reformat(width, height, interpolation="LANCZOS").to_ndarray()).float()

    return Planes(*(torch.stack([*map(scale, field.flatten(0, 1))]).unflatten(0, field.shape[:2]) for field in planes))


def curve(source, qps, send, restore):
    """PSNR-Y over the logarithm of the bytes. Its `x` are the points, from the coarsest QP to the finest."""
    points = []
    for qp in sorted(qps, reverse=True):
        decoded, size = through_x265(send(qp), qp)
        points.append((math.log(size), psnr_y(to_8_bits(restore(decoded, qp)), source, 2).mean().item()))
    return PchipInterpolator(*zip(*points, strict=True), extrapolate=False)


@cache
def selfc_codec_gains():
    down, up = graph("selfc-codec/down.onnx"), graph("selfc-codec/up.onnx")

    def gains(source):
        planes = to_planes(source)
        halved = lanczos(planes, 0.5)
        full = curve(source, (22, 27, 32, 37, 42, 47, 51), lambda _: planes, lambda decoded, _: to_rgb(decoded))
        plain = curve(source, range(12, 43, 5), lambda _: halved, lambda decoded, _: to_rgb(lanczos(decoded, 2)))
        ours = curve(
            source,
            (22, 27, 32, 37, 42),
            lambda qp: to_planes(in_groups(down, source, qp, 2)),
            lambda decoded, qp: in_groups(up, to_8_bits(to_rgb(decoded)), qp),
        )
        usual, low = ours.x[:0:-1], [*ours.x[:0:-1], full.x[2]]
        return torch.tensor([*(ours(usual) - plain(usual)), *(ours(low) - full(low))])

    rows = {name: gains(frames) for name, frames in clips()}
    return rows, report(rows, "PSNR-Y over Lanczos at our QP 22, 27, 32, 37; over full size at those, and at its QP 42")


def test_selfc_codec_beats_lanczos():
    rows, means = selfc_codec_gains()
    assert means[:4].mean() >= 1
    assert all(row[:4].mean() > 0 for row in rows.values())


@pytest.mark.xfail(strict=True, reason="version 1 misses this floor: its card says by how much")
def test_selfc_codec_reaches_the_full_size_encode_at_qp_42():
    assert selfc_codec_gains()[1][-1] >= 0
