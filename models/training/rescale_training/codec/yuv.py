"""Between RGB in 0..1 and limited-range BT.709 4:2:0 in 8-bit levels, with the chroma filters of the studio."""

from typing import NamedTuple

import torch
from torch import Tensor
from torch.nn import functional

_LUMA = torch.tensor([0.2126, 0.7152, 0.0722])
_RED, _, _BLUE = torch.eye(3)
TO_YUV = torch.stack([219 * _LUMA, 112 * (_BLUE - _LUMA) / (1 - _LUMA[2]), 112 * (_RED - _LUMA) / (1 - _LUMA[0])])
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


def _mix(matrix: Tensor, picture: Tensor) -> Tensor:
    return (matrix.to(picture) @ picture.flatten(2)).view_as(picture)


def to_planes(rgb: Tensor) -> Planes:
    yuv = _mix(TO_YUV, rgb) + BLACK.to(rgb)
    padded = functional.pad(yuv[:, 1:], (5, 5, 5, 5), "replicate")
    return Planes(yuv[:, :1], functional.conv2d(padded, HALVING.to(rgb), stride=2, groups=2))


def to_rgb(planes: Planes) -> Tensor:
    height, width = planes.luma.shape[2:]
    padded = functional.pad(planes.chroma, (2, 2, 2, 2), "replicate")
    doubled = functional.conv_transpose2d(padded, DOUBLING.to(padded), stride=2, padding=5, groups=2)
    yuv = torch.cat([planes.luma, doubled[..., 2 : 2 + height, 2 : 2 + width]], 1)
    return _mix(TO_RGB, yuv - BLACK.to(yuv))
