"""RISTN, layer for layer as in its authors' code, and with their names."""

from dataclasses import dataclass

import torch
from torch import Tensor, nn
from torch.nn import functional

from ..cells import Matrix, unfold
from ..rescaler import Upscaler
from ..ristn_parts import FRAMES, DenseConvLstm, ResidualInvertibleBlock
from .authors import Authored

FIRST_WIDTH = 16
WIDTH = 256
STAGES = (
    {"resblock2_2": 6, "resblock2": 8},
    {"resblock3_3": 12, "resblock3": 10},
    {"resblock4_4": 6, "resblock4": 10},
)
"""The couplings of the two blocks whose results stand side by side."""


@dataclass(frozen=True)
class PaperRistnConfig:
    memory_layers: int
    memory_width: int


class BatchNorm(nn.BatchNorm2d):
    def forward(self, features: Tensor) -> Tensor:
        if self.training:
            return super().forward(features)
        # Exports as a product and a sum, which the studio's kernels know.
        assert self.running_mean is not None and self.running_var is not None
        scale = self.weight / (self.running_var + self.eps).sqrt()
        return features * scale[:, None, None] + (self.bias - scale * self.running_mean)[:, None, None]


class Doubling(nn.ConvTranspose2d):
    """A transposed 2 x 2 convolution, as a plain 1 x 1 one into cells."""

    def __init__(self) -> None:
        super().__init__(WIDTH, WIDTH, 2, stride=2, bias=False)

    def forward(self, features: Tensor, output_size: list[int] | None = None) -> Tensor:
        return unfold(functional.conv2d(features, self.weight.permute(2, 3, 1, 0).reshape(-1, WIDTH, 1, 1)), 2)


def conv(inputs: int, outputs: int, size: int, bias: bool = False) -> nn.Module:
    return nn.Conv2d(inputs, outputs, size, padding=size // 2, bias=bias)


def normalised(layer: nn.Module, channels: int) -> nn.Sequential:
    return nn.Sequential(layer, BatchNorm(channels), nn.ReLU())


class Bottleneck(nn.Module):
    def __init__(self, channels: int, is_first: bool) -> None:
        super().__init__()
        half, narrow = channels // 2, channels // 6
        self.bottleneck_block = nn.Sequential(
            *([] if is_first else [BatchNorm(half), nn.ReLU()]),
            *normalised(conv(half, narrow, 3), narrow),
            conv(narrow, narrow, 3),
            # The authors' keys skip a number here.
            *normalised(nn.Identity(), narrow),
            conv(narrow, half, 3),
        )

    def forward(self, features: Tensor) -> Tensor:
        change: Tensor = self.bottleneck_block(features)
        return change


def block(channels: int, couplings: int) -> nn.Module:
    return ResidualInvertibleBlock(Bottleneck(channels, index == 0) for index in range(couplings))


class Spatial(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.widen = Matrix(torch.eye(FIRST_WIDTH, 3))
        self.resblock1 = block(FIRST_WIDTH, 6)
        for stage, blocks in enumerate(STAGES, 1):
            for name, couplings in blocks.items():
                self.add_module(name, block(FIRST_WIDTH * 2**stage, couplings))
        self.eaualization = normalised(conv(WIDTH, WIDTH, 1), WIDTH)
        self.deconv = nn.Sequential(Doubling(), nn.PReLU(), Doubling(), nn.PReLU())
        self.reconstruct = nn.Sequential(conv(WIDTH, 3, 3))

    def forward(self, small: Tensor) -> Tensor:
        features = self.widen(small)
        features = torch.cat([self.resblock1(features), features], 1)
        for blocks in STAGES:
            features = torch.cat([self.get_submodule(name)(features) for name in blocks], 1)
        return features

    def enlarge(self, features: Tensor) -> Tensor:
        picture: Tensor = self.reconstruct(self.deconv(self.eaualization(features)))
        return picture


class PaperRistn(Upscaler, Authored):
    scale = 4
    frames = FRAMES
    lossy = also_lossless = False

    def __init__(self, config: PaperRistnConfig) -> None:
        super().__init__()
        self.sptioCNN = nn.ModuleDict({"module": Spatial()})
        self.temporalRNN = DenseConvLstm(config.memory_layers, config.memory_width)
        memory = self.temporalRNN.channels
        self.convertsTot = nn.Sequential(BatchNorm(WIDTH), nn.ReLU(), conv(WIDTH, memory, 1))
        self.convertTtos = normalised(conv(memory, WIDTH, 1), WIDTH)
        self.FW = nn.Parameter(0.01 * torch.randn(2 * WIDTH, WIDTH))
        self.eaualization = normalised(conv(WIDTH, WIDTH, 1, bias=True), WIDTH)

    @property
    def spatial(self) -> Spatial:
        network = self.sptioCNN["module"]
        assert isinstance(network, Spatial)
        return network

    def authors_parts(self) -> dict[str, nn.Module]:
        return {"": self}

    def density(self) -> Tensor:
        return self.FW.abs().sum()

    def temporal(self, spatial: Tensor) -> Tensor:
        mixed: Tensor = self.temporalRNN(self.convertsTot(spatial))
        return mixed

    def up(self, small: Tensor) -> Tensor:
        spatial = self.spatial(small)
        both = torch.cat([self.convertTtos(self.temporal(spatial)), spatial], 1)
        return self.spatial.enlarge(self.eaualization(functional.conv2d(both, self.FW.T[..., None, None])))
