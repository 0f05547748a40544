"""The ways that video codes light. The footage is all SDR, so HDR is graded from it."""

import random
from typing import Literal

import torch
from torch import Tensor

from .yuv import Planes, mix, to_planes, yuv_matrix

Signal = Literal["limited", "full", "hlg", "pq"]

BT2020_YUV = yuv_matrix(0.2627, 0.6780, 0.0593)
BT709_TO_BT2020 = torch.tensor([[0.6274, 0.3293, 0.0433], [0.0691, 0.9195, 0.0114], [0.0164, 0.0880, 0.8956]])
REFERENCE_WHITE = {"hlg": 0.265, "pq": 0.0203}
"""As a share of the brightest light that the signal holds: 75% of HLG, and 203 of PQ's 10,000 nits."""


def hlg(light: Tensor) -> Tensor:
    bright = 0.17883277 * (12 * light - 0.28466892).clamp(min=1e-6).log() + 0.55991073
    return torch.where(light <= 1 / 12, (3 * light).sqrt(), bright)


def pq(light: Tensor) -> Tensor:
    power = light ** (2610 / 16384)
    signal: Tensor = ((107 + 2413 * power) / (128 + 2392 * power)) ** (2523 / 32)
    return signal


def to_signal(rgb: Tensor, signal: Signal, rng: random.Random) -> Planes:
    """From SDR in 0..1 to planes in 8-bit levels, not yet rounded."""
    if signal == "limited":
        return to_planes(rgb)
    if signal == "full":
        luma, chroma = to_planes(rgb)
        return Planes((luma - 16) * (255 / 219), (chroma - 128) * (255 / 224) + 128)
    light = mix(BT709_TO_BT2020, rgb**2.4)
    # A random exposure, and highlights that reach past SDR's white.
    light = REFERENCE_WHITE[signal] * 2 ** rng.uniform(-1.5, 0.5) * light * (1 + rng.uniform(0, 3) * light.square())
    return to_planes((hlg if signal == "hlg" else pq)(light.clamp(0, 1)), BT2020_YUV)
