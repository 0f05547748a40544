"""Layers that work on square cells of pixels, folded into channels: wide and far-seeing at a low cost a pixel."""

import torch
from torch import Tensor, nn
from torch.nn import functional

from ..codec.yuv import TO_RGB, TO_YUV
from .layers import OUTPUT_GAIN, Block, Conv, PictureAndEdges, SubNetwork

MIDDLE_QP = 32
QP_SPREAD = 8


def fold(picture: Tensor, side: int) -> Tensor:
    """ONNX's SpaceToDepth: channels are (row, column, colour)."""
    if side == 1:
        return picture
    count, channels, height, width = picture.shape
    shape = [count, side * side * channels, height // side, width // side]
    if torch.onnx.is_in_onnx_export():
        return _onnx_node("SpaceToDepth", picture, shape, blocksize=side)
    cells = picture.reshape(count, channels, shape[2], side, shape[3], side).permute(0, 2, 4, 3, 5, 1)
    return cells.flatten(3).permute(0, 3, 1, 2)


def unfold(cells: Tensor, side: int) -> Tensor:
    if side == 1:
        return cells
    count, channels, rows, columns = cells.shape
    shape = [count, channels // side**2, rows * side, columns * side]
    if torch.onnx.is_in_onnx_export():
        return _onnx_node("DepthToSpace", cells, shape, blocksize=side)
    return cells.reshape(count, side, side, shape[1], rows, columns).permute(0, 3, 4, 1, 5, 2).reshape(shape)


def _onnx_node(name: str, tensor: Tensor, shape: list[int], blocksize: int) -> Tensor:
    result: Tensor = torch.onnx.ops.symbolic(name, [tensor], {"blocksize": blocksize}, dtype=tensor.dtype, shape=shape)
    return result


class Matrix(nn.Module):
    """A fixed mix of channels, as a 1 x 1 convolution."""

    weight: Tensor
    bias: Tensor

    def __init__(self, matrix: Tensor, offset: float = 0) -> None:
        super().__init__()
        self.register_buffer("weight", matrix[..., None, None].contiguous(), persistent=False)
        self.register_buffer("bias", torch.full((len(matrix),), float(offset)), persistent=False)

    def forward(self, features: Tensor) -> Tensor:
        return functional.conv2d(features, self.weight, self.bias)


def rgb_to_yuv(side: int) -> Tensor:
    """From a cell's RGB to its luma and its halved chroma. The codec keeps no more, and fewer channels learn sooner."""
    step = min(2, side)
    along_axis = torch.eye(side // step).repeat_interleave(step, 1) / step
    luma, chroma = (TO_YUV / 219).split([1, 2])
    return torch.cat([torch.kron(torch.eye(side**2), luma), torch.kron(torch.kron(along_axis, along_axis), chroma)])


def yuv_to_rgb(side: int) -> Tensor:
    step = min(2, side)
    along_axis = torch.eye(side // step).repeat_interleave(step, 1)
    luma, chroma = (TO_RGB.T * 219).contiguous().split([1, 2])
    return torch.cat([torch.kron(torch.eye(side**2), luma), torch.kron(torch.kron(along_axis, along_axis), chroma)]).T


def interpolation(side: int) -> Tensor:
    """3 x 3 kernels from a pixel's RGB to that of the cell that it covers, by a parabola along each axis."""
    offsets = (torch.arange(side) + 0.5) / side - 0.5
    taps = torch.stack([offsets * (offsets - 1) / 2, 1 - offsets**2, offsets * (offsets + 1) / 2], 1)
    return torch.einsum("ay,bx->abyx", taps, taps).flatten(0, 1)


class FoldedEdges(nn.Module):
    """For each cell of a picture, its edges in luma and chroma, and its mean colour."""

    def __init__(self, side: int) -> None:
        super().__init__()
        self.side = side
        self.edges = PictureAndEdges()
        colours, edges = torch.eye(PictureAndEdges.channels).chunk(2)
        mean = torch.kron(torch.full((1, side**2), 1 / side**2), colours)
        self.mix = Matrix(torch.cat([mean, rgb_to_yuv(side) @ torch.kron(torch.eye(side**2), edges)]))
        self.channels = len(self.mix.weight)

    def forward(self, picture: Tensor) -> Tensor:
        cells: Tensor = self.mix(fold(self.edges(picture), self.side))
        return cells


class QpNetwork(nn.Module):
    """A sub-network that is told the QP, and gives a change to the RGB of cells of `side` pixels. It starts at zero."""

    def __init__(self, first: Conv, blocks: int, side: int, frames: int, cell: int) -> None:
        super().__init__()
        width = first.out_channels
        self.cell = cell
        self.centre = Matrix(torch.eye(1, cell**2) / QP_SPREAD, -MIDDLE_QP / QP_SPREAD)
        self.level = Conv(1, width, 1, gain=0.3)
        self.to_rgb = Matrix(yuv_to_rgb(side))
        last = Conv(width, self.to_rgb.weight.shape[1], 3, OUTPUT_GAIN, zero=True)
        self.body = SubNetwork(first, *(Block(width, frames) for _ in range(blocks)), last)

    def forward(self, cells: Tensor, qp: Tensor) -> Tensor:
        change: Tensor = self.to_rgb(self.body(cells, self.level(self.centre(fold(qp, self.cell)))))
        return change
