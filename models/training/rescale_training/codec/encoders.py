"""Real HEVC, H.264 and AV1."""

import os
from fractions import Fraction
from typing import Literal, cast

import av
import numpy as np
import torch
from torch import Tensor

from .yuv import Planes

Codec = Literal["hevc", "h264", "av1"]
ENCODERS: dict[Codec, str] = {"hevc": "libx265", "h264": "libx264", "av1": "libsvtav1"}
DECODERS: dict[Codec, str] = {"hevc": "hevc", "h264": "h264", "av1": "libdav1d"}
QUIET = "log-level=none:info=0:frame-threads=1:pools=none"


def _x265(parameters: str) -> dict[str, str]:
    return {"preset": "veryfast", "x265-params": f"{parameters}:{QUIET}"}


def _round_trip(frames: list[av.VideoFrame], codec: Codec, options: dict[str, str]) -> tuple[list[av.VideoFrame], int]:
    encoder = cast(av.VideoCodecContext, av.CodecContext.create(ENCODERS[codec], "w"))
    encoder.width, encoder.height, encoder.pix_fmt = frames[0].width, frames[0].height, frames[0].format.name
    encoder.time_base = Fraction(1, 30)
    encoder.options = options
    packets = []
    for index, frame in enumerate(frames):
        frame.pts = index
        packets += encoder.encode(frame)
    packets += encoder.encode(None)

    decoder = cast(av.VideoCodecContext, av.CodecContext.create(DECODERS[codec], "r"))
    decoder.thread_count = 1
    decoded = [frame for packet in [*packets, None] for frame in decoder.decode(packet)]
    return decoded, sum(packet.size for packet in packets)


def through_x265(planes: Planes, qp: int) -> tuple[Planes, int]:
    """With the studio's default settings: the planes as a decoder gives them back, and the stream's bytes."""
    return _code_planes(planes, "hevc", _x265(f"qp={qp}"))


def through_x264(planes: Planes, crf: int) -> Planes:
    """With ffmpeg's default settings, as most small videos are made."""
    return _code_planes(planes, "h264", {"crf": str(crf), "threads": "1"})[0]


def through_crf(planes: Planes, codec: Codec, crf: int, tune_psnr: bool) -> Planes:
    """At a middling preset. `crf` is on the scale of x264 and x265, and is stretched to SVT-AV1's."""
    if codec == "av1":
        # It has no option that keeps it quiet.
        os.environ.setdefault("SVT_LOG", "1")
        stretched = min(63, max(1, round(1.75 * crf - 10)))
        options = {"preset": "8", "crf": str(stretched), "svtav1-params": f"lp=1:tune={int(tune_psnr)}"}
    else:
        options = {"preset": "medium", "crf": str(crf), "threads": "1"}
        options |= {"x265-params": QUIET} if codec == "hevc" else {}
        options |= {"tune": "psnr"} if tune_psnr else {}
    return _code_planes(planes, codec, options)[0]


def _code_planes(planes: Planes, codec: Codec, options: dict[str, str]) -> tuple[Planes, int]:
    count, _, height, width = planes.luma.shape
    samples = torch.cat([plane.flatten(1) for plane in planes], 1).round().clamp(0, 255).byte().cpu()
    sent = [av.VideoFrame.from_ndarray(picture, "yuv420p") for picture in samples.view(count, -1, width).numpy()]
    frames, size = _round_trip(sent, codec, options)
    received = torch.from_numpy(np.stack([frame.to_ndarray() for frame in frames]))
    luma, chroma = received.flatten(1).to(planes.luma).split(height * width, 1)
    return Planes(luma.reshape(planes.luma.shape), chroma.reshape(planes.chroma.shape)), size


def through_low_delay_x265(rgb: Tensor, crf: int, key_interval: int) -> Tensor:
    """As SelfC's authors train: 4:4:4, and no look-ahead."""
    pictures = (255 * rgb).round().byte().permute(0, 2, 3, 1).contiguous().cpu().numpy()
    sent = [av.VideoFrame.from_ndarray(picture, "rgb24").reformat(format="yuv444p") for picture in pictures]
    frames, _ = _round_trip(sent, "hevc", _x265(f"crf={crf}:keyint={key_interval}") | {"tune": "zerolatency"})
    received = torch.from_numpy(np.stack([frame.to_ndarray(format="rgb24") for frame in frames]))
    return received.permute(0, 3, 1, 2).to(rgb) / 255
