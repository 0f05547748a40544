"""Lays one restored frame over another, to a fraction of a pixel. It has no weights."""

from collections.abc import Iterator

import torch
from torch import Tensor, nn

from .cells import Matrix, fold
from .frames import take
from .haar import BLOCK
from .lucas_kanade import BOX, MAX_STEP, SMOOTH, Filter, LucasKanade
from .warping import enlarge, halve, warp

SAMPLES = BLOCK * BLOCK
CONTRAST = 16
DIFFERENCE_GAIN = 12
STEPS = 1, 2, 3
"""At the full size, at a half and at a quarter."""
CELL = 2 ** len(STEPS) // BLOCK
MOTION_REACH = 2 * MAX_STEP * sum(steps * 2**level for level, steps in enumerate(STEPS)) // BLOCK
"""The longest flow, in pixels of the small video."""
MAX_LINK = 24
"""In pixels: the longest flow between neighbouring frames that a chain follows."""

Pair = tuple[int, int]
"""A frame, and the frame to lay over it."""


def chain_reach(group: int) -> int:
    """As `MOTION_REACH`, for chains. The last link is read at the end of the others, and turning it round moves it."""
    return MOTION_REACH + (group - 1) * MAX_LINK // BLOCK


def magnitude(signal: Tensor) -> Tensor:
    """From 0 to 1, whatever the sign."""
    squashed = signal.tanh()
    return squashed * squashed


class Alignment(nn.Module):
    """Lucas-Kanade steps from coarse to fine. Flow from restored frames is as good as flow from the source."""

    def __init__(self) -> None:
        super().__init__()
        self.luma = Matrix(torch.tensor([[0.299, 0.587, 0.114]]) * CONTRAST)
        self.smooth = Filter(1, SMOOTH)
        self.smooth_flow = Filter(2, BOX)
        self.lucas_kanade = LucasKanade()

    def detail(self, luma: Tensor) -> Tensor:
        """Each block's own fine detail, as channels."""
        return fold(2 * (luma - self.smooth(luma)), BLOCK)

    def differences(self, luma: Tensor, pairs: list[Pair], flow: Tensor) -> Tensor:
        """For each pair and block: how the second frame, once aligned, differs from the first."""
        firsts, seconds = zip(*pairs, strict=True)
        aligned = warp(take(luma, seconds), enlarge(flow))
        return fold((aligned - take(luma, firsts)) * (DIFFERENCE_GAIN / CONTRAST), BLOCK)

    def flow(self, luma: Tensor, pairs: list[Pair]) -> Tensor:
        """For each pair and 2 x 2 cell, in pixels."""
        levels = [luma.detach()]
        while len(levels) < len(STEPS):
            levels.append(halve(self.smooth(levels[-1])))

        # On each level, flow has half the pictures' size.
        flow: Tensor | None = None
        for pictures, steps in zip(reversed(levels), reversed(STEPS), strict=True):
            first, second = (take(pictures, frames) for frames in zip(*pairs, strict=True))
            flow = None if flow is None else 2 * enlarge(flow)
            for _ in range(steps):
                aligned = second if flow is None else warp(second, enlarge(flow))
                # Its step is for moving both pictures, and here only one moves.
                step = 2 * self.lucas_kanade(0.5 * (first + aligned), aligned - first)[0]
                flow = self.smooth_flow(step if flow is None else flow + step)
        assert flow is not None
        return flow

    def chains(self, luma: Tensor, group: int) -> Iterator[tuple[list[Pair], Tensor]]:
        """Each group's pairs and their flow, by distance. Only neighbours' flow is estimated, and then linked up.

        That takes a fraction of the time and memory, and follows faster motion, since each link is short.
        """
        forward = [(frame, frame + 1) for frame in range(len(luma)) if (frame + 1) % group]
        links = [*forward, *((second, first) for first, second in forward)]
        ahead = self.flow(luma, forward).clamp(-MAX_LINK, MAX_LINK)
        # Flow counts pixels, and lies on cells: hence the halves.
        link_flow = torch.cat([ahead, -1 * warp(ahead, -0.5 * ahead)])

        pairs, flow = links, link_flow
        yield pairs, flow
        for _ in range(2, group):
            onward = {(first, last): (last, last + (1 if last > first else -1)) for first, last in pairs}
            onward = {pair: link for pair, link in onward.items() if link in links}
            so_far = take(flow, [pairs.index(pair) for pair in onward])
            flow = so_far + warp(take(link_flow, [links.index(link) for link in onward.values()]), 0.5 * so_far)
            pairs = [(first, end) for (first, _), (_, end) in onward.items()]
            yield pairs, flow
