"""Lays one restored frame over another, to a fraction of a pixel. It has no weights."""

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

Pair = tuple[int, int]
"""A frame, and the frame to lay over it."""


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

    def differences(self, luma: Tensor, pairs: list[Pair]) -> Tensor:
        """For each pair and block: how the second frame, once aligned, differs from the first."""
        firsts, seconds = zip(*pairs, strict=True)
        aligned = warp(take(luma, seconds), self.flow(luma.detach(), pairs))
        return fold((aligned - take(luma, firsts)) * (DIFFERENCE_GAIN / CONTRAST), BLOCK)

    def flow(self, luma: Tensor, pairs: list[Pair]) -> Tensor:
        levels = [luma]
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
        return enlarge(flow)
