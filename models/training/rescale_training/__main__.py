"""`python -m rescale_training`: trains a config and exports its package."""

import argparse
from pathlib import Path

from .checkpoint import Checkpoint
from .cluster import join_cluster
from .config import read_config
from .errors import one_line_exits
from .train import train


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m rescale_training", description="Train a model and export it.")
    parser.add_argument("config", type=Path, help="a TOML file, as in models/training/configs")
    parser.add_argument("--data", type=Path, nargs="+", required=True, help="folders of videos and images")
    parser.add_argument("--out", type=Path, required=True, help="the run's folder; the same command resumes it")
    parser.add_argument("--start-from", type=Path, metavar="FOLDER", help="a run or a package, for first weights")
    return parser.parse_args()


def main() -> None:
    arguments = parse_arguments()
    with one_line_exits():
        config = read_config(arguments.config)
        with join_cluster() as cluster:
            train(config, arguments.data, arguments.out, cluster, arguments.start_from)
        if cluster.leads:
            # Imported late: the exporter takes seconds to load, and only the leader needs it.
            from .export import export_package

            package = arguments.out / "package"
            export_package(Checkpoint.load(arguments.out), package)
            print(package)


if __name__ == "__main__":
    main()
