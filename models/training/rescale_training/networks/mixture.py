"""A Gaussian mixture for each value of a latent."""

from collections.abc import Iterable
from functools import reduce
from typing import NamedTuple

import torch
from torch import Tensor

MAX_LOG_DEVIATION = 7


def total(terms: Iterable[Tensor]) -> Tensor:
    return reduce(torch.add, terms)


class Component(NamedTuple):
    weight: Tensor
    mean: Tensor
    log_deviation: Tensor

    @property
    def deviation(self) -> Tensor:
        return self.log_deviation.clamp(-MAX_LOG_DEVIATION, MAX_LOG_DEVIATION).exp()


def draw(mixture: list[Component], noise: Tensor | None = None) -> Tensor:
    """SelfC draws from every component, and sums by weight. That sum is one Gaussian; without noise, its mean."""
    mean = total(part.weight * part.mean for part in mixture)
    if noise is None:
        return mean
    spreads = [part.weight * part.deviation for part in mixture]
    return mean + total(spread * spread for spread in spreads).sqrt() * noise


def surprise(mixture: list[Component], latent: Tensor) -> Tensor:
    """The negative log-likelihood of a value, less a constant. A pixel's channels come from one component."""

    def log_density(part: Component) -> Tensor:
        deviation = part.deviation
        per_channel = ((latent - part.mean) / deviation).square() / 2 + deviation.log()
        return (part.weight + 1e-9).log() - per_channel.sum(1, keepdim=True)

    return -torch.stack([log_density(part) for part in mixture]).logsumexp(0).mean() / latent.shape[1]
