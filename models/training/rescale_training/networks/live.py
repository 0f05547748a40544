"""A tiny restorer for any scale and codec: it corrects the 4:2:0 planes of one frame after a plain upscale."""

from dataclasses import dataclass
from typing import cast

import torch
from torch import Tensor, nn
from torch.nn import functional

from .haar import COLOURS
from .layers import Conv, regroup
from .rescaler import CELL_CHANNELS, Rescaler

LUMA_EDGE_GAIN = 255 / 24
CHROMA_EDGE_GAIN = 255 / 12
CORRECTION_GAIN = 4 / 255
LEAK = 0.1
SCALE_LIMITS = 1.2, 1.75, 2.5, 4
"""Each range has its own weights. One set for all learns to sharpen, and then gains nothing at x1 or in chroma."""


@dataclass(frozen=True)
class LiveConfig:
    width: int
    blocks: int


class CellEdges(nn.Module):
    """Fixed: each sample minus its plane's mean over 3 x 3 cells, amplified; then the cell's brightness, and V - U."""

    channels = 8
    weight: Tensor
    bias: Tensor

    def __init__(self) -> None:
        super().__init__()
        plane_means = torch.block_diag(torch.full((4, 4), 1 / 4), torch.eye(2))
        gains = torch.tensor([LUMA_EDGE_GAIN] * 4 + [CHROMA_EDGE_GAIN] * 2)
        weight = torch.zeros(self.channels, CELL_CHANNELS, 3, 3)
        weight[:6] = -(gains[:, None] * plane_means / 9)[..., None, None]
        weight[:6, :, 1, 1] += gains.diag()
        weight[6:, :, 1, 1] = torch.tensor([[0.25, 0.25, 0.25, 0.25, 0, 0], [0, 0, 0, 0, -1, 1]])
        self.register_buffer("weight", weight, persistent=False)
        self.register_buffer("bias", torch.tensor([0, 0, 0, 0, 0, 0, -0.5, 0]), persistent=False)

    def forward(self, cells: Tensor) -> Tensor:
        return functional.conv2d(functional.pad(cells, (1, 1, 1, 1), "replicate"), self.weight, self.bias)


class ResidualBlock(nn.Module):
    def __init__(self, width: int) -> None:
        super().__init__()
        self.first = Conv(width, width, 3)
        self.second = Conv(width, width, 3)

    def forward(self, features: Tensor) -> Tensor:
        filtered: Tensor = self.second(functional.leaky_relu(self.first(features), LEAK))
        return features + filtered


class Corrector(Rescaler):
    """The network for one range of scales."""

    pixels = "yuv420-cells"
    scale = 1
    frames = 1
    cell = 2
    shrinks = False
    lossy = True

    def __init__(self, config: LiveConfig) -> None:
        super().__init__()
        self.edges = CellEdges()
        self.first = Conv(CellEdges.channels, config.width, 3)
        self.blocks = cast(
            list[ResidualBlock], nn.ModuleList(ResidualBlock(config.width) for _ in range(config.blocks))
        )
        self.last = Conv(config.width, CELL_CHANNELS, 3, CORRECTION_GAIN, zero=True)

    @property
    def layers(self) -> list[Conv]:
        return [self.first, *(layer for block in self.blocks for layer in (block.first, block.second)), self.last]

    def correct(self, cells: Tensor) -> Tensor:
        features = self.first(self.edges(cells))
        for block in self.blocks:
            features = block(features)
        correction: Tensor = self.last(functional.leaky_relu(features, LEAK))
        return cells + correction

    def down(self, source: Tensor) -> Tensor:
        return source

    def up(self, halves: Tensor) -> Tensor:
        """Every graph takes frames of three channels, so a cell's six come as two frames."""
        return regroup(self.correct(regroup(halves, CELL_CHANNELS)), COLOURS)


class Live(Rescaler):
    def __init__(self, config: LiveConfig) -> None:
        super().__init__()
        if config.width % 4:
            raise ValueError(f"a width of {config.width} is no multiple of 4, which the studio's kernels need")
        self.correctors = cast(list[Corrector], nn.ModuleList(Corrector(config) for _ in SCALE_LIMITS))


def range_of(scale: Tensor) -> Tensor:
    """The place of each scale's corrector."""
    return torch.bucketize(scale, torch.tensor(SCALE_LIMITS[:-1]).to(scale))
