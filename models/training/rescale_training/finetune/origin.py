"""Finds the package that a user names, and the config that it was trained with."""

import json
from dataclasses import dataclass
from pathlib import Path

from ..config import PACKAGED_CONFIG, Config, read_config
from ..errors import InputError

CONFIGS = Path(__file__).parents[2] / "configs"
SHIPPED = CONFIGS.parents[1]


@dataclass(frozen=True)
class Origin:
    folder: Path
    config: Config


def find_origin(model: str) -> Origin:
    folder = _find_folder(model)
    id_, version = _identity(folder)
    # The shipped packages hold no config. Of a model's stages, the last one made its weights.
    candidates = [
        *folder.glob(PACKAGED_CONFIG),
        *sorted(CONFIGS.glob(f"{id_}-{version}-stage-*.toml"), reverse=True),
        *CONFIGS.glob(f"{id_}.toml"),
    ]
    if not candidates:
        raise InputError(f"{folder} is no shipped model, and has no {PACKAGED_CONFIG} that says how it was trained")
    config = read_config(candidates[0])
    if config.package.configuration != "compact" or not config.make_network().restores:
        raise InputError(
            f"{folder} is a paper's network, or has no restorer: train its config with its run as --start-from"
        )
    return Origin(folder, config)


def _find_folder(model: str) -> Path:
    """As for `rescale --model`, an id means its newest version."""
    shipped = sorted((*_identity(file.parent), file.parent) for file in SHIPPED.glob("*/model.json"))
    names = {name: folder for id_, version, folder in shipped for name in (id_, f"{id_}@{version}")}
    if model in names:
        return names[model]
    path = Path(model)
    for folder in path.parent if path.name == "model.json" else path, path / "package":
        if (folder / "model.json").is_file():
            return folder
    if path.exists():
        raise InputError(f"{model} is no folder with a model.json: unpack a zip, or finish the run, first")
    if not shipped:
        raise InputError(f"the shipped models are not in {SHIPPED}: install the trainer from a clone, with pip's -e")
    raise InputError(f"there is no model or folder {model!r}; the models are {', '.join(names)}")


def _identity(folder: Path) -> tuple[str, int]:
    file = folder / "model.json"
    try:
        manifest = json.loads(file.read_text("utf-8-sig"))
        return str(manifest["id"]), int(manifest["version"])
    except (OSError, ValueError, LookupError, TypeError) as error:
        raise InputError(f"{file} is damaged: it must be JSON with an id and a version") from error
