"""A mean with its bootstrap interval."""

from typing import NamedTuple

import torch
from torch import Tensor

RESAMPLES = 10_000


class Estimate(NamedTuple):
    mean: float
    low: float
    high: float


def bootstrap(values: Tensor) -> Estimate:
    """The 95% percentile interval. Give one value for each source video: its clips are not independent."""
    picks = torch.randint(len(values), (RESAMPLES, len(values)), generator=torch.Generator().manual_seed(0))
    low, high = values[picks].mean(1).quantile(torch.tensor([0.025, 0.975])).tolist()
    return Estimate(values.mean().item(), low, high)
