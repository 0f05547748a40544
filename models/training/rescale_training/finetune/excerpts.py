"""Reads clips of any number, length and size into bounded memory, as short excerpts from all over them."""

import math
import random
import sys
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

import av
import numpy as np
import torch

from ..errors import InputError
from ..footage import VIDEO_SUFFIXES, Footage, find_footage, to_rgb_array

FRAMES = 24
EXCERPTS = 64
"""In all, though each file gives at least one."""
MAX_FILES = 256
MAX_PIXELS = 2**29
"""In all frames together: 1.6 GB."""
SMALLEST_SIDE = 32
SEEK_SECONDS = 10
"""A shorter gap is decoded, since a seek would likely land before its start."""


def read_excerpts(places: list[Path], frames: int, side: int) -> list[Footage]:
    """Each is a still or has `frames` at least, and is at least `side` pixels high and wide."""
    files = find_footage(places)
    videos = [file for file in files if file.suffix.lower() in VIDEO_SUFFIXES]
    images = [file for file in files if file.suffix.lower() not in VIDEO_SUFFIXES]
    excerpts = _read_files(videos, frames, side)
    if excerpts and images:
        # Beside clips they are mostly thumbnails and covers.
        print(f"skipping {len(images)} image(s), since there are videos", file=sys.stderr)
    excerpts = excerpts or _read_files(images, frames, side)
    if not excerpts:
        raise InputError(f"no video or image in {', '.join(map(str, places))} can be used")
    return excerpts


def _read_files(files: list[Path], frames: int, side: int) -> list[Footage]:
    if len(files) > MAX_FILES:
        print(f"taking {MAX_FILES} of the {len(files)} files", file=sys.stderr)
        files = random.Random(0).sample(files, MAX_FILES)
    excerpts = []
    for file in files:
        runs: list[np.ndarray] = []
        try:
            for run in _runs(file, max(frames, FRAMES), max(1, EXCERPTS // len(files)), MAX_PIXELS // len(files)):
                if len(run) >= frames or not runs:
                    runs.append(run)
        except (av.FFmpegError, InputError) as error:
            cause = error.strerror if isinstance(error, av.FFmpegError) else error
            print(f"skipping {'the rest of ' if runs else ''}{file}: {cause}", file=sys.stderr)
        excerpts += [Footage(file, torch.from_numpy(_mirrored(run, frames, side))) for run in runs]
    return excerpts


def _runs(file: Path, length: int, most: int, pixels: int) -> Iterator[np.ndarray]:
    """Runs of consecutive frames, evenly spaced, that hold no more than `pixels` together."""
    with av.open(str(file.resolve()), metadata_errors="ignore") as container:
        if not container.streams.video:
            raise InputError("it holds no picture")
        stream = container.streams.video[0]
        seconds, start = ((value or 0) / av.time_base for value in (container.duration, container.start_time))
        count = min(most, math.ceil(seconds * (stream.guessed_rate or 30) / length)) or most
        decoded = container.decode(stream)
        for place in range(count):
            due = start + place * seconds / count if place else -math.inf
            if place and seconds / count > SEEK_SECONDS:
                container.seek(int(due * av.time_base))
                decoded = container.decode(stream)
            frames = islice((frame for frame in decoded if frame.time is None or frame.time >= due), length)
            if run := _cropped(frames, pixels // count // length, random.Random(f"{file.name}/{place}")):
                yield np.stack(run)
            elif not place:
                raise InputError("it holds no picture")


def _cropped(frames: Iterator[av.VideoFrame], pixels: int, rng: random.Random) -> list[np.ndarray]:
    """Never resized, since a model must learn the detail that it will meet. A change of size ends the run."""
    run: list[np.ndarray] = []
    for frame in frames:
        if not run:
            size = frame.width, frame.height
            if min(size) < SMALLEST_SIDE:
                raise InputError(f"it is {frame.width}x{frame.height}, less than {SMALLEST_SIDE} pixels a side")
            height = min(frame.height, math.isqrt(pixels))
            width = min(frame.width, pixels // height)
            top, left = rng.randint(0, frame.height - height), rng.randint(0, frame.width - width)
        elif (frame.width, frame.height) != size:
            break
        run.append(to_rgb_array(frame)[top : top + height, left : left + width].copy())
    return run


def _mirrored(run: np.ndarray, frames: int, side: int) -> np.ndarray:
    """A short clip plays back and forth, and a small one is set beside its mirror images. A still stays one."""
    wanted = frames if len(run) > 1 else 1, side, side, 3
    return np.pad(run, [(0, max(0, least - own)) for least, own in zip(wanted, run.shape, strict=True)], "reflect")
