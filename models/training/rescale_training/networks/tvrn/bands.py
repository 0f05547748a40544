"""Frames as the cosine bands of their 4 x 4 cells, in brightness and two colour differences."""

import math

import torch
from torch import Tensor, nn

from ..cells import Matrix, fold, unfold

SIDE = 4
BANDS = 3 * SIDE**2


def _cosines(size: int) -> Tensor:
    index = torch.arange(size)
    cosines = torch.cos(math.pi * index[:, None] * (index + 0.5) / size)
    unit: Tensor = cosines / cosines.norm(dim=1, keepdim=True)
    return unit


BASIS = torch.kron(torch.kron(_cosines(SIDE), _cosines(SIDE)), _cosines(3))
"""Orthonormal. Rows are (vertical band, horizontal band, colour band)."""
FREQUENCY = (torch.arange(SIDE)[:, None] + torch.arange(SIDE)).flatten().repeat_interleave(3)
IS_COLOUR = torch.arange(BANDS) % 3 > 0

PICTURE_GAINS = torch.where(
    IS_COLOUR,
    torch.tensor([1.0, 10, 20, 30, 30, 30, 30])[FREQUENCY],
    torch.tensor([0.4, 3, 6, 10, 14, 18, 22])[FREQUENCY],
)
"""They bring each band of a natural picture to order 1."""
DIFFERENCE_GAIN = 12


class Bands(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.analysis = Matrix(BASIS)
        self.synthesis = Matrix(BASIS.T)

    def forward(self, picture: Tensor) -> Tensor:
        bands: Tensor = self.analysis(fold(picture, SIDE))
        return bands

    def inverse(self, bands: Tensor) -> Tensor:
        return unfold(self.synthesis(bands), SIDE)


class Gains(nn.Module):
    gains: Tensor

    def __init__(self, gains: Tensor) -> None:
        super().__init__()
        self.register_buffer("gains", gains.view(1, -1, 1, 1), persistent=False)

    def forward(self, bands: Tensor) -> Tensor:
        return bands * self.gains
