"""What a rescaler is trained to minimise."""

from dataclasses import dataclass

import torch
from torch import Tensor, nn

from .networks.mimo_vrn import MimoVrn
from .pictures import bicubic_shrink, luma


@dataclass(frozen=True)
class LossConfig:
    """Weights beside the restored luma's RMS error, which has weight 1."""

    restored_rgb: float
    small_luma: float
    small_rgb: float


class RescalingLoss(nn.Module):
    """The round trip and its loss as one module, so that both directions are distributed together."""

    def __init__(self, network: MimoVrn, config: LossConfig) -> None:
        super().__init__()
        self.network = network
        self.config = config

    def forward(self, groups: Tensor) -> tuple[Tensor, Tensor]:
        """Gives the loss, and the mean squared errors of the restored luma, the small luma and the small RGB."""
        source = groups.flatten(0, 1)
        small = self.network.down(source)
        clamped = small + (small.clamp(0, 1) - small).detach()
        # Noise stands in for rounding, which has no gradient.
        restored = self.network.up(clamped + (torch.rand_like(small) - 0.5) / 255)
        bicubic = bicubic_shrink(source, self.network.scale)

        def errors(first: Tensor, second: Tensor) -> Tensor:
            return (first - second).square().reshape(len(groups), -1).mean(1)

        def rms(squared: Tensor) -> Tensor:
            # A root for each group keeps the hardest ones from drowning out the rest.
            return (squared + 1e-7).sqrt().mean()

        restored_luma = errors(luma(restored), luma(source))
        small_luma = errors(luma(small), luma(bicubic)).mean()
        small_rgb = errors(small, bicubic).mean()
        loss = (
            rms(restored_luma)
            + self.config.restored_rgb * rms(errors(restored, source))
            + self.config.small_luma * small_luma
            + self.config.small_rgb * small_rgb
        )
        return loss, torch.stack([restored_luma.mean(), small_luma, small_rgb]).detach()
