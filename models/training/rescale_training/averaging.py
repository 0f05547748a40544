"""A moving average of the weights, which smooths out the noise of a rate that has not decayed."""

import torch
from torch import nn


@torch.no_grad()
def update_average(average: nn.Module, latest: nn.Module, steps: int) -> None:
    """Exponential, with a time constant of `steps`."""
    for mean, value in zip(average.parameters(), latest.parameters(), strict=True):
        if value.requires_grad:
            mean.lerp_(value, 1 / steps)
    for kept, buffer in zip(average.buffers(), latest.buffers(), strict=True):
        kept.copy_(buffer)
