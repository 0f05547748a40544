"""MD-AVSR's degradation A, a Gaussian blur and a bicubic shrink by 3, and its pseudo-inverse. Edges are mirrored.

Both are tables of symmetric filters, which hold a tap for each distance, in a row for each blur.
"""

import math
from functools import cache

import torch
from torch import Tensor, nn
from torch.nn import functional

from .warping import onnx_function

SCALE = 3
BLUR_STEP = 0.1
BLUR_RANGE = 0.2, 3.0
BLURS = [BLUR_STEP * step for step in range(2, 31)]
BICUBIC = torch.tensor([-1, -2, 0, 9, 21, 27, 21, 9, 0, -2, -1], dtype=torch.float64) / 81
GAUSSIAN_REACH = 10
SHRINK_REACH = GAUSSIAN_REACH + len(BICUBIC) // 2
"""In large pixels."""
INVERSE_REACH = 12
"""In small pixels."""
DAMPING = {"rounded": 3e-5, "compressed": 4e-2}
"""Undamped, the inverse of a wide blur would turn 8-bit rounding into noise larger than the picture."""

SHRINK_DISTANCES = torch.arange(-SHRINK_REACH, SHRINK_REACH + 1).abs()
INVERSE_DISTANCES = (SCALE * torch.arange(-INVERSE_REACH, INVERSE_REACH + 1) - torch.arange(-1, 2)[:, None]).abs()
"""From each of a small pixel's three large ones, to the small pixels around it."""


def shrinking_taps(blur: float) -> Tensor:
    gaussian = (-((torch.arange(-GAUSSIAN_REACH, GAUSSIAN_REACH + 1).double() / blur) ** 2) / 2).softmax(0)
    return functional.conv1d(gaussian[None], BICUBIC[None, None], padding=len(BICUBIC) - 1)[0]


@cache
def inverse_taps(blur: float, damping: float) -> Tensor:
    """The transpose of A after a filter that comes closest to the damped inverse of A times its transpose."""
    taps = shrinking_taps(blur)
    frequencies = (torch.arange(32).double() + 0.5) * math.pi / 32
    aliases = (frequencies[:, None] + math.tau * torch.arange(SCALE)) / SCALE
    passed = ((aliases[..., None] * SHRINK_DISTANCES).cos() @ taps).square().mean(1)
    gain = passed.outer(passed).flatten()
    # Pictures have less in them at higher frequencies, so errors there count less and noise counts more.
    height = (frequencies / 2).sin().square()
    roughness = (height[:, None] + height).flatten()
    damped = gain + damping * roughness
    offsets = torch.arange(-INVERSE_REACH, INVERSE_REACH + 1)
    mirrored = functional.one_hot(offsets.abs()).double()
    waves = (frequencies[:, None] * offsets).cos() @ mirrored
    weight = (gain * damped / roughness).sqrt()
    fit = torch.linalg.lstsq(weight[:, None] * waves.kron(waves), weight / damped, driver="gels").solution

    distances = (torch.arange(INVERSE_DISTANCES.max().item() + 1)[:, None] - SCALE * offsets).abs()
    spread = functional.pad(taps[SHRINK_REACH:], (0, int(distances.max())))[distances] @ mirrored
    kernel: Tensor = spread @ fit.view(INVERSE_REACH + 1, -1) @ spread.T
    return kernel


def _mirror(picture: Tensor, reach: int) -> Tensor:
    for axis in 2, 3:
        size = picture.shape[axis]
        folded = torch.arange(-reach, size + reach, device=picture.device) % (2 * size)
        picture = picture.index_select(axis, torch.minimum(folded, 2 * size - 1 - folded))
    return picture


class Degradation(nn.Module):
    """`row` is a plane for each frame, from `row_for`."""

    shrinking: Tensor
    inverse: Tensor

    def __init__(self, knows_compression: bool) -> None:
        super().__init__()
        rows = [(blur, damping) for damping in [*DAMPING.values()][: 1 + knows_compression] for blur in BLURS]
        shrinking = torch.stack([shrinking_taps(blur)[SHRINK_REACH:] for blur, _ in rows])
        inverse = torch.stack([inverse_taps(*row) for row in rows])
        self.register_buffer("shrinking", shrinking[:, None, None].float(), persistent=False)
        self.register_buffer("inverse", inverse[:, None].float(), persistent=False)

    @staticmethod
    def row_for(blur: Tensor, compressed: Tensor | None = None) -> Tensor:
        row = (blur.clamp(*BLUR_RANGE) - BLURS[0]) / BLUR_STEP
        return row if compressed is None else row + len(BLURS) * compressed

    def forward(self, picture: Tensor, row: Tensor) -> Tensor:
        if torch.onnx.is_in_onnx_export():
            return onnx_function("Degrade3", [picture, self.shrinking, row], [*picture.shape[:2], *row.shape[2:]])
        taps = self.shrinking[row[:, 0, 0, 0].round().long()][..., SHRINK_DISTANCES]
        # Each frame has its own blur, so frames become the groups of a convolution.
        padded = _mirror(picture, SHRINK_REACH - 1).transpose(0, 1)
        shorter = functional.conv2d(padded, taps.mT, stride=(SCALE, 1), groups=len(picture))
        return functional.conv2d(shorter, taps, stride=(1, SCALE), groups=len(picture)).transpose(0, 1)

    def invert(self, small: Tensor, row: Tensor) -> Tensor:
        frames, colours, height, width = small.shape
        if torch.onnx.is_in_onnx_export():
            shape = [frames, colours, SCALE * height, SCALE * width]
            return onnx_function("Undegrade3", [small, self.inverse, row], shape)
        tables = self.inverse[row[:, 0, 0, 0].round().long(), 0]
        kernels = tables[:, INVERSE_DISTANCES[:, None, :, None], INVERSE_DISTANCES[:, None]].flatten(1, 2)
        padded = _mirror(small, INVERSE_REACH).transpose(0, 1)
        if self.training:
            # The same, and many times faster to differentiate.
            size = padded.shape[2:]
            product = torch.fft.rfft2(padded)[:, :, None] * torch.fft.rfft2(kernels, size).conj()
            cells = torch.fft.irfft2(product, size)[..., :height, :width].flatten(1, 2)
        else:
            cells = functional.conv2d(padded, kernels.flatten(0, 1)[:, None], groups=frames)
        return functional.pixel_shuffle(cells, SCALE).transpose(0, 1)
