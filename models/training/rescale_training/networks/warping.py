"""Reading a picture at other places. Each operation is one ONNX node, and one WGSL kernel."""

import torch
from torch import Tensor
from torch.nn import functional

from .haar import ONNX_DOMAIN


def onnx_function(name: str, inputs: list[Tensor], shape: list[int]) -> Tensor:
    result: Tensor = torch.onnx.ops.symbolic(
        f"{ONNX_DOMAIN}::{name}", inputs, dtype=inputs[0].dtype, shape=shape, version=1
    )
    return result


def halve(picture: Tensor) -> Tensor:
    """The mean of each 2 x 2 block."""
    frames, channels, height, width = picture.shape
    if torch.onnx.is_in_onnx_export():
        return onnx_function("Halve", [picture], [frames, channels, height // 2, width // 2])
    return functional.avg_pool2d(picture, 2)


def enlarge(picture: Tensor) -> Tensor:
    """Bilinear, to twice the size."""
    frames, channels, height, width = picture.shape
    if torch.onnx.is_in_onnx_export():
        return onnx_function("Enlarge", [picture], [frames, channels, 2 * height, 2 * width])
    return functional.interpolate(picture, scale_factor=2, mode="bilinear")


def warp(picture: Tensor, flow: Tensor) -> Tensor:
    """Backward and bicubic: each pixel is read from its own place plus `flow`, (x, y) in pixels. Edges repeat."""
    if torch.onnx.is_in_onnx_export():
        return onnx_function("Warp", [picture, flow], list(picture.shape))
    height, width = picture.shape[2:]

    def normalised(offsets: Tensor, places: Tensor, size: int) -> Tensor:
        return ((offsets + places.to(offsets)).clamp(0, size - 1) + 0.5) * (2 / size) - 1

    columns = normalised(flow[:, 0], torch.arange(width), width)
    rows = normalised(flow[:, 1], torch.arange(height)[:, None], height)
    grid = torch.stack([columns, rows], 3)
    return functional.grid_sample(picture.contiguous(), grid, "bicubic", "border", align_corners=False)
