"""What `live` version 2 is told of a clip. A zero means full size, or unknown."""

import math

import torch
from torch import Tensor

from .codec.encoders import Codec

CODECS: tuple[Codec, ...] = "h264", "hevc", "av1"
HINTS = ("octaves", "rootOctaves", *CODECS, "measured", "lumaError", "chromaError")
CODEC_HINTS, ERROR_HINTS = slice(2, 5), slice(5, 8)


def hints_for(scale: float, codec: Codec | None = None, errors: Tensor | None = None) -> Tensor:
    """`errors` are the mean squared errors of luma and chroma without the network, in 8-bit levels."""
    octaves = math.log2(scale)
    hints = torch.zeros(len(HINTS))
    hints[:2] = torch.tensor([octaves, math.sqrt(octaves)])
    if codec:
        hints[HINTS.index(codec)] = 1
    if errors is not None:
        hints[ERROR_HINTS] = torch.cat([torch.ones(1), (errors / 8).log10().clamp(-2, 2)])
    return hints


def without(hints: Tensor, *parts: slice) -> Tensor:
    fewer = hints.clone()
    for part in parts:
        fewer[..., part] = 0
    return fewer
