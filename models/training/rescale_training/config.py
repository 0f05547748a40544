"""A training config: one TOML file with a table for each of these dataclasses."""

import json
import re
import tomllib
from dataclasses import dataclass, field, fields, is_dataclass
from pathlib import Path
from typing import Any, TypeVar, get_args

from .errors import InputError
from .families import FAMILIES, Family
from .networks.rescaler import Rescaler
from .objectives.objective import Objective
from .optimisers import ScheduleConfig
from .sampling import SamplingConfig
from .validation import ValidationConfig

T = TypeVar("T")

PACKAGED_CONFIG = "training.json"
"""A package's copy of its config, by which it can be fine-tuned."""
MAY_BE_ZERO = {
    "seed",
    "warm_up_steps",
    "stop_at",
    "restoration_width",
    "blocks_before",
    "blocks_after",
    "singles_per_step",
}
LISTS = {list[int]: "whole numbers", list[str]: "strings"}


@dataclass(frozen=True)
class PackageConfig:
    id: str
    version: int
    name: str
    summary: str
    family: str
    configuration: str = "compact"

    def __post_init__(self) -> None:
        # The studio's limits, checked before hours are spent on a package that it would refuse.
        if not re.fullmatch(r"[a-z0-9][a-z0-9._-]{0,63}", self.id):
            raise ValueError(f"the id {self.id!r} must be lower-case letters, digits, '.', '_' and '-'")
        if not 0 < len(self.name) <= 80 or len(self.summary) > 400:
            raise ValueError("the name must have 1 to 80 characters, and the summary at most 400")


@dataclass(frozen=True)
class Config:
    package: PackageConfig
    # The family says which settings these tables take.
    network: Any
    sampling: SamplingConfig
    loss: Any
    schedule: ScheduleConfig
    validation: ValidationConfig = field(default_factory=ValidationConfig)

    @property
    def family(self) -> Family:
        return FAMILIES[self.package.configuration][self.package.family]

    def make_network(self) -> Rescaler:
        return self.family.network(self.network)

    def make_objective(self, network: Rescaler) -> Objective:
        return self.family.recipe.objective(network, self.sampling, self.loss)


def read_config(path: Path) -> Config:
    try:
        text = path.read_text("utf-8-sig")
        return config_from_tables(json.loads(text) if path.suffix == ".json" else tomllib.loads(text))
    except (OSError, ValueError) as error:
        raise InputError(f"cannot use the config {path}: {error}") from error


def config_from_tables(tables: dict[str, Any]) -> Config:
    package = tables.get("package")
    named = _build(PackageConfig, package if isinstance(package, dict) else {}, "[package]")
    if named.configuration not in FAMILIES:
        raise ValueError(f"configuration in [package] must be one of {', '.join(FAMILIES)}")
    families = FAMILIES[named.configuration]
    if named.family not in families:
        raise ValueError(f"family in [package] must be one of {', '.join(families)}")
    config = _build(Config, tables, "the file", **families[named.family].tables)
    # Sizes that do not fit each other are refused as these are made.
    config.make_objective(config.make_network())
    return config


def _build(kind: type[T], table: dict[str, Any], where: str, **table_types: type) -> T:
    types: dict[str, Any] = {field.name: field.type for field in fields(kind)} | table_types  # type: ignore[arg-type]
    values = {}
    for key, value in table.items():
        if key not in types:
            raise ValueError(f"{where} has no setting {key!r}; it takes {', '.join(types)}")
        if isinstance(value, dict) and is_dataclass(types[key]):
            value = _build(types[key], value, f"[{key}]")
        elif types[key] in LISTS:
            if not isinstance(value, list) or not all(isinstance(item, get_args(types[key])) for item in value):
                raise ValueError(f"{key} in {where} must be a list of {LISTS[types[key]]}, not {value!r}")
        elif not isinstance(value, (int, float) if types[key] is float else types[key]):
            raise ValueError(f"{key} in {where} must be {types[key].__name__}, not {value!r}")
        elif isinstance(value, int | float) and value < (0 if key in MAY_BE_ZERO or types[key] is float else 1):
            raise ValueError(f"{key} in {where} cannot be {value}")
        values[key] = value
    try:
        return kind(**values)
    except TypeError as error:
        raise ValueError(f"{where} is incomplete: {error}") from error
