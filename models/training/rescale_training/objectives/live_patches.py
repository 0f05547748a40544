"""Batches of patches, from the clips of either version of `live`."""

import random
from typing import TypeVar

import torch

from .live_2_clips import Clips
from .live_clips import Restorable

Batch = TypeVar("Batch", Restorable, Clips)


def cut_patch(clip: Batch, patch: int, rng: random.Random) -> Batch:
    _, frames, _, side, _ = clip.source.shape
    size, frame = patch // 2, rng.randrange(frames)
    top, left = (rng.randint(0, side - size) for _ in range(2))
    window = (slice(None), slice(frame, frame + 1), slice(None), slice(top, top + size), slice(left, left + size))
    return clip._replace(source=clip.source[window], upscaled=clip.upscaled[window])


def join(clips: list[Batch]) -> Batch:
    return type(clips[0])(*map(torch.cat, zip(*clips, strict=True)))
