"""`python -m rescale_training.finetune`: fine-tunes a model on clips, and writes the result as a package."""

import argparse
import math
from pathlib import Path

from ..cluster import join_cluster
from ..errors import one_line_exits
from .origin import find_origin
from .plan import LEARNING_RATE, STEPS, plan
from .run import finetune


def main(words: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m rescale_training.finetune", description="Fine-tune a model.")
    parser.add_argument("model", help="a shipped model, such as live or live@1, or a package's folder")
    parser.add_argument("--data", type=Path, nargs="+", required=True, help="your clips, or folders of them")
    parser.add_argument("--out", type=Path, required=True, help="a new folder; the same command resumes in it")
    parser.add_argument("--steps", type=int, default=STEPS, help="default %(default)s")
    parser.add_argument("--learning-rate", type=float, default=LEARNING_RATE, help="default %(default)s")
    arguments = parser.parse_args(words)
    if arguments.steps < 1:
        parser.error("--steps must be 1 or more")
    if not 0 <= arguments.learning_rate < math.inf:
        parser.error("--learning-rate must be a number, 0 or more")
    with one_line_exits():
        origin = find_origin(arguments.model)
        config = plan(origin.config, arguments.out.resolve().name, arguments.steps, arguments.learning_rate)
        with join_cluster() as cluster:
            finetune(config, origin.folder, arguments.data, arguments.out, cluster)
        if cluster.leads:
            print(arguments.out)


if __name__ == "__main__":
    main()
