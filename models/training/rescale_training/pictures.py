"""Picture maths that losses and scores share. Pictures are `[..., 3, height, width]`, RGB in 0..1."""

import math
from collections.abc import Callable
from typing import Literal

import torch
from torch import Tensor
from torch.nn import functional


def luma(rgb: Tensor) -> Tensor:
    """Limited-range BT.601 luma, as the papers measure it."""
    red, green, blue = rgb.unbind(-3)
    return (16 + 65.481 * red + 128.553 * green + 24.966 * blue).unsqueeze(-3) / 255


def to_8_bits(picture: Tensor) -> Tensor:
    return (picture.clamp(0, 1) * 255).round() / 255


def psnr(first: Tensor, second: Tensor) -> Tensor:
    """One value in dB per picture."""
    return -10 * (first - second).square().mean((-3, -2, -1)).log10()


def psnr_y(restored: Tensor, source: Tensor, border: int) -> Tensor:
    return psnr(*(luma(frames[: len(source)])[..., border:-border, border:-border] for frames in (restored, source)))


def _bicubic(distance: Tensor) -> Tensor:
    near = (1.5 * distance - 2.5) * distance**2 + 1
    far = ((-0.5 * distance + 2.5) * distance - 4) * distance + 2
    return torch.where(distance <= 1, near, far * (distance < 2))


def _lanczos(distance: Tensor) -> Tensor:
    return distance.sinc() * (distance / 3).sinc() * (distance < 3)


def _scaling_matrix(size: int, step: float, kernel: Callable[[Tensor], Tensor]) -> Tensor:
    """Samples one axis at every `step` pixels, antialiased and with mirrored edges as in MATLAB."""
    widening, count = max(1, step), int(size / step + 1e-6)
    reach = math.ceil(3 * widening)
    positions = torch.arange(-reach, size + reach)
    centres = (torch.arange(count) + 0.5) * step - 0.5
    weights = kernel((positions - centres[:, None]).abs() / widening)
    folded = positions % (2 * size)
    mirrored = torch.minimum(folded, 2 * size - 1 - folded)
    return torch.zeros(count, size).index_add(1, mirrored, weights / weights.sum(1, keepdim=True))


def _scale(picture: Tensor, step: float, kernel: Callable[[Tensor], Tensor]) -> Tensor:
    rows, columns = (_scaling_matrix(size, step, kernel).to(picture) for size in picture.shape[-2:])
    return rows @ picture @ columns.T


def bicubic_shrink(picture: Tensor, scale: int) -> Tensor:
    return _scale(picture, scale, _bicubic)


def lanczos_shrink(picture: Tensor, scale: int) -> Tensor:
    return _scale(picture, scale, _lanczos)


def lanczos_resize(picture: Tensor, height: int, width: int) -> Tensor:
    if picture.shape[-2:] == (height, width):
        return picture
    rows, columns = (
        _scaling_matrix(old, old / new, _lanczos).to(picture)
        for old, new in zip(picture.shape[-2:], (height, width), strict=True)
    )
    return rows @ picture @ columns.T


def enlarge(picture: Tensor, scale: int, kernel: Literal["bicubic", "lanczos"]) -> Tensor:
    return _scale(picture, 1 / scale, _bicubic if kernel == "bicubic" else _lanczos)


def gaussian_shrink(picture: Tensor, scale: int) -> Tensor:
    """SelfC's reference. It reads the blur at each cell's first pixel, so it is shifted against an ordinary resize."""
    reach = 3 * scale // 2
    taps = (-((torch.arange(-reach, reach + 1).to(picture) / (0.4 * scale)) ** 2) / 2).softmax(0)
    padded = functional.pad(picture, (reach,) * 4, "reflect")
    return functional.conv2d(padded, taps.outer(taps).expand(3, 1, -1, -1), stride=scale, groups=3)
