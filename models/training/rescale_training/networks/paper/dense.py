"""The dense blocks that all the papers' couplings are made of."""

from collections.abc import Callable

import torch
from torch import Tensor, nn
from torch.nn import functional

from ..coupling import Coupling, Couplings
from ..frames import neighbours

GROWTH = 32


def conv(inputs: int, outputs: int, size: int = 3) -> nn.Conv2d:
    return nn.Conv2d(inputs, outputs, size, padding=size // 2)


def xavier(module: nn.Module, gain: float = 1) -> None:
    for layer in module.modules():
        if isinstance(layer, nn.Conv2d) and layer.bias is not None:
            nn.init.xavier_normal_(layer.weight, gain)
            nn.init.zeros_(layer.bias)


class TemporalConv(nn.Conv1d):
    """Three taps along time, as three 1 x 1 convolutions: browsers run 3-D ones slowly, if at all."""

    def __init__(self, inputs: int, outputs: int, frames: int) -> None:
        super().__init__(inputs, outputs, 3)
        self.frames = frames

    def forward(self, features: Tensor) -> Tensor:
        before, now, after = (self.weight[:, :, tap, None, None] for tap in range(3))
        return (
            neighbours(functional.conv2d(features, before), self.frames, -1)
            + functional.conv2d(features, now, self.bias)
            + neighbours(functional.conv2d(features, after), self.frames, 1)
        )


class DenseBlock(nn.Module):
    """Each layer reads the input and all earlier layers. With `frames`, the last one is temporal."""

    def __init__(self, inputs: int, outputs: int, growth: int = GROWTH, frames: int | None = None) -> None:
        super().__init__()
        for index in range(4):
            self.add_module(f"conv{index + 1}", conv(inputs + index * growth, growth))
        seen = inputs + 4 * growth
        self.conv5: nn.Module = TemporalConv(seen, outputs, frames) if frames else conv(seen, outputs)

    def forward(self, features: Tensor) -> Tensor:
        *growing, last = self.children()
        for layer in growing:
            features = torch.cat([features, functional.leaky_relu(layer(features), 0.2)], 1)
        result: Tensor = last(features)
        return result


def affine_couplings(count: int, low: int, high: int, block: Callable[[int, int], DenseBlock]) -> Couplings:
    return Couplings(Coupling(block(high, low), block(low, high), block(low, high)) for _ in range(count))
