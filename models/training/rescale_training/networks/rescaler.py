"""What the trainer and the exporter need to know of any network."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Literal

from torch import Tensor, nn

Direction = Literal["down", "up"]


class Rescaler(nn.Module, ABC):
    scale: int
    frames: int
    cell = 1
    """The small video's sides must be multiples of this."""
    qp_range: tuple[int, int] | None = None
    """Set for a network that works around a lossy codec. `down` and `up` then also take a plane that holds the QP."""

    # Both take and give `[groups * frames, 3, height, width]`, RGB in 0..1.
    down: Callable[..., Tensor]
    up: Callable[..., Tensor]

    @abstractmethod
    def parts(self, direction: Direction) -> list[nn.Module]:
        """The sub-networks that a direction runs, one after another."""
