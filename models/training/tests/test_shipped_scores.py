"""Holds the shipped graphs to their floors, in a runtime and with metrics that are not the studio's."""

import os
from pathlib import Path

import onnxruntime
import pytest
import torch
from conftest import ROOT

from rescale_training.codec.x265 import through_x265
from rescale_training.codec.yuv import Planes, to_planes, to_rgb
from rescale_training.footage import find_footage, read_footage
from rescale_training.pictures import bicubic_shrink, luma, psnr, to_8_bits

pytestmark = pytest.mark.skipif("RESCALE_SHARED" not in os.environ, reason="needs the evaluation clips")

GROUP = 5


def clips():
    for path in find_footage([Path(os.environ["RESCALE_SHARED"]) / "data/eval"]):
        yield path.stem, read_footage(path, 1000).frames.permute(0, 3, 1, 2) / 255


def graph(path):
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = torch.get_num_threads()
    session = onnxruntime.InferenceSession(ROOT / "models" / path, options)

    def run(frames, *others):
        inputs = zip(session.get_inputs(), (frames, *others), strict=True)
        (output,) = session.run(None, {port.name: tensor.contiguous().numpy() for port, tensor in inputs})
        return to_8_bits(torch.from_numpy(output))

    return run


def filled(group):
    return group[torch.arange(GROUP).clamp(max=len(group) - 1)]


def psnr_y(first, second, border):
    return psnr(*(luma(picture)[..., border:-border, border:-border] for picture in (first, second)))


def report(rows, columns):
    """Prints a row for each clip, and gives the means."""
    means = torch.stack(list(rows.values())).mean(0)
    print(f"\n{columns}")
    for name, row in (rows | {"mean": means}).items():
        print(name, *(f"{value:.2f}" for value in row))
    return means


def test_mimo_vrn_meets_its_floors():
    down, up = graph("mimo-vrn/down.onnx"), graph("mimo-vrn/up.onnx")

    def scores(group):
        source = filled(group)
        small, bicubic = down(source), to_8_bits(bicubic_shrink(source, 4))
        columns = psnr_y(up(small), source, 4), psnr(luma(small), luma(bicubic)), psnr(small, bicubic)
        return torch.stack(columns, 1)[: len(group)]

    rows = {name: torch.cat([scores(group) for group in frames.split(GROUP)]).mean(0) for name, frames in clips()}
    restored, small_luma, small_rgb = report(rows, "PSNR-Y; the small video in luma, and in RGB")
    assert restored >= 34.8
    assert small_luma >= 44
    assert small_rgb >= 36


def test_cleanup_meets_its_floor():
    up = graph("cleanup/up.onnx")

    def gain(frames, planes, qp):
        decoded, _ = through_x265(planes, qp)
        gains = []
        for source, *parts in zip(*(field.split(GROUP) for field in (frames, *decoded)), strict=True):
            plain = to_8_bits(to_rgb(Planes(*parts)))
            restored = up(filled(plain), torch.full((GROUP, 1, *plain.shape[2:]), float(qp)))[: len(source)]
            gains.append(psnr_y(restored, source, 1) - psnr_y(plain, source, 1))
        return torch.cat(gains).mean()

    rows = {}
    for name, frames in clips():
        planes = to_planes(frames)
        rows[name] = torch.stack([gain(frames, planes, qp) for qp in (27, 32, 37, 42)])
    assert report(rows, "PSNR-Y gained at QP 27, 32, 37 and 42").mean() >= 0.25
