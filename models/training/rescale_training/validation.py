"""Scores a run on footage that it does not train on."""

from dataclasses import dataclass, field
from pathlib import Path

import torch
from torch import Tensor

from .errors import InputError
from .objectives.objective import Cases, Objective


@dataclass(frozen=True)
class ValidationConfig:
    held_out: list[str] = field(default_factory=list)
    """File names without their suffix. A name holds out its file in every folder."""
    left_out: list[str] = field(default_factory=list)
    """The same, for files that are neither trained on nor scored, such as cuts of a clip that results are given for."""
    samples: int = 2
    """For each case: batches, or whatever its objective draws."""

    def split(self, files: list[Path]) -> tuple[list[Path], list[Path]]:
        """The files to train on, and the files to validate on."""
        found = {file.stem for file in files}
        if missing := [name for name in self.held_out + self.left_out if name not in found]:
            raise InputError(f"the data has no file named {missing[0]!r}, which [validation] holds out")
        if found <= {*self.held_out, *self.left_out}:
            raise InputError("[validation] holds out all the data")
        files = [file for file in files if file.stem not in self.left_out]
        held_out = [file for file in files if file.stem in self.held_out]
        return [file for file in files if file not in held_out], held_out


@torch.no_grad()
def score(objective: Objective, batches: list[tuple[Tensor, ...]], device: torch.device) -> tuple[list[float], str]:
    """Each batch's loss, and their mean figures in words."""
    # The same noise every time, so that only the weights move a score.
    torch.manual_seed(0)
    losses, figures = zip(*(objective(*(tensor.to(device) for tensor in batch)) for batch in batches), strict=True)
    return [loss.item() for loss in losses], objective.describe(torch.stack(figures).mean(0))


def validate(objective: Objective, cases: Cases, device: torch.device, step: int) -> str:
    """The mean loss, then a line for each case."""
    scores = {name: score(objective, batches, device) for name, batches in cases.items()}
    losses = [loss for own, _ in scores.values() for loss in own]
    lines = [f"  {name}: {words}" for name, (_, words) in scores.items()]
    return "\n".join([f"validation at step {step}: loss {sum(losses) / len(losses):.6f}", *lines])
