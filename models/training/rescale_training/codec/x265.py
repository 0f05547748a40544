"""Real HEVC, with the settings that the studio uses by default."""

from fractions import Fraction

import av
import numpy as np
import torch

from .yuv import Planes


def through_x265(planes: Planes, qp: int) -> tuple[Planes, int]:
    """The planes as a decoder gives them back, and the stream's bytes."""
    count, _, height, width = planes.luma.shape
    encoder = av.VideoCodecContext.create("libx265", "w")
    encoder.width, encoder.height, encoder.pix_fmt, encoder.time_base = width, height, "yuv420p", Fraction(1, 30)
    parameters = f"qp={qp}:log-level=none:info=0:frame-threads=1:pools=none"
    encoder.options = {"preset": "veryfast", "x265-params": parameters}
    samples = torch.cat([plane.flatten(1) for plane in planes], 1).round().clamp(0, 255).byte().cpu()
    packets = []
    for index, picture in enumerate(samples.view(count, -1, width).numpy()):
        frame = av.VideoFrame.from_ndarray(picture, "yuv420p")
        frame.pts = index
        packets += encoder.encode(frame)
    packets += encoder.encode(None)

    decoder = av.VideoCodecContext.create("hevc", "r")
    decoder.thread_count = 1
    frames = [frame.to_ndarray() for packet in [*packets, None] for frame in decoder.decode(packet)]
    luma, chroma = torch.from_numpy(np.stack(frames)).flatten(1).to(planes.luma).split(height * width, 1)
    decoded = Planes(luma.reshape(planes.luma.shape), chroma.reshape(planes.chroma.shape))
    return decoded, sum(packet.size for packet in packets)
