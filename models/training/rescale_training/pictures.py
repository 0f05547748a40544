"""Picture maths that losses and scores share. Pictures are `[..., 3, height, width]`, RGB in 0..1."""

import torch
from torch import Tensor


def luma(rgb: Tensor) -> Tensor:
    """Limited-range BT.601 luma, as the papers measure it."""
    red, green, blue = rgb.unbind(-3)
    return (16 + 65.481 * red + 128.553 * green + 24.966 * blue).unsqueeze(-3) / 255


def to_8_bits(picture: Tensor) -> Tensor:
    return (picture.clamp(0, 1) * 255).round() / 255


def psnr(first: Tensor, second: Tensor) -> Tensor:
    """One value in dB per picture."""
    return -10 * (first - second).square().mean((-3, -2, -1)).log10()


def bicubic_matrix(size: int, scale: int) -> Tensor:
    """MATLAB's antialiased bicubic shrink along one axis, `[size / scale, size]`, with mirrored edges."""
    positions = torch.arange(-2 * scale, size + 2 * scale)
    centres = (torch.arange(size // scale) + 0.5) * scale - 0.5
    distance = (positions - centres[:, None]).abs() / scale
    near = (1.5 * distance - 2.5) * distance**2 + 1
    far = ((-0.5 * distance + 2.5) * distance - 4) * distance + 2
    weights = torch.where(distance <= 1, near, far * (distance < 2)) / scale
    folded = positions % (2 * size)
    mirrored = torch.minimum(folded, 2 * size - 1 - folded)
    return torch.zeros(size // scale, size).index_add(1, mirrored, weights)


def bicubic_shrink(picture: Tensor, scale: int) -> Tensor:
    rows, columns = (bicubic_matrix(size, scale).to(picture) for size in picture.shape[-2:])
    return rows @ picture @ columns.T
