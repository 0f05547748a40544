"""Picking frames out of a batch of groups, which lie one after another on the first axis."""

from collections.abc import Iterable, Sequence

import torch
from torch import Tensor


def pick(features: Tensor, group: int, places: Iterable[int]) -> Tensor:
    """The frames at these places of each group. Past a group's ends, its first and last frames repeat."""
    inside = [min(max(place, 0), group - 1) for place in places]
    return take(features, [start + place for start in range(0, len(features), group) for place in inside])


def take(features: Tensor, frames: Sequence[int]) -> Tensor:
    index = torch.tensor(frames, device=features.device)
    if torch.onnx.is_in_onnx_export():
        return features.index_select(0, index)
    # Keeps the channels last in memory, where the convolutions are fastest.
    return features.permute(0, 2, 3, 1).index_select(0, index).permute(0, 3, 1, 2)


def neighbours(features: Tensor, group: int, offset: int) -> Tensor:
    """For each frame, the one `offset` later, or zeros past its group's ends."""
    places = range(offset, group + offset)
    inside = [float(0 <= place < group) for place in places] * (len(features) // group)
    return pick(features, group, places) * torch.tensor(inside).to(features).view(-1, 1, 1, 1)
