"""Short clips that were shrunk and really encoded, from which training cuts its patches."""

import random
from dataclasses import dataclass
from typing import NamedTuple

import torch
from torch import Tensor
from torch.nn import functional

from ..codec.encoders import through_x265
from ..codec.stand_in import BLOCK
from ..codec.yuv import to_planes, to_rgb
from ..networks.rescaler import Rescaler
from ..pictures import luma, to_8_bits
from ..sampling import SamplingConfig

GRID = 2 * BLOCK
"""Patches lie on the codec's blocks, those of chroma included."""


@dataclass(frozen=True)
class CodedSamplingConfig(SamplingConfig):
    clip_side: int = 160
    clip_frames: int = 15
    """Far more than a group, since most frames of a real video are predicted from others."""
    clips_per_round: int = 16
    steps_per_round: int = 50
    """Each round codes new clips, shrunk by the weights of that moment."""


class Coded(NamedTuple):
    """Every field has the frames on its first axis."""

    source: Tensor
    sent_luma: Tensor
    sent_chroma: Tensor
    decoded_luma: Tensor
    decoded_chroma: Tensor
    qp: Tensor
    plain_error: Tensor
    """The whole clip's mean squared luma error when it is upscaled plainly, in 8-bit levels."""


def qp_plane(qp: Tensor, source: Tensor, scale: int) -> Tensor:
    height, width = source.shape[2:]
    return qp.view(-1, 1, 1, 1).expand(-1, 1, height // scale, width // scale)


def squared_errors(first: Tensor, second: Tensor) -> Tensor:
    return (first - second).square().mean((1, 2, 3)) * 255**2


@torch.no_grad()
def plain_errors(received: Tensor, source: Tensor) -> Tensor:
    plain = functional.interpolate(luma(to_8_bits(received)), source.shape[2:], mode="bilinear")
    return squared_errors(plain, luma(source))


@torch.no_grad()
def code_clip(source: Tensor, network: Rescaler, qp: int) -> Coded:
    qps = source.new_full((len(source),), qp)
    sent = to_planes(network.down(source, qp_plane(qps, source, network.scale)).clamp(0, 1))
    decoded, _ = through_x265(sent, qp)
    return Coded(source, *sent, *decoded, qps, plain_errors(to_rgb(decoded), source).mean().expand(len(source)))


def cut_group(clip: Coded, network: Rescaler, patch: int, rng: random.Random) -> Coded:
    count, _, side, _ = clip.source.shape
    start = rng.randrange(0, count, network.frames)
    top, left = (rng.randrange(0, side - patch + 1, GRID * network.scale) for _ in range(2))

    def cut(field: Tensor) -> Tensor:
        frames = field[start : start + network.frames]
        if frames.dim() == 1:
            return frames
        step = side // frames.shape[-1]
        return frames[..., top // step : (top + patch) // step, left // step : (left + patch) // step]

    return Coded(*map(cut, clip))
