"""Invertible couplings between a small picture and its detail."""

from torch import Tensor, nn

from .haar import COLOURS
from .layers import DETAIL_GAIN, OUTPUT_GAIN, Block, Conv, PictureAndEdges, SubNetwork


class Coupling(nn.Module):
    """The papers call the three sub-networks F, G and H."""

    def __init__(self, update: nn.Module, shift: nn.Module | None = None, scale: nn.Module | None = None) -> None:
        super().__init__()
        self.update, self.shift, self.scale = update, shift, scale

    def forward(self, low: Tensor, high: Tensor) -> tuple[Tensor, Tensor]:
        low = low + self.update(high)
        if self.scale:
            high = high * (2 * self.scale(low).sigmoid() - 1).exp()
        return low, high + self.shift(low) if self.shift else high

    def inverse(self, low: Tensor, high: Tensor) -> tuple[Tensor, Tensor]:
        if self.shift:
            high = high - self.shift(low)
        if self.scale:
            high = high * (1 - 2 * self.scale(low).sigmoid()).exp()
        return low - self.update(high), high


class Couplings(nn.ModuleList):
    def forward(self, low: Tensor, high: Tensor) -> tuple[Tensor, Tensor]:
        for coupling in self:
            low, high = coupling(low, high)
        return low, high

    def inverse(self, low: Tensor, high: Tensor) -> tuple[Tensor, Tensor]:
        for coupling in reversed(self):
            assert isinstance(coupling, Coupling)
            low, high = coupling.inverse(low, high)
        return low, high


def picture_network(frames: int, width: int, blocks: int, *last: nn.Module) -> SubNetwork:
    first = PictureAndEdges(), Conv(PictureAndEdges.channels, width, 3)
    return SubNetwork(*first, *(Block(width, frames) for _ in range(blocks)), *last)


def compact_couplings(count: int, frames: int, width: int, blocks: int, detail: int, unit: float = 1) -> Couplings:
    """Additive, and at first the identity. `unit` is the size of the detail's values against Haar's."""

    def update() -> SubNetwork:
        body = (Block(width, frames) for _ in range(blocks))
        first, last = Conv(detail, width, 1, DETAIL_GAIN / unit), Conv(width, COLOURS, 3, OUTPUT_GAIN, zero=True)
        return SubNetwork(first, *body, last)

    def shift() -> SubNetwork:
        return picture_network(frames, width, blocks, Conv(width, detail, 1, OUTPUT_GAIN * unit, zero=True))

    # A last shift would only repeat the predictor's work.
    return Couplings(Coupling(update(), shift() if index < count - 1 else None) for index in range(count))
