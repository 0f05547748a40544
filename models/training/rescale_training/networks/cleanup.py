"""Restores a clip that was encoded at its own size: a correction is added to the decoded frames."""

from dataclasses import dataclass

from torch import Tensor

from .cells import FoldedEdges, QpNetwork, fold, unfold
from .layers import Conv
from .rescaler import Rescaler


@dataclass(frozen=True)
class CleanupConfig:
    frames: int
    cell: int
    width: int
    blocks: int
    min_qp: int
    max_qp: int


class Cleanup(Rescaler):
    scale = 1
    shrinks = False
    lossy = True

    def __init__(self, config: CleanupConfig) -> None:
        super().__init__()
        self.frames = config.frames
        self.cell = config.cell
        self.qp_range = config.min_qp, config.max_qp
        self.edges = FoldedEdges(self.cell)
        first = Conv(self.edges.channels, config.width, 3)
        self.correction = QpNetwork(first, config.blocks, self.cell, self.frames, self.cell)

    def down(self, source: Tensor, qp: Tensor) -> Tensor:
        return source

    def up(self, small: Tensor, qp: Tensor) -> Tensor:
        return unfold(fold(small, self.cell) + self.correction(self.edges(small), qp), self.cell)
