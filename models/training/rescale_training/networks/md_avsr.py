"""MD-AVSR (Lopez-Tapia et al., 2019): a network may add only what the known blur and shrink cannot see."""

from abc import abstractmethod
from dataclasses import dataclass

import torch
from torch import Tensor

from .blur import BLUR_RANGE, SCALE, Degradation
from .cells import Matrix, fold, unfold
from .frames import pick
from .layers import OUTPUT_GAIN, Block, Conv, PictureAndEdges, SubNetwork, regroup
from .rescaler import Upscaler

REACH = 2
WINDOW = 2 * REACH + 1
COMPRESSED_QP = 28
"""It is told only whether its input is compressed, not how much."""


class ProjectingUpscaler(Upscaler):
    """What both configurations share. The planes are the QP, if it takes one, and the blur."""

    scale = SCALE
    frames = 1
    context = REACH
    blur_range = BLUR_RANGE

    def __init__(self) -> None:
        super().__init__()
        self.degradation = Degradation(self.qp_range is not None)

    @abstractmethod
    def change(self, small: Tensor, rough: Tensor, told: list[Tensor]) -> Tensor:
        """What to add to `rough`, the pseudo-inverse of each window's centre."""

    def down(self, source: Tensor, *planes: Tensor) -> Tensor:
        small: Tensor = self.degradation(source, Degradation.row_for(planes[-1]))
        return small

    def up(self, small: Tensor, *planes: Tensor) -> Tensor:
        centre, *qp, blur = (pick(tensor, WINDOW, [REACH]) for tensor in (small, *planes))
        told = [blur, *(plane.clamp(0, 1) for plane in qp)]
        row = Degradation.row_for(*told)
        rough = self.degradation.invert(centre, row)
        guess = rough + self.change(small, rough, told)
        return guess + self.degradation.invert(centre - self.degradation(guess, row), row)


@dataclass(frozen=True)
class MdAvsrConfig:
    width: int
    blocks: int


class MdAvsr(ProjectingUpscaler):
    qp_range = COMPRESSED_QP, COMPRESSED_QP

    def __init__(self, config: MdAvsrConfig) -> None:
        super().__init__()
        pixels, grey = SCALE**2, torch.tensor([[0.3, 0.59, 0.11]])
        # A cell's detail is its luma and its mean colour, against the small pixel's.
        detail = torch.cat([torch.eye(pixels).kron(grey), torch.full((1, pixels), 1 / pixels).kron(torch.eye(3))])
        self.detail = Matrix(12 * torch.cat([detail, -detail.view(-1, pixels, 3).sum(1)], 1))
        others = torch.eye(WINDOW)[torch.arange(WINDOW) != REACH] - torch.eye(WINDOW)[REACH]
        self.differences = Matrix(12 * others.kron(grey))
        self.edges = PictureAndEdges()
        self.centred = Matrix(torch.eye(2), -1)
        self.to_rgb = Matrix((detail > 0).T.float().contiguous())
        self.body = SubNetwork(
            Conv(len(detail) + len(others) + PictureAndEdges.channels + 2, config.width, 3),
            *(Block(config.width, 1) for _ in range(config.blocks)),
            Conv(config.width, len(detail), 3, OUTPUT_GAIN, zero=True),
        )

    def change(self, small: Tensor, rough: Tensor, told: list[Tensor]) -> Tensor:
        centre = pick(small, WINDOW, [REACH])
        seen = [
            self.detail(torch.cat([fold(rough, SCALE), centre], 1)),
            self.differences(regroup(small, 3 * WINDOW)).tanh(),
            self.edges(centre),
            self.centred(torch.cat(told, 1)),
        ]
        return unfold(self.to_rgb(self.body(torch.cat(seen, 1))), SCALE)
