"""Between RGB in 0..1 and limited-range BT.709 4:2:0 in 8-bit levels, with the chroma filters of the studio."""

from typing import NamedTuple

import torch
from torch import Tensor
from torch.nn import functional


def yuv_matrix(*luma_weights: float) -> Tensor:
    luma, (red, _, blue) = torch.tensor(luma_weights), torch.eye(3)
    return torch.stack([219 * luma, 112 * (blue - luma) / (1 - luma[2]), 112 * (red - luma) / (1 - luma[0])])


TO_YUV = yuv_matrix(0.2126, 0.7152, 0.0722)
TO_RGB = TO_YUV.inverse()
BLACK = torch.tensor([16.0, 128, 128])[:, None, None]

# Chroma sits on the even columns, and halfway between two rows.
HALVING = torch.outer(
    torch.tensor([0, 1, -2, -4, 9, 28, 28, 9, -4, -2, 1]) / 64,
    torch.tensor([1, 0, -5, 0, 20, 32, 20, 0, -5, 0, 1]) / 64,
).expand(2, 1, -1, -1)
DOUBLING = torch.outer(
    torch.tensor([-2, -4, 16, 54, 54, 16, -4, -2]) / 64, torch.tensor([-4, 0, 36, 64, 36, 0, -4]) / 64
).expand(2, 1, -1, -1)


class Planes(NamedTuple):
    luma: Tensor
    chroma: Tensor


def mix(matrix: Tensor, picture: Tensor) -> Tensor:
    return (matrix.to(picture) @ picture.flatten(2)).view_as(picture)


def to_depth(levels: Tensor, depth: int) -> Tensor:
    """Rounds 8-bit levels to what `depth` bits can hold."""
    steps: int = 2 ** (depth - 8)
    return (steps * levels).round().clamp(0, 2**depth - 1) / steps


def to_planes(rgb: Tensor, matrix: Tensor = TO_YUV) -> Planes:
    yuv = mix(matrix, rgb) + BLACK.to(rgb)
    padded = functional.pad(yuv[:, 1:], (5, 5, 5, 5), "replicate")
    return Planes(yuv[:, :1], functional.conv2d(padded, HALVING.to(rgb), stride=2, groups=2))


def to_rgb(planes: Planes) -> Tensor:
    height, width = planes.luma.shape[2:]
    padded = functional.pad(planes.chroma, (2, 2, 2, 2), "replicate")
    doubled = functional.conv_transpose2d(padded, DOUBLING.to(padded), stride=2, padding=5, groups=2)
    yuv = torch.cat([planes.luma, doubled[..., 2 : 2 + height, 2 : 2 + width]], 1)
    return mix(TO_RGB, yuv - BLACK.to(yuv))
