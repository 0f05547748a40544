"""`python -m rescale_training.convert`: turns an authors' checkpoint into a package."""

import argparse
import io
import pickle
import sys
import zipfile
from pathlib import Path

import torch
from torch import Tensor, nn

from .config import read_config
from .errors import InputError
from .export import package_files
from .networks.paper.authors import Authored
from .networks.paper.surrogate import AUTHORS_NAME as SURROGATE

KEYS_NAMED = 5
UNUSED = "haar_weights", "num_batches_tracked", SURROGATE, ".resblock1_1."
"""Constants, counters, SelfC's codec surrogate, and a block that RISTN never runs."""


def read_tensors(path: Path) -> dict[str, Tensor]:
    try:
        # This unpickler builds tensors and plain containers, and refuses all else.
        saved = torch.load(path, map_location="cpu", weights_only=True)
    except (FileNotFoundError, IsADirectoryError, PermissionError) as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error
    except pickle.UnpicklingError as error:
        raise InputError(f"{path} is no checkpoint, or holds more than tensors. Nothing in it was run") from error
    except Exception as error:
        raise InputError(f"{path} is damaged, or no PyTorch checkpoint") from error
    if not isinstance(saved, dict):
        raise InputError(f"{path} holds a {type(saved).__name__}, not tensors by name")
    if others := [str(key) for key, value in saved.items() if not isinstance(value, Tensor)]:
        raise InputError(f"{path} must hold only tensors by name. These are not: {_some(others)}")
    tensors = {str(key).removeprefix("module."): value for key, value in saved.items()}
    return _used(tensors)


def _used(tensors: dict[str, Tensor]) -> dict[str, Tensor]:
    return {key: value for key, value in tensors.items() if not any(part in key for part in UNUSED)}


def _some(keys: list[str]) -> str:
    more = f" and {len(keys) - KEYS_NAMED} more" if len(keys) > KEYS_NAMED else ""
    return ", ".join(keys[:KEYS_NAMED]) + more


@torch.no_grad()
def load_tensors(parts: dict[str, nn.Module], tensors: dict[str, Tensor], where: str) -> None:
    """Axes of length 1 do not count: the authors keep 2-D convolutions as 3-D ones."""
    own = {
        f"{prefix}.{key}".removeprefix("."): tensor
        for prefix, part in parts.items()
        for key, tensor in _used(part.state_dict()).items()
    }
    shared = [key for key in own if key in tensors]
    faults = {
        "Missing": [key for key in own if key not in tensors],
        "Unknown": [key for key in tensors if key not in own],
        "Of another shape": [
            f"{key} {list(tensors[key].shape)}"
            for key in shared
            if tensors[key].squeeze().shape != own[key].squeeze().shape
        ],
        "Not finite": [key for key in shared if not tensors[key].isfinite().all()],
    }
    if found := [f"{fault}: {_some(keys)}" for fault, keys in faults.items() if keys]:
        raise InputError(". ".join([f"{where} does not fit this network", *found]))
    for key, parameter in own.items():
        parameter.copy_(tensors[key].reshape(parameter.shape))


def convert(config_file: Path, checkpoint: Path, out: Path) -> None:
    if out.exists() or not out.parent.is_dir():
        raise InputError(f"{out} exists already" if out.exists() else f"the folder {out.parent} does not exist")
    config = read_config(config_file)
    network = config.make_network().eval()
    if not isinstance(network, Authored):
        raise InputError(
            f"{config_file} is for no released checkpoint; those that are stand in models/training/configs/paper"
        )
    load_tensors(network.authors_parts(), read_tensors(checkpoint), str(checkpoint))
    origin = "Converted from a checkpoint in its authors' format. The weights keep that file's licence.\n"
    zipped = io.BytesIO()
    with zipfile.ZipFile(zipped, "w") as archive:
        for name, content in package_files(network, config.package, origin).items():
            archive.writestr(name, content)
    out.write_bytes(zipped.getvalue())


def main() -> None:
    description = "Turn an authors' checkpoint into a model package."
    parser = argparse.ArgumentParser(prog="python -m rescale_training.convert", description=description)
    parser.add_argument("config", type=Path, help="a TOML file from models/training/configs/paper")
    parser.add_argument("checkpoint", type=Path, help="the authors' .pth file")
    parser.add_argument("--out", type=Path, required=True, help="the zip to write")
    arguments = parser.parse_args()
    try:
        convert(arguments.config, arguments.checkpoint, arguments.out)
    except (InputError, OSError) as error:
        sys.exit(f"error: {error}")
    print(arguments.out)


if __name__ == "__main__":
    main()
