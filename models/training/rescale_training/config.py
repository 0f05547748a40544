"""A training config: one TOML file with a table for each of these dataclasses."""

import tomllib
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any, TypeVar

from .errors import InputError
from .loss import LossConfig
from .networks.mimo_vrn import MimoVrnConfig
from .sampling import SamplingConfig

T = TypeVar("T")


@dataclass(frozen=True)
class PackageConfig:
    id: str
    version: int
    name: str
    summary: str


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
        if isinstance(value, dict) and hasattr(types[key], "__dataclass_fields__"):
            value = _build(types[key], value, f"[{key}]")
        elif not isinstance(value, (int, float) if types[key] is float else types[key]):
            raise ValueError(f"{key} in {where} must be {types[key].__name__}, not {value!r}")
        values[key] = value
    try:
        return kind(**values)
    except TypeError as error:
        raise ValueError(f"{where} is incomplete: {error}") from error
