"""RISTN (Zhu et al., AAAI 2019), compact. Unlike the paper's, it is also told the aliasing that motion reveals."""

from dataclasses import dataclass

import torch
from torch import Tensor, nn
from torch.nn import functional

from .aliasing import CELL, MAX_FLOW, Aliasing
from .cells import Matrix, interpolation, unfold, yuv_to_rgb
from .frames import pick
from .layers import OUTPUT_GAIN, Conv, PictureAndEdges
from .lucas_kanade import Filter
from .rescaler import Upscaler
from .ristn_parts import FRAMES, DenseConvLstm, ResidualInvertibleBlock


@dataclass(frozen=True)
class RistnConfig:
    width: int
    context: int
    spatial_couplings: int
    memory_layers: int
    memory_width: int
    final_couplings: int


class GatedFilter(nn.Module):
    def __init__(self, channels: int) -> None:
        super().__init__()
        self.first = Conv(channels, channels, 3)
        self.gate = Conv(channels, channels, 1, gain=2, zero=True)
        self.second = Conv(channels, channels, 3, gain=2)

    def forward(self, features: Tensor) -> Tensor:
        filtered: Tensor = self.second(functional.leaky_relu(self.first(features), 0.2) * self.gate(features).sigmoid())
        return filtered


class Ristn(Upscaler):
    scale = 4
    frames = FRAMES
    cell = CELL
    motion_reach = MAX_FLOW

    def __init__(self, config: RistnConfig) -> None:
        super().__init__()
        width, self.context = config.width, config.context
        self.edges = PictureAndEdges()
        self.aliasing = Aliasing(FRAMES, config.context)
        self.first = Conv(PictureAndEdges.channels + Aliasing.channels, width, 3)
        self.spatial = ResidualInvertibleBlock(GatedFilter(width // 2) for _ in range(config.spatial_couplings))
        self.temporal = DenseConvLstm(config.memory_layers, config.memory_width)
        self.to_temporal = Conv(width, self.temporal.channels, 1)
        self.fusion = Conv(self.temporal.channels + width, width, 1)
        self.final = ResidualInvertibleBlock(GatedFilter(width // 2) for _ in range(config.final_couplings))
        self.to_rgb = Matrix(yuv_to_rgb(self.scale))
        self.last = Conv(width, self.to_rgb.weight.shape[1], 3, OUTPUT_GAIN, zero=True)
        self.plain = Filter(3, *interpolation(self.scale))

    def density(self) -> Tensor:
        return self.fusion.weight.abs().sum()

    def up(self, small: Tensor) -> Tensor:
        own = pick(small, self.window, range(self.context, self.context + FRAMES))
        seen = torch.cat([self.edges(own), self.aliasing(small)], 1)
        if self.training:
            seen = seen.contiguous(memory_format=torch.channels_last)
        spatial = self.spatial(self.first(seen))
        fused = self.fusion(torch.cat([self.temporal(self.to_temporal(spatial)), spatial], 1))
        return unfold(self.plain(own) + self.to_rgb(self.last(self.final(fused))), self.scale)
