"""SelfC (Tian et al., ICCV 2021), compact: x4 rescaling of a group, with a Gaussian mixture for the dropped detail."""

from dataclasses import dataclass

import torch
from torch import Tensor, nn

from .cells import Matrix, fold, unfold
from .coupling import compact_couplings, picture_network
from .haar import COLOURS
from .layers import OUTPUT_GAIN, Conv
from .mixture import Component, draw, surprise
from .rescaler import InvertibleRescaler

DETAIL_UNIT = 4
"""A pixel's detail is about this many times a Haar band's."""


class FrequencyAnalyser(nn.Module):
    """Splits a picture into the means of its cells and each pixel's difference from its mean."""

    def __init__(self, side: int) -> None:
        super().__init__()
        self.side = side
        self.channels = COLOURS * side**2
        spread = torch.eye(COLOURS).repeat(side**2, 1)
        self.spread = Matrix(spread)
        self.mean = Matrix(spread.T / side**2)

    def forward(self, picture: Tensor) -> tuple[Tensor, Tensor]:
        cells = fold(picture, self.side)
        low = self.mean(cells)
        return low, cells - self.spread(low)

    def inverse(self, low: Tensor, detail: Tensor) -> Tensor:
        return unfold(detail + self.spread(low), self.side)


class MixtureHead(nn.Module):
    def __init__(self, width: int, channels: int, components: int) -> None:
        super().__init__()
        self.logits = Conv(width, components, 1, 0.25)
        self.means = nn.ModuleList(
            Conv(width, channels, 1, OUTPUT_GAIN * DETAIL_UNIT, zero=True) for _ in range(components)
        )
        log_deviations = [Conv(width, channels, 1, 0.25, zero=True) for _ in range(components)]
        # From flat areas to busy ones.
        for layer, start in zip(log_deviations, torch.linspace(-5, -3, components).tolist(), strict=True):
            assert layer.bias is not None
            nn.init.constant_(layer.bias, start / layer.gain)
        self.log_deviations = nn.ModuleList(log_deviations)

    def forward(self, features: Tensor) -> list[Component]:
        weights = self.logits(features).softmax(1).split(1, 1)
        parts = zip(weights, self.means, self.log_deviations, strict=True)
        return [Component(weight, mean(features), log_deviation(features)) for weight, mean, log_deviation in parts]


@dataclass(frozen=True)
class SelfcConfig:
    frames: int
    width: int
    couplings: int
    coupling_blocks: int
    prior_blocks: int
    components: int


class Selfc(InvertibleRescaler):
    scale = 4

    def __init__(self, config: SelfcConfig) -> None:
        super().__init__()
        self.frames = frames = config.frames
        self.analyser = FrequencyAnalyser(self.scale)
        self.noise_channels = detail = self.analyser.channels
        width = config.width
        self.couplings = compact_couplings(config.couplings, frames, width, config.coupling_blocks, detail, DETAIL_UNIT)
        self.prior = picture_network(frames, width, config.prior_blocks)
        self.head = MixtureHead(width, detail, config.components)

    def split(self, source: Tensor) -> tuple[Tensor, Tensor]:
        return self.couplings.forward(*self.analyser(source))

    def merge(self, small: Tensor, latent: Tensor) -> Tensor:
        return self.analyser.inverse(*self.couplings.inverse(small, latent))

    def up(self, small: Tensor, noise: Tensor | None = None) -> Tensor:
        return self.merge(small, draw(self.head(self.prior(small)), noise))

    def rehearse(self, small: Tensor, latent: Tensor, group: int) -> tuple[Tensor, Tensor]:
        mixture = self.head(self.prior(small))
        return self.merge(small, draw(mixture)), surprise(mixture, latent.detach())
