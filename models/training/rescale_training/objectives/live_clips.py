"""Short clips that were plainly shrunk, really encoded and plainly upscaled, as cells of 4:2:0 samples."""

import random
from typing import NamedTuple

import torch
from torch import Tensor
from torch.nn import functional

from ..codec.encoders import Codec, through_crf
from ..codec.yuv import Planes
from ..pictures import lanczos_resize

KEPT_FRAMES = 3
"""The frames of a clip are much alike, so memory is better spent on more clips."""


class Restorable(NamedTuple):
    """Every field has the clips on its first axis."""

    source: Tensor
    """`[clips, frames, 6, rows, columns]`, 8-bit."""
    upscaled: Tensor
    scale: Tensor
    plain_errors: Tensor
    """The whole clip's mean squared error without the network, in luma and in chroma."""


def to_cells(planes: Planes) -> Tensor:
    """For each 2 x 2 pixels: the four luma samples in raster order, then U, then V."""
    return torch.cat([functional.pixel_unshuffle(planes.luma, 2), planes.chroma], 1).round().clamp(0, 255).byte()


def plane_errors(first: Tensor, second: Tensor) -> Tensor:
    """`[clips, 2]`: the mean squared error of luma, and of chroma."""
    squares = (first.float() - second).square().mean((1, 3, 4))
    return torch.stack([squares[:, :4].mean(1), squares[:, 4:].mean(1)], 1)


def resize(planes: Planes, side: int) -> Planes:
    return Planes(lanczos_resize(planes.luma, side, side), lanczos_resize(planes.chroma, side // 2, side // 2))


def soften(planes: Planes, factor: float) -> Planes:
    side = planes.luma.shape[-1]
    return resize(resize(planes, 2 * round(side / factor / 2)), side)


def degrade(source: Planes, scale: float, codec: Codec, crf: int, rng: random.Random) -> Restorable:
    count, _, side, _ = source.luma.shape
    small_side = 2 * round(side / scale / 2)
    decoded = through_crf(resize(source, small_side), codec, crf, tune_psnr=rng.random() < 0.6)
    kept = rng.sample(range(count), min(count, KEPT_FRAMES))
    original, received = (Planes(planes.luma[kept], planes.chroma[kept]) for planes in (source, decoded))
    cells = to_cells(original)[None], to_cells(resize(received, side))[None]
    return Restorable(*cells, torch.tensor([side / small_side]), plane_errors(*cells))
