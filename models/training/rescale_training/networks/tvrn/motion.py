"""Motion between two frames, as seen from halfway between them."""

from typing import NamedTuple

import torch
from torch import Tensor, nn

from ..cells import Matrix, fold
from ..layers import Block, Conv, SubNetwork
from ..lucas_kanade import BOX, MAX_STEP, SMOOTH, Filter, LucasKanade
from ..warping import enlarge, halve, warp

LEVELS = 4
"""The pyramid's pictures have a half to a sixteenth of the size. Flow has half of its picture's."""
CELL = 2 ** (LEVELS + 1)
MAX_FLOW = MAX_STEP * (CELL - 2)
CONTRAST = 16


class Motion(NamedTuple):
    flow: Tensor
    """From the middle to the later frame, in pixels. The way to the earlier one is its opposite."""
    share: Tensor
    """How much of the middle is taken from the later frame."""


class MotionEstimator(nn.Module):
    """From coarse to fine. On every level, one network weighs and corrects a Lucas-Kanade step."""

    def __init__(self, width: int, blocks: int) -> None:
        super().__init__()
        self.grey = Matrix(torch.full((1, 3), CONTRAST / 3))
        self.smooth = Filter(1, SMOOTH)
        self.smooth_flow = Filter(2, BOX)
        self.lucas_kanade = LucasKanade()
        body = (Block(width, 1) for _ in range(blocks))
        self.network = SubNetwork(Conv(20, width, 3), *body, Conv(width, 7, 3, 0.2, zero=True))

    def forward(self, earlier: Tensor, later: Tensor) -> Motion:
        levels = [(halve(self.grey(earlier)), halve(self.grey(later)))]
        while len(levels) < LEVELS:
            first, second = (halve(self.smooth(picture)) for picture in levels[-1])
            levels.append((first, second))

        flow, share = self._refine(*levels.pop(), None)
        for first, second in reversed(levels):
            flow = 2 * enlarge(flow)
            fine = enlarge(flow)
            flow, share = self._refine(warp(first, -1 * fine), warp(second, fine), flow)
        return Motion(2 * enlarge(enlarge(flow)), enlarge(enlarge(share.sigmoid())))

    def _refine(self, first: Tensor, second: Tensor, flow: Tensor | None) -> tuple[Tensor, Tensor]:
        mean, mismatch = 0.5 * (first + second), second - first
        step, structure = self.lucas_kanade(mean, mismatch)
        if flow is None:
            flow = 0 * step
        roughness = self.smooth_flow(flow + step) - (flow + step)
        pictures = fold(torch.cat([mismatch, 2 * (mean - self.smooth(mean))], 1), 2).tanh()
        features = torch.cat([2 * step, 4 * roughness, (0.5 * flow).tanh(), structure, pictures], 1)
        trust, smoothing, correction, share = self.network(features).split([2, 2, 2, 1], 1)
        change = step * (1 + trust) + roughness * (0.5 + smoothing) + 0.5 * correction
        return flow + change.clamp(-MAX_STEP, MAX_STEP), 4 * share
