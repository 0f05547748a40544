"""One fine-tuning, from the clips to the package. Its folder holds a checkpoint until the package is there."""

import os
import sys
from contextlib import suppress
from pathlib import Path

import torch

from ..checkpoint import FILE_NAME, Checkpoint
from ..cluster import Cluster
from ..config import Config
from ..errors import InputError
from ..export import export_package
from ..first_weights import first_weights
from ..footage import Footage
from ..objectives.objective import Objective
from ..train import fit
from ..validation import score
from .excerpts import read_excerpts

HELD_OUT = slice(2, None, 6)
HELD_OUT_BATCHES = 40


def finetune(config: Config, origin: Path, data: list[Path], out: Path, cluster: Cluster) -> None:
    if cluster.leads:
        _check_folder(out, config)
    before = _objective_of(origin, config)

    sampling = config.sampling
    frames = getattr(sampling, "clip_frames", None) or config.make_network().window
    # LSTM-VRN's single frames are half as large again as its patches.
    side = getattr(sampling, "clip_side", sampling.patch * 3 // 2)
    excerpts = read_excerpts(data, frames, side)
    held_out = excerpts[HELD_OUT]
    del excerpts[HELD_OUT]
    if cluster.leads:
        _make_folder(out)
        print(f"training on {len(excerpts)} excerpt(s), and holding out {len(held_out)}", file=sys.stderr)

    fit(config, lambda: (excerpts, []), out, cluster, origin)
    if cluster.leads:
        print("exporting", file=sys.stderr)
        export_package(Checkpoint.load(out), out)
        for file in out.glob(f"{FILE_NAME}*"):
            file.unlink()
        # The package is whole, so nothing is left to resume.
        with suppress(KeyboardInterrupt):
            print(_comparison(before, _objective_of(out, config), held_out), file=sys.stderr)


def _check_folder(out: Path, config: Config) -> None:
    """Even an earlier result is never replaced: a video that was shrunk with it needs those very weights."""
    if (out / "model.json").exists():
        raise InputError(f"{out} holds a model already: give --out a new folder")
    if (out / FILE_NAME).exists():
        if Checkpoint.load(out).config["package"]["summary"] != config.package.summary:
            raise InputError(f"{out} holds an unfinished run of another model: give --out a new folder")
    elif os.path.lexists(out) and (not out.is_dir() or set(out.glob("*")) - set(out.glob(f"{FILE_NAME}.*.part"))):
        raise InputError(f"{out} exists, and is no empty folder: give --out a new one")


def _make_folder(out: Path) -> None:
    try:
        out.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make {out}: {error.strerror}") from error
    if not os.access(out, os.W_OK):
        raise InputError(f"cannot write in {out}")


def _objective_of(package: Path, config: Config) -> Objective:
    network = config.make_network()
    network.load_state_dict(first_weights(network, package))
    return config.make_objective(network).eval()


def _comparison(before: Objective, after: Objective, held_out: list[Footage]) -> str:
    """Of the two packages as they are stored, on the same batches."""
    if not held_out:
        return "the clips are too short to hold a part out, so the result is not scored"
    batches = list(before.batches(held_out, (f"validation/{n}" for n in range(HELD_OUT_BATCHES))))
    (old, old_words), (new, new_words) = (score(model, batches, torch.device("cpu")) for model in (before, after))
    lines = [
        "on the held-out excerpts:",
        f"  before: loss {sum(old) / len(old):.6f}, {old_words}",
        f"  after:  loss {sum(new) / len(new):.6f}, {new_words}",
    ]
    if sum(new) > sum(old):
        lines.append("the result is worse there: try more clips, or a lower --learning-rate")
    return "\n".join(lines)
