"""Reads folders of videos and images into memory, once."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import av
import numpy as np
import torch
from av.video.reformatter import Interpolation
from torch import Tensor

from .errors import InputError

IMAGE_SUFFIXES = {".bmp", ".jpeg", ".jpg", ".png", ".tif", ".tiff", ".webp"}
VIDEO_SUFFIXES = {
    *(".3gp", ".avi", ".flv", ".gif", ".ivf", ".m2ts", ".m4v", ".mkv", ".mov", ".mp4"),
    *(".mpeg", ".mpg", ".mts", ".mxf", ".ogv", ".ts", ".vob", ".webm", ".wmv", ".y4m"),
}
# Without the last two, swscale takes a fast path that is off by a level or more.
EXACT_CONVERSION = Interpolation.BICUBIC | Interpolation.ACCURATE_RND | Interpolation.FULL_CHR_H_INT


@dataclass(frozen=True)
class Footage:
    """A video, or an image as one frame: `[frames, height, width, 3]`, 8-bit RGB."""

    path: Path
    frames: Tensor

    @property
    def label(self) -> str:
        """With its folder, since two folders may hold cuts of one video."""
        return f"{self.path.parent.name}/{self.path.name}"


def to_rgb_array(frame: av.VideoFrame) -> np.ndarray:
    return frame.reformat(format="rgb24", interpolation=EXACT_CONVERSION).to_ndarray()


def read_footage(path: Path, max_frames: int) -> Footage:
    try:
        with av.open(str(path.resolve())) as container:
            if not container.streams.video:
                raise InputError(f"{path} holds no picture")
            frames = [to_rgb_array(frame) for frame in islice(container.decode(video=0), max_frames)]
    except av.FFmpegError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error
    if not frames:
        raise InputError(f"{path} holds no picture")
    return Footage(path, torch.from_numpy(np.stack(frames)))


def find_footage(places: Iterable[Path]) -> list[Path]:
    """The videos and images that `places` names, or holds at any depth."""
    found: list[Path] = []
    for place in places:
        if not place.exists():
            raise InputError(f"{place} does not exist")
        files = sorted(place.rglob("*")) if place.is_dir() else [place]
        media = [file for file in files if file.suffix.lower() in IMAGE_SUFFIXES | VIDEO_SUFFIXES and file.is_file()]
        if not media:
            raise InputError(f"{place} holds no video or image")
        found += media
    return found
