"""For a rescaler whose small video is stored without loss."""

import random
from collections.abc import Iterator
from dataclasses import dataclass, replace

import torch
from torch import Tensor

from ..footage import Footage
from ..networks.rescaler import InvertibleRescaler
from ..pictures import bicubic_shrink, luma
from ..sampling import GroupSampler, SamplingConfig
from .objective import Objective


@dataclass(frozen=True)
class WindowSamplingConfig(SamplingConfig):
    single_share: float = 0
    """Of the steps. They spend their pixels on larger single frames, which teach a frame-by-frame shrinker more."""
    singles_per_step: int = 0
    """Such frames beside the windows of every step. This steadies weights that only windows teach."""


@dataclass(frozen=True)
class LosslessLossConfig:
    """Weights beside the restored luma's RMS error, which has weight 1."""

    restored_rgb: float
    small_luma: float
    small_rgb: float
    centre: float = 0
    """For the distance of each frame's RMS error from its group's mean."""
    likelihood: float = 0
    """For the true latent's negative log-likelihood, where the network predicts a distribution."""


def off_centre(errors: Tensor) -> Tensor:
    """MIMO-VRN's centre loss, for `[groups, frames]`. It pulls each frame to the mean, and leaves the mean alone."""
    return (errors - errors.mean(1, keepdim=True).detach()).abs()


class LosslessObjective(Objective):
    def __init__(self, network: InvertibleRescaler, sampling: SamplingConfig, config: LosslessLossConfig) -> None:
        super().__init__()
        if sampling.patch % (unit := network.scale * network.cell):
            raise ValueError(f"a patch of {sampling.patch} is no multiple of {unit}")
        self.network = network
        self.sampling = sampling
        self.config = config

    def batches(self, footage: list[Footage], seeds: Iterator[str]) -> Iterator[tuple[Tensor, ...]]:
        sampler = GroupSampler(footage, self.sampling, self.network.window)
        return ((sampler.batch(seed),) for seed in seeds)

    def describe(self, figures: Tensor) -> str:
        restored, small_luma, small_rgb = (-10 * figures.log10()).tolist()
        return f"restored luma {restored:.2f} dB, small video {small_luma:.2f} dB in luma and {small_rgb:.2f} dB in RGB"

    def forward(self, groups: Tensor) -> tuple[Tensor, Tensor]:
        """Gives the loss, and the mean squared errors of the restored luma, the small luma and the small RGB."""
        source = groups.flatten(0, 1)
        small, latent = self.network.split(source)
        clamped = small + (small.clamp(0, 1) - small).detach()
        # Noise stands in for rounding, which has no gradient.
        restored, surprise = self.network.rehearse(
            clamped + (torch.rand_like(small) - 0.5) / 255, latent, groups.shape[1]
        )
        bicubic = bicubic_shrink(source, self.network.scale)

        def errors(first: Tensor, second: Tensor) -> Tensor:
            return (first - second).square().reshape(len(groups), -1).mean(1)

        def rms(squared: Tensor) -> Tensor:
            # A root for each group keeps the hardest ones from drowning out the rest.
            return (squared + 1e-7).sqrt().mean()

        by_frame = (luma(restored) - luma(source)).square().mean((1, 2, 3)).view(len(groups), -1)
        restored_luma = by_frame.mean(1)
        small_luma = errors(luma(small), luma(bicubic)).mean()
        small_rgb = errors(small, bicubic).mean()
        loss = (
            rms(restored_luma)
            + self.config.restored_rgb * rms(errors(restored, source))
            + self.config.small_luma * small_luma
            + self.config.small_rgb * small_rgb
            + self.config.centre * off_centre((by_frame + 1e-7).sqrt()).mean()
            + self.config.likelihood * surprise
        )
        return loss, torch.stack([restored_luma.mean(), small_luma, small_rgb]).detach()


class WindowObjective(LosslessObjective):
    sampling: WindowSamplingConfig

    def batches(self, footage: list[Footage], seeds: Iterator[str]) -> Iterator[tuple[Tensor, ...]]:
        sampling, window, unit = self.sampling, self.network.window, self.network.scale * self.network.cell
        windows = GroupSampler(footage, sampling, window)
        count = sampling.singles_per_step or 3 * sampling.groups_per_step
        larger = replace(sampling, patch=sampling.patch * 3 // 2 // unit * unit, groups_per_step=count)
        singles = GroupSampler(footage, larger, 1 if sampling.singles_per_step else window)
        for seed in seeds:
            if random.Random(f"{seed}/single").random() < sampling.single_share:
                yield (singles.batch(seed)[:, :1],)
            elif sampling.singles_per_step:
                yield windows.batch(seed), singles.batch(f"{seed}/beside")
            else:
                yield (windows.batch(seed),)

    def forward(self, *batches: Tensor) -> tuple[Tensor, Tensor]:
        """Each batch counts by its pixels."""
        total = sum(groups.numel() for groups in batches)
        shares = batches[0].new_tensor([groups.numel() / total for groups in batches])
        losses, figures = zip(*map(super().forward, batches), strict=True)
        return shares @ torch.stack(losses), shares @ torch.stack(figures)
