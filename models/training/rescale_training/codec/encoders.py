"""Real HEVC and H.264."""

from fractions import Fraction
from typing import Literal

import av
import numpy as np
import torch
from torch import Tensor

from .yuv import Planes

Codec = Literal["hevc", "h264"]
ENCODERS: dict[Codec, Literal["libx265", "libx264"]] = {"hevc": "libx265", "h264": "libx264"}
QUIET = "log-level=none:info=0:frame-threads=1:pools=none"


def _x265(parameters: str) -> dict[str, str]:
    return {"preset": "veryfast", "x265-params": f"{parameters}:{QUIET}"}


def _round_trip(frames: list[av.VideoFrame], codec: Codec, options: dict[str, str]) -> tuple[list[av.VideoFrame], int]:
    encoder = av.VideoCodecContext.create(ENCODERS[codec], "w")
    encoder.width, encoder.height, encoder.pix_fmt = frames[0].width, frames[0].height, frames[0].format.name
    encoder.time_base = Fraction(1, 30)
    encoder.options = options
    packets = []
    for index, frame in enumerate(frames):
        frame.pts = index
        packets += encoder.encode(frame)
    packets += encoder.encode(None)

    decoder = av.VideoCodecContext.create(codec, "r")
    decoder.thread_count = 1
    decoded = [frame for packet in [*packets, None] for frame in decoder.decode(packet)]
    return decoded, sum(packet.size for packet in packets)


def through_x265(planes: Planes, qp: int) -> tuple[Planes, int]:
    """With the studio's default settings: the planes as a decoder gives them back, and the stream's bytes."""
    return _code_planes(planes, "hevc", _x265(f"qp={qp}"))


def through_x264(planes: Planes, crf: int) -> Planes:
    """With ffmpeg's default settings, as most small videos are made."""
    return _code_planes(planes, "h264", {"crf": str(crf), "threads": "1"})[0]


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
