"""A tiny restorer for any scale and codec: it corrects the 4:2:0 planes of one frame after a plain upscale."""

from dataclasses import dataclass
from typing import cast

import torch
from torch import Tensor, nn
from torch.nn import functional

from .layers import Conv
from .rescaler import CELL_CHANNELS, Rescaler

LUMA_EDGE_GAIN = 255 / 24
CHROMA_EDGE_GAIN = 255 / 12
CORRECTION_GAIN = 4 / 255
BLOCK_LEAK = 0.1
GATE_LEAK = 0.01
GATE_SHUT = -8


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


class ScaleRamps(nn.Module):
    """Fixed: ramps of log2(scale) that fall to zero by x1.4 and by x2, and that rise from x1 and from x2."""

    channels = 4
    weight: Tensor
    bias: Tensor

    def __init__(self) -> None:
        super().__init__()
        self.register_buffer("weight", torch.tensor([-2, -1, 0.5, 1]).view(-1, 1, 1, 1), persistent=False)
        self.register_buffer("bias", torch.tensor([1.0, 1, 0, -1]), persistent=False)

    def forward(self, scale: Tensor) -> Tensor:
        return functional.leaky_relu(functional.conv2d(scale, self.weight, self.bias), GATE_LEAK)


class ScaledBlock(nn.Module):
    """The scale shifts the activation's thresholds, so that one filter can smooth at x1 and sharpen at x4."""

    def __init__(self, width: int) -> None:
        super().__init__()
        self.first = Conv(width, width, 3)
        self.shift = Conv(ScaleRamps.channels, width, 1, zero=True)
        self.second = Conv(width, width, 3)

    def forward(self, features: Tensor, ramps: Tensor) -> Tensor:
        filtered: Tensor = self.second(functional.leaky_relu(self.first(features) + self.shift(ramps), BLOCK_LEAK))
        return features + filtered


class Live(Rescaler):
    pixels = "yuv420-cells"
    scale = 1
    frames = 1
    cell = 2
    shrinks = False
    max_scale = 4
    lossy = True

    def __init__(self, config: LiveConfig) -> None:
        super().__init__()
        if config.width % 4:
            raise ValueError(f"a width of {config.width} is no multiple of 4, which the studio's kernels need")
        self.edges = CellEdges()
        self.first = Conv(CellEdges.channels, config.width, 3)
        self.blocks = cast(list[ScaledBlock], nn.ModuleList(ScaledBlock(config.width) for _ in range(config.blocks)))
        self.ramps = ScaleRamps()
        self.gate = Conv(ScaleRamps.channels, config.width, 1, zero=True)
        # Half the channels start shut at x1. Sharpening ruins text there, so an ungated network learns none.
        nn.init.constant_(self.gate.weight[: config.width // 2, 0], GATE_SHUT)
        self.last = Conv(config.width, CELL_CHANNELS, 3, CORRECTION_GAIN, zero=True)

    def down(self, source: Tensor, scale: Tensor) -> Tensor:
        return source

    def up(self, cells: Tensor, scale: Tensor) -> Tensor:
        """`scale` holds log2 of the factor by which the picture was upscaled."""
        features, ramps = self.first(self.edges(cells)), self.ramps(scale)
        for block in self.blocks:
            features = block(features, ramps)
        correction: Tensor = self.last(functional.leaky_relu(features + self.gate(ramps), GATE_LEAK))
        return cells + correction
