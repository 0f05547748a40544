"""LSTM-VRN (Huang et al., CVPR 2021), compact: each frame shrinks alone, and is restored from a window of seven."""

from abc import abstractmethod
from dataclasses import dataclass

import torch
from torch import Tensor, nn
from torch.nn import functional

from .coupling import compact_couplings
from .frames import pick
from .haar import BLOCK, DETAIL_CHANNELS, haar, inverse_haar
from .layers import OUTPUT_GAIN, Block, Conv, PictureAndEdges, SubNetwork
from .rescaler import InvertibleRescaler

REACH = 3
WINDOW = 2 * REACH + 1

State = tuple[Tensor, Tensor]
"""What a ConvLSTM shows, and its memory."""


class WindowRescaler(InvertibleRescaler):
    """What both configurations share. Two recurrences start afresh for each frame, and meet at it."""

    scale = BLOCK
    frames = 1
    context = REACH

    @abstractmethod
    def predict(self, small: Tensor, places: range, group: int = WINDOW) -> Tensor:
        """The latents of the frames at these places of each group."""

    def up(self, small: Tensor) -> Tensor:
        centre = range(REACH, REACH + 1)
        return self.merge(pick(small, WINDOW, centre), self.predict(small, centre))

    def rehearse(self, small: Tensor, latent: Tensor, group: int) -> tuple[Tensor, Tensor]:
        """Takes each group for a whole clip, so that all its frames teach."""
        return self.merge(small, self.predict(small, range(group), group)), latent.new_zeros(())


def steps_towards(places: range, direction: int) -> list[list[int]]:
    """For each step of a recurrence that ends at `places`, the places that it reads."""
    return [[place - direction * distance for place in places] for distance in range(REACH, -1, -1)]


def remember(frame: Tensor, attention: Tensor, gates: Tensor, state: State | None, from_state: Conv) -> State:
    """A ConvLSTM's step. Attention decides, for each pixel and channel, between its memory and the frame at hand."""
    write, keep, news, show = (gates + from_state(state[0]) if state else gates).chunk(4, 1)
    memory = write.sigmoid() * news.tanh()
    if state:
        memory = memory + keep.sigmoid() * state[1]
    recalled = show.sigmoid() * memory.tanh()
    return recalled + attention * (frame - recalled), memory


class Recurrence(nn.Module):
    def __init__(self, width: int, direction: int) -> None:
        super().__init__()
        self.direction = direction
        self.features = Conv(PictureAndEdges.channels, width, 3)
        self.attention = Conv(width, width, 1)
        self.from_frame = Conv(width, 4 * width, 3)
        self.from_state = Conv(width, 4 * width, 3)

    def forward(self, edges: Tensor, places: range, group: int) -> Tensor:
        features = functional.leaky_relu(self.features(edges), 0.2)
        per_frame = features, self.attention(features).sigmoid(), self.from_frame(features)
        state: State | None = None
        for read in steps_towards(places, self.direction):
            frame, attention, gates = (pick(tensor, group, read) for tensor in per_frame)
            state = remember(frame, attention, gates, state, self.from_state)
        assert state
        return state[0]


@dataclass(frozen=True)
class LstmVrnConfig:
    width: int
    couplings: int
    coupling_blocks: int
    memory_width: int
    predictor_blocks: int


class LstmVrn(WindowRescaler):
    def __init__(self, config: LstmVrnConfig) -> None:
        super().__init__()
        width, memory = config.width, config.memory_width
        self.couplings = compact_couplings(config.couplings, 1, width, config.coupling_blocks, DETAIL_CHANNELS)
        self.edges = PictureAndEdges()
        self.recurrences = nn.ModuleList(Recurrence(memory, direction) for direction in (1, -1))
        self.fusion = SubNetwork(
            Conv(2 * memory + PictureAndEdges.channels, width, 3),
            *(Block(width, 1) for _ in range(config.predictor_blocks)),
            Conv(width, DETAIL_CHANNELS, 1, OUTPUT_GAIN, zero=True),
        )

    def split(self, source: Tensor) -> tuple[Tensor, Tensor]:
        return self.couplings.forward(*haar(source))

    def merge(self, small: Tensor, latent: Tensor) -> Tensor:
        return inverse_haar(*self.couplings.inverse(small, latent))

    def predict(self, small: Tensor, places: range, group: int = WINDOW) -> Tensor:
        edges = self.edges(small)
        if self.training:
            edges = edges.contiguous(memory_format=torch.channels_last)
        recalled = [recurrence(edges, places, group) for recurrence in self.recurrences]
        latent: Tensor = self.fusion(torch.cat([*recalled, pick(edges, group, places)], 1))
        return latent
