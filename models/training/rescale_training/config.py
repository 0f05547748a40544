"""A training config: one TOML file with a table for each of these dataclasses."""

import re
import tomllib
from dataclasses import dataclass, fields, is_dataclass
from pathlib import Path
from typing import Any, TypeVar

from .errors import InputError
from .loss import LossConfig
from .networks.mimo_vrn import MimoVrn, MimoVrnConfig
from .sampling import SamplingConfig

T = TypeVar("T")

MAY_BE_ZERO = {"seed", "warm_up_steps"}


@dataclass(frozen=True)
class PackageConfig:
    id: str
    version: int
    name: str
    summary: str

    def __post_init__(self) -> None:
        # The studio's limits, checked before hours are spent on a package that it would refuse.
        if not re.fullmatch(r"[a-z0-9][a-z0-9._-]{0,63}", self.id):
            raise ValueError(f"the id {self.id!r} must be lower-case letters, digits, '.', '_' and '-'")
        if not 0 < len(self.name) <= 80 or len(self.summary) > 400:
            raise ValueError("the name must have 1 to 80 characters, and the summary at most 400")


@dataclass(frozen=True)
class ScheduleConfig:
    steps: int
    learning_rate: float
    warm_up_steps: int = 30
    weight_decay: float = 0.01
    checkpoint_every: int = 250
    seed: int = 0


@dataclass(frozen=True)
class Config:
    package: PackageConfig
    network: MimoVrnConfig
    sampling: SamplingConfig
    loss: LossConfig
    schedule: ScheduleConfig

    def __post_init__(self) -> None:
        if self.sampling.patch % MimoVrn.scale or self.network.width % 4:
            raise ValueError("patch and width must be multiples of 4")


def read_config(path: Path) -> Config:
    try:
        return config_from_tables(tomllib.loads(path.read_text("utf-8-sig")))
    except (OSError, ValueError) as error:
        raise InputError(f"cannot use the config {path}: {error}") from error


def config_from_tables(tables: dict[str, Any]) -> Config:
    return _build(Config, tables, "the file")


def _build(kind: type[T], table: dict[str, Any], where: str) -> T:
    types: dict[str, Any] = {field.name: field.type for field in fields(kind)}  # type: ignore[arg-type]
    values = {}
    for key, value in table.items():
        if key not in types:
            raise ValueError(f"{where} has no setting {key!r}; it takes {', '.join(types)}")
        if isinstance(value, dict) and is_dataclass(types[key]):
            value = _build(types[key], value, f"[{key}]")
        elif not isinstance(value, (int, float) if types[key] is float else types[key]):
            raise ValueError(f"{key} in {where} must be {types[key].__name__}, not {value!r}")
        elif isinstance(value, int | float) and value < (0 if key in MAY_BE_ZERO or types[key] is float else 1):
            raise ValueError(f"{key} in {where} cannot be {value}")
        values[key] = value
    try:
        return kind(**values)
    except TypeError as error:
        raise ValueError(f"{where} is incomplete: {error}") from error
