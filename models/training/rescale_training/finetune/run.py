"""One fine-tuning, from the clips to the package. Its folder holds a checkpoint until the package is there."""

import os
import sys
from dataclasses import replace
from pathlib import Path

from ..checkpoint import FILE_NAME, Checkpoint
from ..cluster import Cluster
from ..config import Config
from ..errors import InputError
from ..export import export_package
from ..first_weights import first_weights
from ..train import fit
from .blending import best_blend
from .excerpts import read_excerpts

HELD_OUT = slice(2, None, 6)


def finetune(config: Config, origin: Path, data: list[Path], out: Path, cluster: Cluster) -> None:
    if cluster.leads:
        _check_folder(out, config)
    network = config.make_network()
    first = first_weights(network, origin)

    sampling = config.sampling
    frames = getattr(sampling, "clip_frames", None) or network.window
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
        result = Checkpoint.load(out)
        if held_out:
            result = replace(result, network=best_blend(config, first, result.network, held_out))
        else:
            print("the clips are too short to hold a part out, so the result is not scored", file=sys.stderr)
        print("exporting", file=sys.stderr)
        export_package(result, out)
        for file in out.glob(f"{FILE_NAME}*"):
            file.unlink()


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
