"""SelfC's downscaler for action recognition (Tian et al., ICCV 2021), compact: x2, with no way back."""

from dataclasses import dataclass

import torch
from torch import Tensor
from torch.nn import functional

from ..pictures import bicubic_shrink
from .cells import FoldedEdges, fold, unfold
from .haar import COLOURS
from .layers import Block, Conv, SubNetwork
from .rescaler import Rescaler

# A classifier reacts to far larger changes than a restorer does.
CHANGE_GAIN = 1 / 16


@dataclass(frozen=True)
class SelfcRecognitionConfig:
    width: int
    blocks: int


class SelfcRecognition(Rescaler):
    """Bicubic, plus a learned change. It takes each frame alone, since a classifier picks its frames afterwards."""

    job = "shrink"
    restores = False
    scale = 2
    cell = 2
    frames = 1
    lossy = True
    also_lossless = True
    bicubic: Tensor

    def __init__(self, config: SelfcRecognitionConfig) -> None:
        super().__init__()
        side = self.scale * self.cell
        pixels = side**2
        # The studio's kernels have no stride, so bicubic is a 3 x 3 filter on cells: the middle one's share of three.
        impulses = unfold(torch.eye(COLOURS * pixels * 9).view(-1, COLOURS * pixels, 3, 3), side)
        responses = fold(bicubic_shrink(impulses, self.scale), self.cell)[..., 1, 1]
        self.register_buffer("bicubic", responses.T.unflatten(1, (-1, 3, 3)).contiguous(), persistent=False)

        self.edges = FoldedEdges(self.scale)
        # A classifier's gradients are noisy, and a linear filter has few enough weights to be learned from few clips.
        self.filter = Conv(self.edges.channels, COLOURS, 3, CHANGE_GAIN, zero=True)
        first, last = Conv(self.edges.channels, config.width, 3), Conv(config.width, COLOURS, 3, CHANGE_GAIN, zero=True)
        self.change = SubNetwork(first, *(Block(config.width, 1) for _ in range(config.blocks)), last)

    @property
    def is_bicubic(self) -> bool:
        """Whether it is still untrained."""
        return not self.filter.weight.any()

    def down(self, source: Tensor) -> Tensor:
        cells = functional.pad(fold(source, self.scale * self.cell), (1, 1, 1, 1), "replicate")
        edges = self.edges(source)
        small: Tensor = (
            unfold(functional.conv2d(cells, self.bicubic), self.cell) + self.filter(edges) + self.change(edges)
        )
        return small
