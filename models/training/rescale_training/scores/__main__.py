"""`python -m rescale_training.scores`: prints a model card's table for a folder of clips."""

import argparse
import sys
from math import lcm
from pathlib import Path
from statistics import fmean

from ..errors import InputError
from ..footage import find_footage, read_footage
from .curve import Row
from .measures import measure
from .package import Package

MAX_FRAMES = 120
MIN_SIDE = 32
MEAN = "(mean)"


def print_row(name: str, cells: list[str]) -> None:
    print(f"| {name} | {' | '.join(cells)} |", flush=True)


def score(folder: Path, clips: Path) -> dict[str, Row]:
    """Prints the rows as they come, in dB, and gives them with their mean."""
    model, rows = Package(folder), dict[str, Row]()
    # The small video's sides must suit the graphs, and 4:2:0 where there is a codec.
    cell = model.manifest.get("cell", 1) if "down" in model.sessions else 1
    unit = model.scale * lcm(cell, 1 if model.lossless else 2)
    for path in find_footage([clips]):
        frames = read_footage(path, MAX_FRAMES).frames.permute(0, 3, 1, 2) / 255
        height, width = (side - side % unit for side in frames.shape[2:])
        if min(height, width) < MIN_SIDE:
            raise InputError(f"{path} is too small to score: each side needs {MIN_SIDE} pixels")
        name = str(path.relative_to(clips)) if clips.is_dir() else path.name
        rows[name] = row = measure(model, frames[..., :height, :width])
        if len(rows) == 1:
            print()
            print_row(model.manifest["id"], [*row])
            print_row("-", ["-"] * len(row))
        print_row(name, [f"{value:.2f}" for value in row.values()])
    mean = {column: fmean(each[column] for each in rows.values()) for column in row}
    print_row(MEAN, [f"{value:.2f}" for value in mean.values()])
    return rows | {MEAN: mean}


def main() -> None:
    description = "Score model packages on a folder of clips, as their cards do."
    parser = argparse.ArgumentParser(prog="python -m rescale_training.scores", description=description)
    parser.add_argument("clips", type=Path, help="a folder of videos")
    parser.add_argument("packages", type=Path, nargs="+", help="folders, such as models/selfc")
    arguments = parser.parse_args()
    try:
        for package in arguments.packages:
            score(package, arguments.clips)
    except InputError as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    main()
