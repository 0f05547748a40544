"""A run's whole state in one file, from which it resumes and is exported."""

import os
import pickle
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import torch

from .config import config_from_tables
from .errors import InputError
from .networks.rescaler import Rescaler

FILE_NAME = "checkpoint.pt"


@dataclass(frozen=True)
class Checkpoint:
    config: dict[str, Any]
    step: int
    core_seconds: float
    network: dict[str, Any]
    optimisers: list[dict[str, Any]]
    helpers: dict[str, Any] = field(default_factory=dict)
    average: dict[str, Any] = field(default_factory=dict)
    """The network's averaged weights, if the schedule asks for them."""

    def save(self, run: Path) -> None:
        """A kill at any moment leaves the old file or the new one, never half of one."""
        run.mkdir(parents=True, exist_ok=True)
        draft = run / f"{FILE_NAME}.{os.getpid()}.part"
        torch.save(vars(self), draft)
        draft.replace(run / FILE_NAME)

    @staticmethod
    def load(run: Path) -> "Checkpoint":
        try:
            return Checkpoint(**torch.load(run / FILE_NAME, map_location="cpu", weights_only=True))
        except FileNotFoundError as error:
            raise InputError(f"{run} holds no {FILE_NAME}") from error
        except (OSError, EOFError, RuntimeError, TypeError, pickle.UnpicklingError) as error:
            raise InputError(f"{run / FILE_NAME} is damaged, or no checkpoint of this trainer") from error

    def trained_network(self) -> Rescaler:
        network = config_from_tables(self.config).make_network()
        network.load_state_dict(self.average or self.network)
        return network.eval()
