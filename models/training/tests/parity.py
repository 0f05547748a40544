"""The parity fixtures: what the authors' networks compute when their weights are filled by a rule."""

import json
import os
import re
import sys
import zlib
from pathlib import Path

import numpy as np
import torch
from safetensors.torch import load_file
from torch.nn import functional

from rescale_training.convert import convert

GAINS = {
    r"\.[FGH]\.conv5\.": 0.25,
    r"bottleneck_block|residual_block|y_ext|\.proj1\.": 0.5,
    r"\.proj[23]\.": 8,
    r"^stp_net\.": 1.2,
    "": 1,
}


def folder():
    return Path(os.environ["RESCALE_SHARED"]) / "papers/parity"


def uniform(name, shape):
    word = np.uint32(zlib.crc32(name.encode())) + np.arange(np.prod(shape), dtype=np.uint32) * np.uint32(0x9E3779B9)
    for shift, factor in (16, 0x85EBCA6B), (13, 0xC2B2AE35), (16, 1):
        word = (word ^ (word >> shift)) * np.uint32(factor)
    return torch.from_numpy((word >> 8) / 2**23 - 1).reshape(shape)


def filled(key, shape):
    values = uniform(key, shape)
    if len(shape) == 1:
        centre, spread = (
            (0, 0.05) if key.endswith((".bias", ".running_mean")) else (0.25, 0.1) if shape == [1] else (1, 0.25)
        )
        return (centre + spread * values).float()
    gain = next(gain for pattern, gain in GAINS.items() if re.search(pattern, key))
    return (gain * (3 / values[0].numel()) ** 0.5 * values).float()


def authors_tensors(name):
    rows = (line.split("\t") for line in (folder() / f"{name}.keys.tsv").read_text().splitlines()[1:])
    return {key: filled(key, [int(size) for size in shape.split("x")]) for key, shape in rows}


def expected(name):
    return load_file(folder() / f"{name}.safetensors")


def as_rgba(frames):
    levels = functional.pad(frames.clamp(0, 1) * 255, (0, 0, 0, 0, 0, 1), value=255).round().int()
    return {"height": frames.shape[2], "width": frames.shape[3], "frames": levels.movedim(1, -1).flatten(1).tolist()}


if __name__ == "__main__":
    # For the runtimes' tests: writes a fixture's package, and prints its pictures.
    name, package = sys.argv[1], Path(sys.argv[2])
    torch.save(authors_tensors(name), package.with_suffix(".pth"))
    convert(Path(__file__).parents[1] / f"configs/paper/{name}.toml", package.with_suffix(".pth"), package)
    print(
        json.dumps(
            {key: as_rgba(expected(name)[key]) for key in ("hr", "lr", "lr_q", "restored") if key in expected(name)}
        )
    )
