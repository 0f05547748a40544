"""The clips of `live` version 2: how one is to be encoded, and what comes of it."""

import random
from dataclasses import dataclass
from typing import NamedTuple

import torch
from torch import Tensor
from torch.nn import functional

from ..codec.encoders import Codec, through_crf
from ..codec.signals import Signal
from ..codec.yuv import Planes, to_depth
from ..networks.live import range_of
from .live_clips import plane_errors, resize

KEPT_FRAMES = 4
"""The frames of a clip are much alike, so memory is better spent on more clips."""
QUARTERS = 4
"""Samples are kept as whole quarters of an 8-bit level, which is exact at 8 and at 10 bits."""

CODEC_SHARES: dict[Codec, float] = {"h264": 0.6, "hevc": 0.22, "av1": 0.18}
PRESET_SHARES: dict[Codec, dict[str, float]] = {
    "h264": {"veryfast": 0.08, "medium": 0.42, "slow": 0.2, "slower": 0.15, "veryslow": 0.15},
    "hevc": {"veryfast": 0.25, "medium": 0.65, "slow": 0.1},
    "av1": {"veryfast": 0.1, "medium": 0.6, "slow": 0.3},
}
SIGNAL_SHARES: dict[int, dict[Signal, float]] = {
    8: {"limited": 0.88, "full": 0.12},
    10: {"limited": 0.3, "full": 0.05, "hlg": 0.35, "pq": 0.3},
}
TEN_BIT_SHARE = 0.5
"""Of HEVC and AV1. Little plays H.264 at 10 bits."""
PSNR_TUNE_SHARE = 0.75


@dataclass(frozen=True)
class Encoding:
    codec: Codec
    crf: int = 30
    scale: float = 1
    depth: int = 8
    signal: Signal = "limited"
    preset: str = "medium"
    tune_psnr: bool = True


class Clips(NamedTuple):
    """Every field has the clips on its first axis."""

    source: Tensor
    """`[clips, frames, 6, rows, columns]`, in `QUARTERS`."""
    upscaled: Tensor
    ranges: Tensor
    """The place of each clip's range of scales."""
    plain_errors: Tensor
    """The whole clip's mean squared error without the network, in luma and in chroma, in 8-bit levels."""
    depth: Tensor


def draw_encoding(scale: float, crf: int, rng: random.Random) -> Encoding:
    (codec,) = rng.choices(list(CODEC_SHARES), list(CODEC_SHARES.values()))
    depth = 10 if codec != "h264" and rng.random() < TEN_BIT_SHARE else 8
    (signal,) = rng.choices(list(SIGNAL_SHARES[depth]), list(SIGNAL_SHARES[depth].values()))
    (preset,) = rng.choices(list(PRESET_SHARES[codec]), list(PRESET_SHARES[codec].values()))
    return Encoding(codec, crf, scale, depth, signal, preset, rng.random() < PSNR_TUNE_SHARE)


def to_quarters(planes: Planes, depth: int) -> Tensor:
    cells = torch.cat([functional.pixel_unshuffle(planes.luma, 2), planes.chroma], 1)
    return (QUARTERS * to_depth(cells, depth)).short()


def degrade(source: Planes, how: Encoding, rng: random.Random, frames: int = KEPT_FRAMES) -> Clips:
    count, _, side, _ = source.luma.shape
    small_side = 2 * round(side / how.scale / 2)
    decoded = through_crf(resize(source, small_side), how.codec, how.crf, how.tune_psnr, how.preset, how.depth)
    kept = rng.sample(range(count), min(count, frames))
    original, upscaled = (
        to_quarters(resize(Planes(planes.luma[kept], planes.chroma[kept]), side), how.depth)[None]
        for planes in (source, decoded)
    )
    errors = plane_errors(original, upscaled) / QUARTERS**2
    return Clips(original, upscaled, range_of(torch.tensor([side / small_side])), errors, torch.tensor([how.depth]))
