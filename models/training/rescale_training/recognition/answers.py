"""What a clip should be classified as, in logits: the user's label, or else the classifier's answer at full size."""

import csv
import hashlib
import os
from copy import deepcopy
from pathlib import Path

import torch
from torch import Tensor, nn
from torch.nn import functional

from ..errors import InputError
from ..footage import Footage
from .classifier import classify


class UserLabels:
    """From a CSV file with rows of a file's name, without its suffix, and its class."""

    def __init__(self, path: str, classes: list[str]) -> None:
        self.path, self.classes = path, classes
        self.labels: dict[str, int] = {}
        try:
            rows = list(csv.reader(Path(path).read_text("utf-8-sig").splitlines()))
        except (OSError, ValueError, csv.Error) as error:
            raise InputError(f"cannot read the labels in {path}: {error}") from error
        for number, row in enumerate(rows, 1):
            match [cell.strip() for cell in row]:
                case []:
                    pass
                case [name, _] if name in self.labels:
                    raise InputError(f"line {number} of {path} labels {name!r} a second time")
                case [name, label] if label in classes:
                    self.labels[name] = classes.index(label)
                case [_, label]:
                    raise InputError(f"line {number} of {path} has the label {label!r}, which is none of the classes")
                case _:
                    raise InputError(f"line {number} of {path} must hold a file's name, a comma and its class")

    def check(self, footage: list[Footage]) -> None:
        if missing := [item.path.stem for item in footage if item.path.stem not in self.labels]:
            raise InputError(f"{self.path} has no label for {missing[0]!r}")

    def __call__(self, item: Footage, clip: Tensor) -> Tensor:
        self.check([item])
        return (torch.arange(len(self.classes)) == self.labels[item.path.stem]).log()


class ModelLabels:
    """Each answer costs more than a training step on its clip, so it is kept: in `cache` too, for other runs."""

    def __init__(self, classifier: nn.Module, cache: str) -> None:
        # Fine-tuning must not move the answers.
        self.classifier = deepcopy(classifier)
        self.known: dict[str, Tensor] = {}
        self.folder = Path(cache, _digest(*classifier.state_dict().values())) if cache else None

    def __call__(self, item: Footage, clip: Tensor) -> Tensor:
        key = _digest(clip)
        if key not in self.known:
            file = self.folder / f"{key}.pt" if self.folder else None
            self.known[key] = torch.load(file, weights_only=True) if file and file.exists() else self._ask(clip, file)
        return self.known[key]

    @torch.no_grad()
    def _ask(self, clip: Tensor, file: Path | None) -> Tensor:
        device = "cuda" if torch.cuda.is_available() else "cpu"
        logits = classify(self.classifier.to(device), clip[None].to(device) / 255)[0].cpu()
        if file:
            file.parent.mkdir(parents=True, exist_ok=True)
            draft = file.with_suffix(f".{os.getpid()}.part")
            torch.save(logits, draft)
            draft.replace(file)
        return logits


def _digest(*tensors: Tensor) -> str:
    digest = hashlib.sha256()
    for tensor in tensors:
        digest.update(tensor.contiguous().flatten().view(torch.uint8).numpy().data)
    return digest.hexdigest()[:32]


def divergence(answers: Tensor, logits: Tensor) -> Tensor:
    """KL from the answers to the logits, in nats for each clip. For a user's label, that is the cross-entropy."""
    return functional.kl_div(logits.log_softmax(1), answers.softmax(1), reduction="none").sum(1)


def agreement(answers: Tensor, logits: Tensor) -> Tensor:
    return (answers.argmax(1) == logits.argmax(1)).float()
