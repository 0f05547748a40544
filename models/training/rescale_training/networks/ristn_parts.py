"""RISTN's building blocks, for the paper's configuration and the compact one."""

from collections.abc import Iterable

import torch
from torch import Tensor, nn
from torch.nn import functional

from .frames import pick

FRAMES = 5


class ResidualInvertibleBlock(nn.Module):
    """Additive couplings that take turns on two halves, beside a skip connection."""

    def __init__(self, couplings: Iterable[nn.Module]) -> None:
        super().__init__()
        self.block_list = nn.ModuleList(couplings)

    def forward(self, features: Tensor) -> Tensor:
        first, second = features.chunk(2, 1)
        for coupling in self.block_list:
            first, second = second, first + coupling(second)
        return torch.cat([first, second], 1) + features


class Cell(nn.Module):
    """A ConvLSTM, run over each group's frames from a zero state."""

    def __init__(self, inputs: int, hidden: int, backwards: bool) -> None:
        super().__init__()
        self.conv = nn.Conv2d(inputs + hidden, 4 * hidden, 3, padding=1)
        self.inputs = inputs
        self.order = range(FRAMES)[:: -1 if backwards else 1]

    def forward(self, features: Tensor) -> Tensor:
        """Takes and gives all first frames, then all second ones, and so on."""
        from_frame, from_state = self.conv.weight[:, : self.inputs], self.conv.weight[:, self.inputs :]
        # What the frames add to the gates does not wait for the state.
        by_frame = functional.conv2d(features, from_frame, self.conv.bias, padding=1).chunk(FRAMES)
        shown: dict[int, Tensor] = {}
        state: tuple[Tensor, Tensor] | None = None
        for place in self.order:
            gates = by_frame[place] + functional.conv2d(state[0], from_state, padding=1) if state else by_frame[place]
            write, keep, show, news = gates.chunk(4, 1)
            memory = write.sigmoid() * news.tanh()
            if state:
                memory = memory + keep.sigmoid() * state[1]
            shown[place] = show.sigmoid() * memory.tanh()
            state = shown[place], memory
        return torch.cat([shown[place] for place in range(FRAMES)])


class DenseConvLstm(nn.Module):
    """Two-way layers, each of which reads all before it. Their outputs, side by side, are added to the input."""

    def __init__(self, layers: int, hidden: int) -> None:
        super().__init__()
        self.channels = 2 * hidden * layers
        inputs = [2 * hidden * layer or self.channels for layer in range(layers)]
        self.cell_list = nn.ModuleList(Cell(count, hidden, backwards=False) for count in inputs)
        self.Invcell_list = nn.ModuleList(Cell(count, hidden, backwards=True) for count in inputs)

    def forward(self, features: Tensor) -> Tensor:
        seen, outputs = _transposed(features, FRAMES), []
        for forwards, backwards in zip(self.cell_list, self.Invcell_list, strict=True):
            outputs += [forwards(seen), backwards(seen)]
            seen = torch.cat(outputs, 1)
        return _transposed(seen, len(features) // FRAMES) + features


def _transposed(features: Tensor, run: int) -> Tensor:
    """The first of every `run` frames, then the second, and so on."""
    count = len(features)
    if run in (1, count):
        return features
    return pick(features, count, (place for first in range(run) for place in range(first, count, run)))
