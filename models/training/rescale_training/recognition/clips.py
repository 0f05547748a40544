"""Draws clips as a classifier sees them: a large square of the picture, the right way up, in frames far apart."""

import random
from dataclasses import dataclass

import torch
from torch import Tensor
from torch.nn import functional

from ..codec.encoders import through_x264
from ..codec.yuv import to_planes, to_rgb
from ..footage import Footage
from ..pictures import to_8_bits
from ..sampling import SamplingConfig

SMALLEST_CROP = 0.6
"""Of the picture's shorter side."""


@dataclass(frozen=True)
class ClipSamplingConfig(SamplingConfig):
    """`patch` is the side of a clip at full size."""

    frames: int = 8
    clips: int = 1000
    """Training draws on this many, so that the classifier runs at full size only once for each."""
    mirror_share: float = 0.5
    coded_share: float = 0.5
    """Of the small clips, these go through x264 at `crf`."""
    crf: int = 23

    def __post_init__(self) -> None:
        if self.patch % 4:
            raise ValueError(f"a patch of {self.patch} is no multiple of 4")


def draw_clip(item: Footage, sampling: ClipSamplingConfig, rng: random.Random) -> Tensor:
    """`[frames, 3, patch, patch]`, in 8 bits. The square stands still in a video, and pans over an image."""
    count, height, width, _ = item.frames.shape
    shorter = min(height, width)
    side = max(min(sampling.patch, shorter), round(shorter * rng.uniform(SMALLEST_CROP, 1)))
    span = (count - 1) * rng.uniform(0.5, 1)
    start = rng.uniform(0, count - 1 - span)
    times = torch.linspace(start, start + span, sampling.frames).round().int().tolist()

    def path(room: int) -> list[int]:
        first = rng.randint(0, room)
        pan = 0 if count > 1 else rng.uniform(-1, 1) * sampling.max_pan * sampling.frames
        return torch.linspace(first, min(max(first + pan, 0), room), sampling.frames).round().int().tolist()

    places = zip(times, path(height - side), path(width - side), strict=True)
    crops = torch.stack([item.frames[time, top : top + side, left : left + side] for time, top, left in places])
    clip = functional.interpolate(crops.permute(0, 3, 1, 2), sampling.patch, mode="bicubic", antialias=True)
    return clip.flip(3) if rng.random() < sampling.mirror_share else clip


def stored(small: Tensor, crf: int | None) -> tuple[Tensor, int]:
    """A small clip as it comes back from x264, and the stream's bytes. Without a CRF it is only rounded."""
    if crf is None:
        return to_8_bits(small), 0
    planes, size = through_x264(to_planes(to_8_bits(small)), crf)
    return to_8_bits(to_rgb(planes)), size
