"""SelfC's attention between the frames of a group. It pools over whole frames, so the network cannot be tiled."""

import torch
from torch import Tensor, nn
from torch.nn import functional

from ..frames import pick
from ..haar import ONNX_DOMAIN
from ..layers import regroup
from ..mixture import total
from .dense import conv

GRID = 32


def pool_to_grid(features: Tensor) -> Tensor:
    if torch.onnx.is_in_onnx_export():
        shape = [*features.shape[:2], GRID, GRID]
        pooled: Tensor = torch.onnx.ops.symbolic(
            f"{ONNX_DOMAIN}::AdaptiveMean32", [features], dtype=features.dtype, shape=shape, version=1
        )
        return pooled
    return functional.adaptive_avg_pool2d(features, GRID)


class FrameAttention(nn.Module):
    def __init__(self, width: int, frames: int) -> None:
        super().__init__()
        self.frames = frames
        self.fc = nn.Linear(GRID**2, 1)
        self.proj1, self.proj2, self.proj3 = (conv(width, width, 1) for _ in range(3))

    def forward(self, features: Tensor) -> Tensor:
        frames, places = self.frames, range(self.frames)
        weighted = pool_to_grid(features) * self.fc.weight.view(1, 1, GRID, GRID)
        summary = weighted.sum((2, 3), keepdim=True) + self.fc.bias
        # One row for each pair of frames.
        queries = pick(self.proj2(summary), frames, (asking for asking in places for _ in places))
        keys = pick(self.proj3(summary), frames, [*places] * frames)
        weights = regroup(regroup((queries * keys).mean(1, keepdim=True), frames).softmax(1), 1)
        values = self.proj1(features)
        # As in the authors' code, this sums over the frames that ask, which the softmax did not normalise.
        return features + total(
            pick(weights, frames**2, (asking * frames + place for place in places))
            * pick(values, frames, [asking] * frames)
            for asking in places
        )
