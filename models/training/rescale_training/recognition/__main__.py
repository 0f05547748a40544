"""`python -m rescale_training.recognition`: scores runs of selfc-recognition beside bicubic."""

import argparse
import sys
from pathlib import Path

from ..errors import InputError
from ..footage import find_footage
from .scores import load_methods, score
from .table import as_tables


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m rescale_training.recognition", description=__doc__)
    parser.add_argument("runs", type=Path, nargs="+", help="the runs' folders, in the order of the table")
    parser.add_argument("--data", type=Path, nargs="+", required=True, help="videos that no run trained on, or folders")
    parser.add_argument("--clips", type=int, default=8, help="from each video (default 8)")
    parser.add_argument("--labels", help="a CSV file of names and classes, in place of the first run's answers")
    arguments = parser.parse_args()
    if arguments.clips < 1:
        parser.error("--clips must be 1 or more")
    try:
        files = find_footage(arguments.data)
        objective, methods = load_methods(arguments.runs, arguments.labels)
        print(as_tables(score(objective, methods, files, arguments.clips), bool(objective.loss.labels)))
    except InputError as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    main()
