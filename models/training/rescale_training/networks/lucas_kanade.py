"""The classical step of motion estimation, and the fixed filters around it."""

import torch
from torch import Tensor, nn
from torch.nn import functional

from .warping import halve

MAX_STEP = 2
"""In pixels, for each of the two pictures."""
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
