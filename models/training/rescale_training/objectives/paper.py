"""The papers' own losses."""

from collections.abc import Iterator
from dataclasses import dataclass

import torch
from torch import Tensor

from ..codec.encoders import through_low_delay_x265
from ..footage import Footage
from ..networks.frames import pick
from ..networks.paper.surrogate import CELL, Surrogate
from ..networks.rescaler import Rescaler
from ..pictures import bicubic_shrink, gaussian_shrink, to_8_bits
from ..sampling import GroupSampler, SamplingConfig
from .lossless import off_centre
from .objective import Objective

REFERENCES = {
    "bicubic": lambda source, scale: to_8_bits(bicubic_shrink(source, scale)),
    "gaussian": gaussian_shrink,
}


@dataclass(frozen=True)
class PaperLossConfig:
    """Each term is a mean over elements."""

    total: float
    """Multiplies them all. The papers sum over a patch, and their gradient clipping and weight decay count on that."""
    restored: float
    """For the Charbonnier error."""
    small: float
    """For the small video's squared error to the reference."""
    reference: str
    centre: float = 0


@dataclass(frozen=True)
class PaperCodecLossConfig(PaperLossConfig):
    surrogate: float = 4
    crf: int = 16


class PaperObjective(Objective):
    def __init__(self, network: Rescaler, sampling: SamplingConfig, config: PaperLossConfig) -> None:
        super().__init__()
        if sampling.patch % network.scale:
            raise ValueError(f"a patch of {sampling.patch} is no multiple of {network.scale}")
        if config.reference not in REFERENCES:
            raise ValueError(f"reference in [loss] must be one of {', '.join(REFERENCES)}")
        self.network = network
        self.sampling = sampling
        self.config = config

    def batches(self, footage: list[Footage], seeds: Iterator[str]) -> Iterator[tuple[Tensor]]:
        sampler = GroupSampler(footage, self.sampling, self.network.window)
        return ((sampler.batch(seed),) for seed in seeds)

    def describe(self, figures: Tensor) -> str:
        restored, small = (-10 * figures.log10()).tolist()
        return f"restored RGB {restored:.2f} dB, small video {small:.2f} dB"

    def forward(self, groups: Tensor) -> tuple[Tensor, Tensor]:
        network, config = self.network, self.config
        whole = groups.flatten(0, 1)
        sent = network.down(whole)
        received, sending_loss = self.send(sent + (to_8_bits(sent) - sent).detach())
        # The authors train SelfC on draws, not on the mixture's mean.
        shape = len(sent), network.noise_channels, *sent.shape[2:]
        restored = network.up(received, *([torch.randn(shape).to(sent)] if network.noise_channels else []))

        scored = range(network.context, network.context + network.frames)
        source, small = pick(whole, network.window, scored), pick(sent, network.window, scored)
        squared = (restored - source).square()
        fit = (small - REFERENCES[config.reference](source, network.scale)).square().mean()
        loss = (
            config.restored * (squared + 1e-6).sqrt().mean()
            + config.small * fit
            + config.centre * off_centre(squared.mean((1, 2, 3)).view(len(groups), -1)).mean()
            + sending_loss
        )
        return config.total * loss, torch.stack([squared.mean(), fit]).detach()

    def send(self, small: Tensor) -> tuple[Tensor, Tensor]:
        """What the restorer receives, and what that adds to the loss."""
        return small, small.new_zeros(())


class PaperCodecObjective(PaperObjective):
    config: PaperCodecLossConfig

    def __init__(self, network: Rescaler, sampling: SamplingConfig, config: PaperCodecLossConfig) -> None:
        super().__init__(network, sampling, config)
        if sampling.patch % (network.scale * CELL) or sampling.patch < 16 * network.scale:
            raise ValueError(f"the patch must be a multiple of {network.scale * CELL}, from {16 * network.scale}")
        self.surrogate = Surrogate(network.frames)

    def send(self, small: Tensor) -> tuple[Tensor, Tensor]:
        """The real codec's values with the surrogate's gradient."""
        real = through_low_delay_x265(small.detach(), self.config.crf, self.network.frames)
        imitated = self.surrogate(small)
        first, second = real - real.mean(0), imitated - imitated.mean(0)
        correlation = (first * second).sum(0) / (first.norm(dim=0) * second.norm(dim=0) + 1e-8)
        loss = (imitated - real).square().mean() - 1e-5 * correlation.mean()
        return imitated + (real - imitated).detach(), self.config.surrogate * loss
