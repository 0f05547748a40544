"""The invertible network of MIMO-VRN and LSTM-VRN: twice, a Haar step and then couplings."""

import torch
from torch import Tensor, nn

from ..cells import Matrix, fold, unfold
from ..haar import PATTERNS
from .authors import coupling_parts
from .dense import DenseBlock, affine_couplings, xavier


def _resting_block(inputs: int, outputs: int) -> DenseBlock:
    block = DenseBlock(inputs, outputs)
    xavier(block, 0.1)
    xavier(block.conv5, 0)
    return block


class Level(nn.Module):
    def __init__(self, channels: int, low: int, couplings: int) -> None:
        super().__init__()
        bands = torch.kron(PATTERNS, torch.eye(channels))
        self.to_low, self.to_high = Matrix(bands[:low] / 4), Matrix(bands[low:] / 4)
        self.from_low, self.from_high = Matrix(bands[:low].T), Matrix(bands[low:].T)
        self.couplings = affine_couplings(couplings, low, 4 * channels - low, _resting_block)

    def forward(self, picture: Tensor) -> tuple[Tensor, Tensor]:
        cells = fold(picture, 2)
        return self.couplings.forward(self.to_low(cells), self.to_high(cells))

    def inverse(self, low: Tensor, high: Tensor) -> Tensor:
        low, high = self.couplings.inverse(low, high)
        return unfold(self.from_low(low) + self.from_high(high), 2)


class TwoLevels(nn.Module):
    def __init__(self, channels: int, couplings: int) -> None:
        super().__init__()
        self.channels = channels
        self.half_size = Level(channels, channels, couplings)
        self.quarter_size = Level(4 * channels, channels, couplings)

    def forward(self, picture: Tensor) -> tuple[Tensor, Tensor]:
        return self.quarter_size.forward(torch.cat(self.half_size(picture), 1))

    def inverse(self, low: Tensor, high: Tensor) -> Tensor:
        bands = self.quarter_size.inverse(low, high)
        return self.half_size.inverse(*bands.split([self.channels, 3 * self.channels], 1))

    def authors_parts(self) -> dict[str, nn.Module]:
        """The Haar steps count among their operations."""
        first, second = self.half_size.couplings, self.quarter_size.couplings
        return coupling_parts(first, "irn.operations", 1) | coupling_parts(second, "irn.operations", len(first) + 2)
