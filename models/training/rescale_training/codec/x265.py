"""Real HEVC."""

from fractions import Fraction

import av
import numpy as np
import torch
from torch import Tensor

from .yuv import Planes

QUIET = "log-level=none:info=0:frame-threads=1:pools=none"


def _round_trip(frames: list[av.VideoFrame], parameters: str, **options: str) -> tuple[list[av.VideoFrame], int]:
    encoder = av.VideoCodecContext.create("libx265", "w")
    encoder.width, encoder.height, encoder.pix_fmt = frames[0].width, frames[0].height, frames[0].format.name
    encoder.time_base = Fraction(1, 30)
    encoder.options = {"preset": "veryfast", "x265-params": f"{parameters}:{QUIET}", **options}
    packets = []
    for index, frame in enumerate(frames):
        frame.pts = index
        packets += encoder.encode(frame)
    packets += encoder.encode(None)

    decoder = av.VideoCodecContext.create("hevc", "r")
    decoder.thread_count = 1
    decoded = [frame for packet in [*packets, None] for frame in decoder.decode(packet)]
    return decoded, sum(packet.size for packet in packets)


def through_x265(planes: Planes, qp: int) -> tuple[Planes, int]:
    """With the studio's default settings: the planes as a decoder gives them back, and the stream's bytes."""
    count, _, height, width = planes.luma.shape
    samples = torch.cat([plane.flatten(1) for plane in planes], 1).round().clamp(0, 255).byte().cpu()
    sent = [av.VideoFrame.from_ndarray(picture, "yuv420p") for picture in samples.view(count, -1, width).numpy()]
    frames, size = _round_trip(sent, f"qp={qp}")
    received = torch.from_numpy(np.stack([frame.to_ndarray() for frame in frames]))
    luma, chroma = received.flatten(1).to(planes.luma).split(height * width, 1)
    return Planes(luma.reshape(planes.luma.shape), chroma.reshape(planes.chroma.shape)), size


def through_low_delay_x265(rgb: Tensor, crf: int, key_interval: int) -> Tensor:
    """As SelfC's authors train: 4:4:4, and no look-ahead."""
    pictures = (255 * rgb).round().byte().permute(0, 2, 3, 1).contiguous().cpu().numpy()
    sent = [av.VideoFrame.from_ndarray(picture, "rgb24").reformat(format="yuv444p") for picture in pictures]
    frames, _ = _round_trip(sent, f"crf={crf}:keyint={key_interval}", tune="zerolatency")
    received = torch.from_numpy(np.stack([frame.to_ndarray(format="rgb24") for frame in frames]))
    return received.permute(0, 3, 1, 2).to(rgb) / 255
