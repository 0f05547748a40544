"""A codec has no gradient. This stand-in gives one for what comes out of it, and one for the bits that it spends."""

import math

import torch
from torch import Tensor

BLOCK = 8
DEAD_ZONE = 0.55
"""In quantiser steps. A coefficient below it is taken to be dropped."""

_INDEX = torch.arange(BLOCK)
_COSINES = torch.cos(math.pi * _INDEX[:, None] * (_INDEX + 0.5) / BLOCK)
_COSINES /= _COSINES.norm(dim=1, keepdim=True)
DCT = torch.kron(_COSINES, _COSINES)


def quantiser_step(qp: Tensor) -> Tensor:
    return torch.exp2((qp - 4) / 6)


def transform(planes: Tensor) -> Tensor:
    """`[frames, planes, rows, columns, 64]`, with each block's mean first."""
    blocks = planes.unfold(2, BLOCK, BLOCK).unfold(3, BLOCK, BLOCK)
    return blocks.flatten(4) @ DCT.to(planes).T


def inverse_transform(coefficients: Tensor) -> Tensor:
    blocks: Tensor = (coefficients @ DCT.to(coefficients)).unflatten(4, (BLOCK, BLOCK))
    return blocks.transpose(3, 4).flatten(4).flatten(2, 3)


def stand_in(now: Tensor, sent: Tensor, decoded: Tensor, qp: Tensor) -> tuple[Tensor, Tensor]:
    """What the codec would make of the planes `now`, given that it made `decoded` of `sent`; and each frame's bits.

    A change passes only in the coefficients that the quantiser keeps. If all of it passed, the shrinker would learn to
    send faint patterns that no codec delivers, and training would diverge.
    """
    steps = transform(now) / quantiser_step(qp).view(-1, 1, 1, 1, 1)
    kept = steps.abs() > DEAD_ZONE
    kept[..., 0] = True
    bits = 0.5 * torch.log2(1 + (1.5 * steps[..., 1:]).square()).flatten(1).sum(1)
    return decoded + inverse_transform(transform(now - sent) * kept), bits
