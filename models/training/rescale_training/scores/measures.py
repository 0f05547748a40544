"""One clip's row in a model card, for each kind of model."""

import av
import torch
from torch import Tensor

from ..codec.encoders import through_x265
from ..codec.yuv import Planes, to_planes, to_rgb
from ..pictures import bicubic_shrink, luma, psnr, psnr_y, to_8_bits
from .curve import Row, rate_curve
from .package import Package
from .temporal import in_time
from .upscaling import upscaled

SWING_GROUP = 5


def lossless(model: Package, source: Tensor) -> Row:
    small = model.run("down", source)
    quality = psnr_y(model.run("up", small), source, model.scale)
    small, bicubic = small[: len(source)], to_8_bits(bicubic_shrink(source, model.scale))
    by_frame = {
        "PSNR-Y": quality,
        "swing": torch.cat([(group - group.mean()).abs() for group in quality.split(SWING_GROUP)]),
        "small luma": psnr(luma(small), luma(bicubic)),
        "small RGB": psnr(small, bicubic),
    }
    return {name: values.mean().item() for name, values in by_frame.items()}


def over_plain_encode(model: Package, source: Tensor) -> Row:
    planes = to_planes(source)

    def gain(qp: int) -> float:
        plain = to_8_bits(to_rgb(through_x265(planes, qp)[0]))
        return (psnr_y(model.run("up", plain, qp), source, 1) - psnr_y(plain, source, 1)).mean().item()

    return {f"gain {qp}": gain(qp) for qp in (27, 32, 37, 42)}


def lanczos(planes: Planes, factor: float) -> Planes:
    """ffmpeg's own, on the planes."""

    def scale(plane: Tensor) -> Tensor:
        height, width = (int(side * factor) for side in plane.shape)
        frame = av.VideoFrame.from_ndarray(plane.round().clamp(0, 255).byte().numpy(), "gray")
        return torch.from_numpy(frame.reformat(width, height, interpolation="LANCZOS").to_ndarray()).float()

    return Planes(*(torch.stack([*map(scale, field.flatten(0, 1))]).unflatten(0, field.shape[:2]) for field in planes))


def at_equal_bytes(model: Package, source: Tensor) -> Row:
    """Gains over both baselines, at the bytes of the model's QPs. NaN where a baseline's curve does not reach."""

    def quality(restored: Tensor) -> Tensor:
        return psnr_y(to_8_bits(restored), source, model.scale)

    planes = to_planes(source)
    shrunk = lanczos(planes, 1 / model.scale)
    full_rates, full = rate_curve(
        (22, 27, 32, 37, 42, 47, 51), lambda _: planes, lambda decoded, _: quality(to_rgb(decoded))
    )
    _, plain = rate_curve(
        range(12, 43, 5), lambda _: shrunk, lambda decoded, _: quality(to_rgb(lanczos(decoded, model.scale)))
    )
    rates, ours = rate_curve(
        (22, 27, 32, 37, 42),
        lambda qp: to_planes(model.run("down", source, qp)[: len(source)]),
        lambda decoded, qp: quality(model.run("up", to_8_bits(to_rgb(decoded)), qp)),
    )
    return {
        f"{name} {qp}": float(ours(rates[qp]) - baseline(rates[qp]))
        for name, baseline in (("Lanczos", plain), ("full size", full))
        for qp in (22, 27, 32, 37)
    } | {"full size at its 42": float(ours(full_rates[42]) - full(full_rates[42]))}


def measure(model: Package, source: Tensor) -> Row:
    if model.manifest["job"] == "upscale":
        return upscaled(model, source)
    if model.stride > 1:
        return in_time(model, source)
    if model.lossless:
        return lossless(model, source)
    return over_plain_encode(model, source) if model.scale == 1 else at_equal_bytes(model, source)
