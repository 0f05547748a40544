"""Real HEVC, H.264 and AV1."""

import os
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from typing import Literal, cast

import av
import numpy as np
import torch
from av.video.plane import VideoPlane
from torch import Tensor

from .yuv import Planes, to_depth

Codec = Literal["hevc", "h264", "av1"]
ENCODERS: dict[Codec, str] = {"hevc": "libx265", "h264": "libx264", "av1": "libsvtav1"}
DECODERS: dict[Codec, str] = {"hevc": "hevc", "h264": "h264", "av1": "libdav1d"}
AV1_PRESETS = {"veryfast": "10", "medium": "8", "slow": "6"}
QUIET = "log-level=none:info=0:frame-threads=1:pools=none"


def _x265(parameters: str) -> dict[str, str]:
    return {"preset": "veryfast", "x265-params": f"{parameters}:{QUIET}"}


def _round_trip(frames: list[av.VideoFrame], codec: Codec, options: dict[str, str]) -> tuple[list[av.VideoFrame], int]:
    encoder = cast(av.VideoCodecContext, av.CodecContext.create(ENCODERS[codec], "w"))
    encoder.width, encoder.height, encoder.pix_fmt = frames[0].width, frames[0].height, frames[0].format.name
    encoder.time_base = Fraction(1, 30)
    encoder.options = options
    # Run as root, SVT-AV1 gives the thread that opens it real-time priority for good, which starves other programs.
    with ThreadPoolExecutor(1) as spare:
        spare.submit(encoder.open).result()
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


def through_x264(planes: Planes, crf: int) -> tuple[Planes, int]:
    """With ffmpeg's default settings, as most small videos are made."""
    return _code_planes(planes, "h264", {"crf": str(crf), "threads": "1"})


def through_crf(
    planes: Planes, codec: Codec, crf: int, tune_psnr: bool, preset: str = "medium", depth: int = 8
) -> Planes:
    """`crf` and `preset` are those of x264 and x265, and are translated for SVT-AV1."""
    if codec == "av1":
        # It has no option that keeps it quiet.
        os.environ.setdefault("SVT_LOG", "1")
        stretched = min(63, max(1, round(1.75 * crf - 10)))
        options = {"preset": AV1_PRESETS[preset], "crf": str(stretched), "svtav1-params": f"lp=1:tune={int(tune_psnr)}"}
    else:
        options = {"preset": preset, "crf": str(crf), "threads": "1"}
        options |= {"x265-params": QUIET} if codec == "hevc" else {}
        options |= {"tune": "psnr"} if tune_psnr else {}
    return _code_planes(planes, codec, options, depth)[0]


def _code_planes(planes: Planes, codec: Codec, options: dict[str, str], depth: int = 8) -> tuple[Planes, int]:
    """The planes are in 8-bit levels at any `depth`, so 10 bits come back as quarters."""
    steps = 2 ** (depth - 8)
    layout, kind = ("yuv420p", np.uint8) if depth == 8 else (f"yuv420p{depth}le", np.uint16)
    luma, chroma = ((steps * to_depth(plane, depth)).cpu().numpy().astype(kind) for plane in planes)
    sent = [av.VideoFrame(luma.shape[3], luma.shape[2], layout) for _ in luma]
    for frame, y, uv in zip(sent, luma, chroma, strict=True):
        for plane, samples in zip(frame.planes, (*y, *uv), strict=True):
            _samples(plane, kind)[:] = samples
    frames, size = _round_trip(sent, codec, options)
    for frame, y, uv in zip(frames, luma, chroma, strict=True):
        for plane, samples in zip(frame.planes, (*y, *uv), strict=True):
            samples[:] = _samples(plane, kind)
    return Planes(*(torch.from_numpy(plane).to(planes.luma) / steps for plane in (luma, chroma))), size


def _samples(plane: VideoPlane, kind: type[np.unsignedinteger]) -> np.ndarray:
    """A view of the plane's memory, without the padding of its rows."""
    return np.frombuffer(memoryview(plane), kind).reshape(plane.height, -1)[:, : plane.width]


def through_low_delay_x265(rgb: Tensor, crf: int, key_interval: int) -> Tensor:
    """As SelfC's authors train: 4:4:4, and no look-ahead."""
    pictures = (255 * rgb).round().byte().permute(0, 2, 3, 1).contiguous().cpu().numpy()
    sent = [av.VideoFrame.from_ndarray(picture, "rgb24").reformat(format="yuv444p") for picture in pictures]
    frames, _ = _round_trip(sent, "hevc", _x265(f"crf={crf}:keyint={key_interval}") | {"tune": "zerolatency"})
    received = torch.from_numpy(np.stack([frame.to_ndarray(format="rgb24") for frame in frames]))
    return received.permute(0, 3, 1, 2).to(rgb) / 255
