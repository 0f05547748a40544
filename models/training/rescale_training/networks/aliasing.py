"""What a frame's neighbours know of the detail that shrinking folded into it. Nothing here is learned.

Two aligned frames differ by their aliasing, times `exp(2 pi i shift) - 1`. So their difference, times the conjugate
of that, summed over several neighbours, is a least-squares estimate of the aliasing.
"""

import math

import torch
from torch import Tensor, nn

from .cells import Matrix
from .frames import pick
from .lucas_kanade import BOX, SMOOTH, Filter, LucasKanade
from .warping import enlarge, halve, warp

COARSE_LEVELS = 2
CELL = 2 ** (COARSE_LEVELS + 1)
MAX_FLOW = 16
"""In pixels of the small video."""
GREY = 32 * torch.tensor([[0.26, 0.5, 0.1]])
TOLERANCES = 0.1, 0.8
"""A neighbour counts half where its mismatch has this share of the edges' energy. Each gives its own estimate."""


class Aliasing(nn.Module):
    channels = 7 * len(TOLERANCES)

    def __init__(self, frames: int, context: int) -> None:
        super().__init__()
        if context & (context - 1):
            raise ValueError(f"a context of {context} frames is no power of 2")
        self.frames, self.context = frames, context
        self.grey = Matrix(GREY)
        self.smooth = Filter(1, SMOOTH)
        self.box = Filter(1, BOX)
        self.smooth_flow = Filter(2, BOX)
        self.lucas_kanade = LucasKanade()

    @torch.no_grad()
    def forward(self, small: Tensor) -> Tensor:
        """For the frames between each window's context, from those 1, 2, 4, ... before and after them."""
        grey = self.grey(small).contiguous()

        def at(offset: int) -> Tensor:
            first = self.context + offset
            return pick(grey, self.frames + 2 * self.context, range(first, first + self.frames))

        own = torch.cat([at(0), at(0)])
        edges = self._energy(own - self.smooth(own))
        flow: Tensor | None = None
        sums: list[Tensor] = []
        for level in range(self.context.bit_length()):
            other = torch.cat([at(2**level), at(-(2**level))])
            flow = self._refine(own, other, self._rough_flow(own, other) if flow is None else 2 * flow, MAX_FLOW)
            terms = self._terms(own, other, enlarge(flow), edges)
            sums = [total + term for total, term in zip(sums, terms, strict=True)] if sums else terms
        return torch.cat([self._estimate(torch.add(*total.chunk(2))) for total in sums], 1)

    def _energy(self, signal: Tensor) -> Tensor:
        energy: Tensor = self.box(self.box(signal * signal))
        return energy

    def _rough_flow(self, own: Tensor, other: Tensor, level: int = 1) -> Tensor:
        """Flow has half the size of its pictures."""
        own, other = halve(self.smooth(own)), halve(self.smooth(other))
        start = self._rough_flow(own, other, level + 1) if level < COARSE_LEVELS else None
        return 2 * enlarge(self._refine(own, other, start, MAX_FLOW / 2**level))

    def _refine(self, own: Tensor, other: Tensor, flow: Tensor | None, limit: float) -> Tensor:
        if flow is not None:
            flow = flow.clamp(-limit, limit)
            other = warp(other, enlarge(flow))
        step = 2 * self.lucas_kanade(0.5 * (own + other), other - own)[0]
        refined: Tensor = self.smooth_flow(step if flow is None else flow + step)
        return refined.clamp(-limit, limit)

    def _terms(self, own: Tensor, other: Tensor, flow: Tensor, edges: Tensor) -> list[Tensor]:
        difference = warp(other, flow) - own
        sine, half_sine = (math.tau * flow).sin(), (math.pi * flow).sin()
        versine = 2 * half_sine * half_sine
        terms = torch.cat([difference * sine, difference * versine, difference, versine], 1)
        mismatch = self._energy(difference)
        ratios = (mismatch / (tolerance * edges + 1e-3) for tolerance in TOLERANCES)
        return [terms / (1 + ratio * ratio) for ratio in ratios]

    @staticmethod
    def _estimate(total: Tensor) -> Tensor:
        """The aliasing in both phases along both axes, the mean difference, and how much evidence there was."""
        odd, even, difference, evidence = total.split([2, 2, 1, 2], 1)
        damped = 0.25 * evidence + 0.3
        return torch.cat([odd / damped, even / damped, 0.5 * difference, 0.2 * evidence], 1)
