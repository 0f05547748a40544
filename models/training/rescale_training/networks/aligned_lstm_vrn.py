"""LSTM-VRN with aligned neighbours. Each frame is restored alone; then the recurrences add what its window shows."""

from dataclasses import dataclass

import torch
from torch import Tensor, nn
from torch.nn import functional

from .alignment import CELL, MOTION_REACH, SAMPLES, Alignment, magnitude
from .cells import unfold
from .coupling import compact_couplings, picture_network
from .frames import take
from .haar import BLOCK, DETAIL_CHANNELS, haar, inverse_haar
from .layers import OUTPUT_GAIN, Block, Conv, SubNetwork
from .lstm_vrn import REACH, WINDOW, remember
from .rescaler import InvertibleRescaler


@dataclass(frozen=True)
class AlignedLstmVrnConfig:
    width: int
    couplings: int
    coupling_blocks: int
    predictor_blocks: int
    memory_width: int
    fusion_blocks: int


class WindowRefiner(nn.Module):
    """One ConvLSTM with attention comes from either side. Aligned frames need no kernel between its steps."""

    def __init__(self, memory: int, width: int, blocks: int) -> None:
        super().__init__()
        self.alignment = Alignment()
        self.own = Conv(SAMPLES, memory, 3)
        self.other = Conv(2 * SAMPLES, memory, 3)
        self.attention = Conv(memory, memory, 1)
        self.from_frame = Conv(memory, 4 * memory, 1, gain=2)
        self.from_state = Conv(memory, 4 * memory, 1)
        body = (Block(width, 1) for _ in range(blocks))
        last = Conv(width, SAMPLES, 3, OUTPUT_GAIN, zero=True)
        self.fusion = SubNetwork(Conv(3 * memory, width, 1, gain=2), *body, last)

    def forward(self, restored: Tensor, places: range, group: int) -> Tensor:
        """The frames at these places of each group. Past a group's ends, its first and last frames repeat."""
        targets = [start + place for start in range(0, len(restored), group) for place in places]

        def neighbour(frame: int, offset: int) -> int:
            return frame - frame % group + min(max(frame % group + offset, 0), group - 1)

        steps = [
            [(frame, neighbour(frame, side * distance)) for side in (-1, 1) for frame in targets]
            for distance in range(REACH, -1, -1)
        ]
        apart = sorted({(frame, other) for step in steps for frame, other in step if frame != other})
        pairs = [*apart, *((frame, frame) for frame in targets)]

        luma = self.alignment.luma(restored)
        detail = self.alignment.detail(take(luma, targets))
        moved = [self.alignment.differences(luma, apart, self.alignment.flow(luma, apart))] if apart else []
        differences = torch.cat([*moved, 0 * detail])
        own = self.own(detail)
        seen = self.other(torch.cat([differences, magnitude(differences)], 1))
        features = functional.leaky_relu(seen + take(own, [targets.index(frame) for frame, _ in pairs]), 0.2)
        per_pair = features, self.attention(features).sigmoid(), self.from_frame(features)

        state = None
        for step in steps:
            frame, attention, gates = (take(tensor, [pairs.index(pair) for pair in step]) for tensor in per_pair)
            state = remember(frame, attention, gates, state, self.from_state)
        assert state
        recalled = (take(state[0], range(side, side + len(targets))) for side in (0, len(targets)))
        return take(restored, targets) + unfold(self.fusion(torch.cat([*recalled, own], 1)), BLOCK)


class AlignedLstmVrn(InvertibleRescaler):
    scale = BLOCK
    frames = 1
    context = REACH
    cell = CELL
    refines = True
    motion_reach = MOTION_REACH
    follows_motion = ("refine",)

    def __init__(self, config: AlignedLstmVrnConfig) -> None:
        super().__init__()
        width = config.width
        self.couplings = compact_couplings(config.couplings, 1, width, config.coupling_blocks, DETAIL_CHANNELS)
        last = Conv(width, DETAIL_CHANNELS, 1, OUTPUT_GAIN, zero=True)
        self.predictor = picture_network(1, width, config.predictor_blocks, last)
        self.refiner = WindowRefiner(config.memory_width, width, config.fusion_blocks)

    def split(self, source: Tensor) -> tuple[Tensor, Tensor]:
        return self.couplings.forward(*haar(source))

    def merge(self, small: Tensor, latent: Tensor) -> Tensor:
        return inverse_haar(*self.couplings.inverse(small, latent))

    def up(self, small: Tensor) -> Tensor:
        return self.merge(small, self.predictor(small))

    def refine(self, restored: Tensor) -> Tensor:
        refined: Tensor = self.refiner(restored, range(REACH, REACH + 1), WINDOW)
        return refined

    def rehearse(self, small: Tensor, latent: Tensor, group: int) -> tuple[Tensor, Tensor]:
        """Takes each group for a whole clip, so that all its frames teach."""
        restored = self.up(small)
        # The pipeline keeps these frames in 8 bits.
        clamped = restored + (restored.clamp(0, 1) - restored).detach()
        return self.refiner(clamped, range(group), group), latent.new_zeros(())
