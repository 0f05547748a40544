"""LSTM-VRN (Huang et al., CVPR 2021): two stacks of spatio-temporal LSTM cells predict a frame's latent."""

from dataclasses import dataclass

import torch
from torch import Tensor, nn

from ..frames import pick
from ..haar import COLOURS, DETAIL_CHANNELS
from ..lstm_vrn import WINDOW, WindowRescaler, steps_towards
from .authors import PaperRescaler
from .dense import conv, xavier
from .levels import TwoLevels
from .mimo_vrn import ResidualBlock

WIDTH = DETAIL_CHANNELS


def normalised_parts(features: Tensor) -> tuple[Tensor, ...]:
    """Over a frame's channels and pixels together, so the network cannot be tiled."""

    def mean(values: Tensor) -> Tensor:
        # An axis at a time, which keeps the sums of a large frame precise.
        return values.mean(3, keepdim=True).mean(2, keepdim=True).mean(1, keepdim=True)

    centred = features - mean(features)
    return torch.split(centred / (mean(centred * centred) + 1e-5).sqrt(), WIDTH, 1)


class Cell(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.conv_x, self.conv_h, self.conv_m = (conv(WIDTH, parts * WIDTH) for parts in (7, 4, 3))
        self.conv_o = conv(2 * WIDTH, WIDTH)
        self.conv_last = conv(2 * WIDTH, WIDTH, 1)

    def forward(self, below: Tensor, hidden: Tensor, own: Tensor, shared: Tensor) -> tuple[Tensor, Tensor, Tensor]:
        """Gives the output, this layer's own memory, and the memory that all layers share."""

        def remember(memory: Tensor, first: tuple[Tensor, ...], second: tuple[Tensor, ...]) -> Tensor:
            write, keep, news = map(torch.add, first, second)
            return (keep + 1).sigmoid() * memory + write.sigmoid() * news.tanh()

        from_below, from_hidden = normalised_parts(self.conv_x(below)), normalised_parts(self.conv_h(hidden))
        own = remember(own, from_below[:3], from_hidden[:3])
        shared = remember(shared, from_below[3:6], normalised_parts(self.conv_m(shared)))
        both = torch.cat([own, shared], 1)
        show = from_below[6] + from_hidden[3] + self.conv_o(both)
        return show.sigmoid() * self.conv_last(both).tanh(), own, shared


class Recurrence(nn.Module):
    def __init__(self, layers: int, direction: int) -> None:
        super().__init__()
        self.direction = direction
        self.y_in = conv(COLOURS, WIDTH)
        self.y_ext = nn.ModuleList(ResidualBlock(WIDTH, 0) for _ in range(layers))
        self.att = nn.ModuleList(conv(WIDTH, WIDTH, 1) for _ in range(layers))
        self.rbm = nn.ModuleList(Cell() for _ in range(layers))

    def forward(self, small: Tensor, places: range, group: int = WINDOW) -> Tensor:
        hidden: list[Tensor] = []
        for read in steps_towards(places, self.direction):
            frame = self.y_in(pick(small, group, read))
            if not hidden:
                shared = frame * 0
                hidden, own = [shared] * len(self.rbm), [shared] * len(self.rbm)
            for layer, cell in enumerate(self.rbm):
                frame = self.y_ext[layer](frame)
                # The first layer reads the last one's result of the step before.
                recalled, own[layer], shared = cell(hidden[layer - 1], hidden[layer], own[layer], shared)
                hidden[layer] = recalled + self.att[layer](frame).sigmoid() * (frame - recalled)
        return hidden[-1]


@dataclass(frozen=True)
class PaperLstmVrnConfig:
    couplings: int
    """At each of the two sizes."""
    layers: int


class PaperLstmVrn(WindowRescaler, PaperRescaler):
    def __init__(self, config: PaperLstmVrnConfig) -> None:
        super().__init__()
        self.levels = TwoLevels(COLOURS, config.couplings)
        self.recurrences = nn.ModuleList(Recurrence(config.layers, direction) for direction in (1, -1))
        self.fusion = conv(2 * WIDTH, WIDTH)
        xavier(self.recurrences)
        xavier(self.fusion)

    def authors_parts(self) -> dict[str, nn.Module]:
        forwards, backwards = self.recurrences
        return self.levels.authors_parts() | {"pm": forwards, "pm_back": backwards, "z_comb": self.fusion}

    def split(self, source: Tensor) -> tuple[Tensor, Tensor]:
        return self.levels.forward(source)

    def merge(self, small: Tensor, latent: Tensor) -> Tensor:
        return self.levels.inverse(small, latent)

    def predict(self, small: Tensor, places: range, group: int = WINDOW) -> Tensor:
        latent: Tensor = self.fusion(
            torch.cat([recurrence(small, places, group) for recurrence in self.recurrences], 1)
        )
        return latent
