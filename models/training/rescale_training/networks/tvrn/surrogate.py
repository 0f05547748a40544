"""TVRN's learned imitation of H.265. It lends the real codec a gradient in training, and is never exported."""

import torch
from torch import Tensor, nn
from torch.nn import functional

from ..cells import MIDDLE_QP, QP_SPREAD
from ..haar import COLOURS
from ..warping import warp

COUPLINGS = 3


class QpDense(nn.Module):
    """A dense block whose features the QP shifts and scales. It starts near zero."""

    def __init__(self, layers: int = 2, growth: int = 16) -> None:
        super().__init__()
        *widths, all_features = (COLOURS + growth * layer for layer in range(layers + 1))
        self.layers = nn.ModuleList(nn.Conv2d(width, growth, 3, padding=1) for width in widths)
        self.by_qp = nn.Conv2d(1, 2 * all_features, 1)
        self.last = nn.Conv2d(all_features, COLOURS, 3, padding=1)

    def forward(self, features: Tensor, qp: Tensor) -> Tensor:
        for layer in self.layers:
            features = torch.cat([features, functional.leaky_relu(layer(features), 0.2)], 1)
        shift, scale = self.by_qp((qp - MIDDLE_QP) / QP_SPREAD).chunk(2, 1)
        result: Tensor = self.last((features + shift) * (1 + scale)) / 100
        return result


class AffineStep(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.scale, self.shift = QpDense(), QpDense()

    def forward(self, other: Tensor, qp: Tensor) -> tuple[Tensor, Tensor]:
        return (2 * self.scale(other, qp).sigmoid() - 1).exp(), self.shift(other, qp)


class Surrogate(nn.Module):
    """Lifts each frame against the one before, as a codec does. Couplings part what is kept from what is lost."""

    def __init__(self) -> None:
        super().__init__()
        self.key_frame = QpDense()
        self.steps = nn.ModuleList(AffineStep() for _ in range(2 * COUPLINGS))
        self.degrade = QpDense(4, 64)

    def forward(self, frames: Tensor, vectors: Tensor, qp: Tensor) -> tuple[Tensor, Tensor]:
        """`frames` are `[time, groups, ...]`, and `vectors` lead from each later one to the one before.

        Gives the imitation, and how far the couplings move the low band.
        """
        coded, drift = [frames[0] + self.key_frame(frames[0], qp)], []
        for frame, flow in zip(frames[1:], vectors, strict=True):
            high = frame - warp(coded[-1], flow)
            plain = coded[-1] + warp(high, -flow)
            low, high = self._couple(plain, high, qp)
            drift.append((low - plain).abs().mean())
            rounded = low + ((255 * low).round() / 255 - low).detach()
            low, high = self._uncouple(rounded, high + self.degrade(high, qp), qp)
            coded.append((high + warp(low - warp(high, -flow), flow)).clamp(0, 1))
        return torch.stack(coded), torch.stack(drift).mean()

    def _couple(self, changed: Tensor, other: Tensor, qp: Tensor) -> tuple[Tensor, Tensor]:
        for step in self.steps:
            scale, shift = step(other, qp)
            changed, other = other, changed * scale + shift
        return changed, other

    def _uncouple(self, other: Tensor, changed: Tensor, qp: Tensor) -> tuple[Tensor, Tensor]:
        for step in reversed(self.steps):
            scale, shift = step(other, qp)
            other, changed = (changed - shift) / scale, other
        return other, changed
