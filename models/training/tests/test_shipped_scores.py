"""Holds the shipped graphs to their floors, in a runtime and with metrics that are not the studio's."""

import os
from pathlib import Path

import onnxruntime
import pytest
import torch
from conftest import ROOT

from rescale_training.footage import find_footage, read_footage
from rescale_training.pictures import bicubic_shrink, luma, psnr, to_8_bits


def clip_scores(path, down, up):
    frames = read_footage(path, 1000).frames.permute(0, 3, 1, 2)
    scores = []
    for group in frames.split(5):
        source = group[torch.arange(5).clamp(max=len(group) - 1)] / 255
        small = down(source)
        bicubic = to_8_bits(bicubic_shrink(source, 4))
        restored = psnr(*(luma(picture)[..., 4:-4, 4:-4] for picture in (up(small), source)))
        scores.append(torch.stack([restored, psnr(luma(small), luma(bicubic)), psnr(small, bicubic)], 1)[: len(group)])
    return torch.cat(scores).mean(0)


def graph(name):
    session = onnxruntime.InferenceSession(ROOT / "models/mimo-vrn" / name)
    return lambda frames: to_8_bits(torch.from_numpy(session.run(None, {"input": frames.contiguous().numpy()})[0]))


@pytest.mark.skipif("RESCALE_SHARED" not in os.environ, reason="needs the evaluation clips")
def test_mimo_vrn_meets_its_floors():
    clips = find_footage([Path(os.environ["RESCALE_SHARED"]) / "data/eval"])
    down, up = graph("down.onnx"), graph("up.onnx")
    restored, small_luma, small_rgb = torch.stack([clip_scores(clip, down, up) for clip in clips]).mean(0).tolist()
    print(f"PSNR-Y {restored:.2f} dB; small video {small_luma:.2f} dB in luma and {small_rgb:.2f} dB in RGB")
    assert restored >= 34.8
    assert small_luma >= 44
    assert small_rgb >= 36
