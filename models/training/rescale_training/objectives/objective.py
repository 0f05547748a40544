"""What the training loop needs to know of an objective."""

from abc import ABC, abstractmethod
from collections.abc import Iterator

from torch import Tensor, nn

from ..footage import Footage

Cases = dict[str, list[tuple[Tensor, ...]]]


class Objective(nn.Module, ABC):
    """The round trip and its loss as one module, so that both directions are distributed together.

    `forward` takes a batch, and gives the loss and a row of figures for `describe`.
    """

    def prepare(self) -> None:
        """Loads what only training needs, so that a config can be read without it."""

    @abstractmethod
    def batches(self, footage: list[Footage], seeds: Iterator[str]) -> Iterator[tuple[Tensor, ...]]:
        """One batch for each seed."""

    @abstractmethod
    def describe(self, figures: Tensor) -> str:
        """Puts the mean figures of the latest steps in words."""

    def validation_cases(self, footage: list[Footage], samples: int) -> Cases:
        """Batches that are the same in every run, by the name that they are scored under."""
        return {
            item.label: list(self.batches([item], (f"validation/{item.path.name}/{n}" for n in range(samples))))
            for item in footage
        }

    def helpers(self) -> dict[str, Tensor]:
        """The weights that are trained beside the network's."""
        return {key: tensor for key, tensor in self.state_dict().items() if not key.startswith("network.")}
