"""MD-AVSR at its paper's size. The authors released no weights, so it keeps to no checkpoint's names."""

from dataclasses import dataclass

import torch
from torch import Tensor, nn

from ..blur import SCALE
from ..cells import fold, unfold
from ..layers import Conv, regroup
from ..md_avsr import WINDOW, ProjectingUpscaler


@dataclass(frozen=True)
class PaperMdAvsrConfig:
    width: int
    small_blocks: int
    large_blocks: int


def rectified(inputs: int, outputs: int, size: int = 3) -> nn.Module:
    return nn.Sequential(Conv(inputs, outputs, size), nn.ReLU())


class ResidualBlock(nn.Module):
    def __init__(self, width: int) -> None:
        super().__init__()
        self.layers = nn.Sequential(rectified(width, width), rectified(width, width))

    def forward(self, features: Tensor) -> Tensor:
        change: Tensor = self.layers(features)
        return features + change


class PaperMdAvsr(ProjectingUpscaler):
    lossy = also_lossless = False

    def __init__(self, config: PaperMdAvsrConfig) -> None:
        super().__init__()
        width, half = config.width, config.width // 2
        self.width = width
        self.each_frame = rectified(3, width)
        self.all_frames = rectified(WINDOW * width, width)
        self.encoder = nn.Sequential(rectified(3, half), rectified(half, half))
        # On folded cells, this is the paper's convolution with a stride of 3.
        self.reduce = rectified(SCALE**2 * half, half, 1)
        self.small = nn.Sequential(
            rectified(width + half, width),
            *(ResidualBlock(width) for _ in range(config.small_blocks)),
            Conv(width, SCALE**2 * width, 3),
        )
        self.large = nn.Sequential(
            *(ResidualBlock(width) for _ in range(config.large_blocks)), Conv(width, 3, 3, zero=True)
        )

    def change(self, small: Tensor, rough: Tensor, told: list[Tensor]) -> Tensor:
        frames = self.all_frames(regroup(self.each_frame(small), WINDOW * self.width))
        encoded = self.reduce(fold(self.encoder(rough), SCALE))
        change: Tensor = self.large(unfold(self.small(torch.cat([frames, encoded], 1)), SCALE))
        return change
