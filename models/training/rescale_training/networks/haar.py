"""Two levels of the Haar transform on all bands: each 4 x 4 block becomes its mean and 15 bands of detail."""

import torch
from torch import Tensor

BLOCK = 4
COLOURS = 3
DETAIL_CHANNELS = COLOURS * (BLOCK * BLOCK - 1)
ONNX_DOMAIN = "rescale"

PATTERNS = torch.tensor([[1.0, 1, 1, 1], [1, -1, 1, -1], [1, 1, -1, -1], [1, -1, -1, 1]])

BASIS = torch.einsum("ay,bx,kc->abkyxc", PATTERNS, PATTERNS, torch.eye(COLOURS)).reshape(48, 48)
"""Rows are (vertical pattern, horizontal pattern, colour), and columns a block's (row, column, colour)."""


def haar(picture: Tensor) -> tuple[Tensor, Tensor]:
    frames, _, height, width = picture.shape
    rows, columns = height // BLOCK, width // BLOCK
    if torch.onnx.is_in_onnx_export():
        low, high = torch.onnx.ops.symbolic_multi_out(
            f"{ONNX_DOMAIN}::Haar4",
            [picture],
            dtypes=[picture.dtype] * 2,
            shapes=[[frames, channels, rows, columns] for channels in (COLOURS, DETAIL_CHANNELS)],
            version=1,
        )
        return low, high
    blocks = picture.reshape(frames, COLOURS, rows, BLOCK, columns, BLOCK).permute(0, 2, 4, 3, 5, 1).flatten(3)
    bands = (blocks @ BASIS.to(picture).T / BLOCK**2).permute(0, 3, 1, 2)
    return bands[:, :COLOURS], bands[:, COLOURS:]


def inverse_haar(low: Tensor, high: Tensor) -> Tensor:
    frames, _, rows, columns = low.shape
    shape = [frames, COLOURS, rows * BLOCK, columns * BLOCK]
    if torch.onnx.is_in_onnx_export():
        picture: Tensor = torch.onnx.ops.symbolic(
            f"{ONNX_DOMAIN}::InverseHaar4", [low, high], dtype=low.dtype, shape=shape, version=1
        )
        return picture
    blocks = torch.cat([low, high], 1).permute(0, 2, 3, 1) @ BASIS.to(low)
    return blocks.reshape(frames, rows, columns, BLOCK, BLOCK, COLOURS).permute(0, 5, 1, 3, 2, 4).reshape(shape)
