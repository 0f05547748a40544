"""One clip's row for a model that drops frames: PSNR-RGB, beside dropping them and running ffmpeg's minterpolate."""

from fractions import Fraction

import av
import numpy as np
import torch
from torch import Tensor

from ..codec.yuv import Planes, to_planes, to_rgb
from ..pictures import psnr, to_8_bits
from .curve import Row, rate_curve
from .package import Package

QPS = 22, 27, 32, 37
LOOK_AHEAD = 2


def minterpolate(planes: Planes) -> Tensor:
    """RGB at twice the rate."""
    count, _, height, width = planes.luma.shape
    samples = torch.cat([plane.flatten(1) for plane in planes], 1).round().clamp(0, 255).byte()
    graph = av.filter.Graph()
    source = graph.add_buffer(width=width, height=height, format=av.VideoFormat("yuv420p"), time_base=Fraction(1))
    graph.link_nodes(source, graph.add("minterpolate", "fps=2:mc_mode=aobmc:vsbmc=1"), graph.add("buffersink"))
    graph.configure()
    for time in range(count + LOOK_AHEAD):
        frame = av.VideoFrame.from_ndarray(samples[min(time, count - 1)].view(-1, width).numpy(), "yuv420p")
        frame.pts = time
        graph.push(frame)
    graph.push(None)
    made = torch.from_numpy(np.stack([graph.vpull().to_ndarray() for _ in range(2 * count)]))
    luma, chroma = made.flatten(1).float().split(height * width, 1)
    return to_rgb(Planes(luma.view(-1, 1, height, width), chroma.reshape(-1, 2, height // 2, width // 2)))


def in_time(model: Package, source: Tensor) -> Row:
    def quality(restored: Tensor) -> Tensor:
        return psnr(*(frames[: len(source), :, 1:-1, 1:-1] for frames in (to_8_bits(restored), source)))

    kept = source[::2]
    small, planes = model.run("down", source)[: len(kept)], to_planes(kept)
    restored = quality(model.run("up", small))
    lossless = {
        "kept": restored[::2],
        "between": restored[1::2],
        "minterpolate's": quality(minterpolate(planes))[1::2],
        "small RGB": psnr(small, kept),
    }
    _, plain = rate_curve((17, *QPS, 42), lambda _: planes, lambda decoded, _: quality(minterpolate(decoded)))
    rates, ours = rate_curve(
        QPS,
        lambda qp: to_planes(model.run("down", source, qp)[: len(kept)]),
        lambda decoded, qp: quality(model.run("up", to_8_bits(to_rgb(decoded)), qp)),
    )
    gains = {f"gain {qp}": float(ours(rate) - plain(rate)) for qp, rate in rates.items()}
    return {name: values.mean().item() for name, values in lossless.items()} | gains
