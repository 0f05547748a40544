"""SelfC's learned imitation of H.265. It lends the real codec a gradient in training, and is never exported."""

import torch
from torch import Tensor, nn
from torch.nn import functional

from ..cells import fold
from ..haar import COLOURS
from .dense import DenseBlock

WIDTH = 24
CELL = 4
CELL_GROWTH = 128
AUTHORS_NAME = "Quantization_H265_Suggrogate"


class SpaceTimeConv(nn.Conv3d):
    def __init__(self, inputs: int, outputs: int, frames: int) -> None:
        super().__init__(inputs, outputs, 3, padding=1)
        self.frames = frames

    def forward(self, features: Tensor) -> Tensor:
        groups = features.unflatten(0, (-1, self.frames)).transpose(1, 2)
        return super().forward(groups).transpose(1, 2).flatten(0, 1)


class CellBlock(DenseBlock):
    def __init__(self, frames: int) -> None:
        channels = WIDTH * CELL**2
        super().__init__(channels, channels, CELL_GROWTH)
        self.conv1 = SpaceTimeConv(channels, CELL_GROWTH, frames)
        self.conv5 = SpaceTimeConv(channels + 4 * CELL_GROWTH, channels, frames)

    def forward(self, features: Tensor) -> Tensor:
        return functional.pixel_shuffle(super().forward(fold(features, CELL)), CELL)


class Surrogate(nn.Module):
    def __init__(self, frames: int) -> None:
        super().__init__()
        self.frames = frames
        middle = DenseBlock(WIDTH, WIDTH), CellBlock(frames), CellBlock(frames), DenseBlock(WIDTH, WIDTH)
        self.blocks = nn.ModuleList([DenseBlock(COLOURS + 1, WIDTH), *middle, DenseBlock(WIDTH, COLOURS)])

    def forward(self, small: Tensor) -> Tensor:
        time = torch.linspace(0, 1, self.frames).to(small).repeat(len(small) // self.frames)
        first, *middle, last = self.blocks
        features = first(torch.cat([small, time.view(-1, 1, 1, 1).expand_as(small[:, :1])], 1))
        for block in middle:
            features = features + block(features)
        change: Tensor = last(features)
        return small + change
