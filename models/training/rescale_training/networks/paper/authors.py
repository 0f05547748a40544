"""How a network's parts are named in its authors' checkpoints."""

from abc import ABC, abstractmethod

from torch import nn

from ..coupling import Couplings
from ..rescaler import InvertibleRescaler


class Authored(ABC):
    @abstractmethod
    def authors_parts(self) -> dict[str, nn.Module]:
        """By the prefix of their keys."""


class PaperRescaler(InvertibleRescaler, Authored):
    pass


def coupling_parts(couplings: Couplings, prefix: str, first: int) -> dict[str, nn.Module]:
    return {
        f"{prefix}.{index}.{letter}": coupling.get_submodule(name)
        for index, coupling in enumerate(couplings, first)
        for letter, name in (("F", "update"), ("G", "shift"), ("H", "scale"))
    }
