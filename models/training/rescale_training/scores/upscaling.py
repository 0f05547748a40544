"""One clip's row for an upscaler: PSNR-Y on clean small videos, and over Lanczos on compressed ones."""

import torch
from torch import Tensor

from ..codec.encoders import through_x264
from ..codec.yuv import to_planes, to_rgb
from ..networks.blur import Degradation
from ..pictures import bicubic_shrink, enlarge, psnr, psnr_y, to_8_bits
from .curve import Row
from .package import Package

CRF = 28
BLURS = 0.2, 1.0, 2.0, 3.0


def upscaled(model: Package, source: Tensor) -> Row:
    def quality(restored: Tensor) -> float:
        return psnr_y(to_8_bits(restored), source, model.scale).mean().item()

    def over_lanczos(small: Tensor, blur: float = 0) -> float:
        decoded = to_8_bits(to_rgb(through_x264(to_planes(small), CRF)))
        return quality(model.run("up", decoded, CRF, blur)) - quality(enlarge(decoded, model.scale, "lanczos"))

    if not model.manifest.get("blurRange"):
        small = to_8_bits(bicubic_shrink(source, model.scale))
        plain = quality(enlarge(small, model.scale, "bicubic"))
        return {"PSNR-Y": quality(model.run("up", small)), "bicubic": plain, "CRF gain": over_lanczos(small)}

    row, mismatches = Row(), []
    degradation = Degradation(knows_compression=False).eval()
    for blur in BLURS:
        told = Degradation.row_for(torch.full((1, 1, 1, 1), blur))
        small = to_8_bits(torch.cat([degradation(frame, told) for frame in source.split(1)]))
        restored = model.run("up", small, blur=blur, rounded=False)
        row[f"blur {blur:g}"] = quality(restored)
        row[f"inverse {blur:g}"] = quality(torch.cat([degradation.invert(frame, told) for frame in small.split(1)]))
        row[f"CRF gain {blur:g}"] = over_lanczos(small, blur)
        mismatches.append(psnr(torch.cat([degradation(frame, told) for frame in restored.split(1)]), small).min())
    return row | {"consistency": min(mismatches).item()}
