"""SelfC's compression model (Tian et al., ICCV 2021), compact: x2 around a lossy codec.

A frame splits into 2 x 2 means and the detail that they miss. An invertible coupling turns the two into the small frame
and a latent, which is dropped. A prior predicts the latent from the decoded frames, and the coupling runs backwards.
"""

from dataclasses import dataclass

import torch
from torch import Tensor

from .cells import FoldedEdges, Matrix, QpNetwork, fold, rgb_to_yuv, unfold, yuv_to_rgb
from .haar import COLOURS
from .layers import DETAIL_GAIN, OUTPUT_GAIN, Conv, SubNetwork
from .rescaler import Rescaler


@dataclass(frozen=True)
class SelfcCodecConfig:
    frames: int
    cell: int
    coupling_width: int
    coupling_blocks: int
    prior_width: int
    prior_blocks: int
    min_qp: int
    max_qp: int


class SelfcCodec(Rescaler):
    """Both bands stay folded into cells."""

    scale = 2
    lossy = True

    def __init__(self, config: SelfcCodecConfig) -> None:
        super().__init__()
        self.frames = config.frames
        self.cell = config.cell
        self.qp_range = config.min_qp, config.max_qp

        along_axis = torch.eye(self.cell).repeat_interleave(self.scale, 0)
        spread = torch.kron(torch.kron(along_axis, along_axis), torch.eye(COLOURS))
        self.spread = Matrix(spread)
        self.mean = Matrix(spread.T / self.scale**2)

        side = self.scale * self.cell
        self.edges = FoldedEdges(self.cell)
        self.to_yuv = Matrix(rgb_to_yuv(side))
        self.to_rgb = Matrix(yuv_to_rgb(side))
        planes = len(self.to_yuv.weight)
        self.prediction = SubNetwork(Conv(self.edges.channels, planes, 3, 4 * OUTPUT_GAIN, zero=True))
        first = Conv(planes, config.coupling_width, 3, DETAIL_GAIN)
        # Frame by frame: a shrinker that mixes frames flickers, and the rate term cannot see what that costs.
        self.update = QpNetwork(first, config.coupling_blocks, self.cell, 1, self.cell)
        first = Conv(self.edges.channels, config.prior_width, 3)
        self.prior = QpNetwork(first, config.prior_blocks, side, self.frames, self.cell)

    def split(self, source: Tensor, qp: Tensor) -> tuple[Tensor, Tensor]:
        """The small frames, and the latent."""
        cells = fold(source, self.scale * self.cell)
        low = self.mean(cells)
        latent = cells - self.spread(low) - self._predict_detail(low)
        return unfold(low + self.update(self.to_yuv(latent), qp), self.cell), latent

    def merge(self, small: Tensor, latent: Tensor, qp: Tensor) -> Tensor:
        """The exact inverse of `split`."""
        low = fold(small, self.cell) - self.update(self.to_yuv(latent), qp)
        return unfold(latent + self._predict_detail(low) + self.spread(low), self.scale * self.cell)

    def down(self, source: Tensor, qp: Tensor) -> Tensor:
        return self.split(source, qp)[0]

    def up(self, small: Tensor, qp: Tensor) -> Tensor:
        return self.merge(small, self.prior(self.edges(small), qp), qp)

    def _predict_detail(self, low: Tensor) -> Tensor:
        detail: Tensor = self.to_rgb(self.prediction(self.edges(unfold(low, self.cell))))
        return detail
