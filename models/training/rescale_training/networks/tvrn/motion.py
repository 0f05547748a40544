"""Motion between two frames, as seen from halfway between them."""

from typing import NamedTuple

import torch
from torch import Tensor, nn
from torch.nn import functional

from ..cells import Matrix, fold
from ..layers import Block, Conv, SubNetwork
from .warping import enlarge, halve, warp

LEVELS = 4
"""The pyramid's pictures have a half to a sixteenth of the size. Flow has half of its picture's."""
CELL = 2 ** (LEVELS + 1)
MAX_STEP = 2
"""In pixels of a level."""
MAX_FLOW = MAX_STEP * (CELL - 2)
CONTRAST = 16
DAMPING = 0.01

SMOOTH = torch.outer(*[torch.tensor([1.0, 2, 1]) / 4] * 2)
BOX = torch.full((3, 3), 1 / 9)
ACROSS = torch.outer(torch.tensor([1.0, 2, 1]) / 4, torch.tensor([-0.5, 0, 0.5]))


class Filter(nn.Module):
    """Fixed 3 x 3 kernels, each on each of `channels`. Edges repeat."""

    weight: Tensor

    def __init__(self, channels: int, *kernels: Tensor) -> None:
        super().__init__()
        same_channel = torch.eye(channels)[..., None, None]
        self.register_buffer("weight", torch.cat([same_channel * kernel for kernel in kernels]), persistent=False)

    def forward(self, features: Tensor) -> Tensor:
        return functional.conv2d(functional.pad(features, (1, 1, 1, 1), "replicate"), self.weight)


class Motion(NamedTuple):
    flow: Tensor
    """From the middle to the later frame, in pixels. The way to the earlier one is its opposite."""
    share: Tensor
    """How much of the middle is taken from the later frame."""


class LucasKanade(nn.Module):
    """One damped step towards aligning two warped pictures, for each 2 x 2 cell."""

    def __init__(self) -> None:
        super().__init__()
        self.gradients = Filter(1, ACROSS, ACROSS.T)
        self.window = Filter(6, BOX)

    def forward(self, mean: Tensor, mismatch: Tensor) -> tuple[Tensor, Tensor]:
        """The step, and the window's mean products of the gradients and the mismatch, as shares of their sum."""
        x, y = self.gradients(mean).split(1, 1)
        products = torch.cat([x, y, x, x, y, mismatch], 1) * torch.cat([x, y, y, mismatch, mismatch, mismatch], 1)
        means = self.window(halve(products))
        xx, yy, xy, xt, yt, tt = means.split(1, 1)
        damping = DAMPING + 0.05 * (xx + yy) + 0.02 * tt
        xx, yy = xx + damping, yy + damping
        step = torch.cat([xy * yt - yy * xt, xy * xt - xx * yt], 1) / (2 * (xx * yy - xy * xy))
        return step.clamp(-MAX_STEP, MAX_STEP), 3 * means / (xx + yy + tt)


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
