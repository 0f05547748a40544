"""TVRN's networks on bands. Each is told the codec: whether it is lossy, and its QP."""

import torch
from torch import Tensor, nn

from ..cells import MIDDLE_QP, QP_SPREAD
from ..frames import pick
from ..layers import OUTPUT_GAIN, Block, Conv, SubNetwork
from ..lucas_kanade import BOX, Filter
from ..warping import enlarge, halve
from .bands import BANDS, DIFFERENCE_GAIN, FREQUENCY, IS_COLOUR, PICTURE_GAINS, SIDE, Gains
from .motion import CELL, Motion

FADE_LEVEL = 20 / 255
HIDING_STRENGTH = 0.3


def codec_of(qp: Tensor, group: int) -> Tensor:
    """`[groups, 2, 1, 1]` from the QP plane: 1 if the codec is lossy, and then the QP about its middle."""
    if torch.onnx.is_in_onnx_export():
        bounds = [torch.tensor(values) for values in ([0, 0, 0], [1, 1, 1], [0, 2, 3])]
        value: Tensor = torch.onnx.ops.symbolic("Slice", [qp, *bounds], dtype=qp.dtype, shape=[1, 1, 1, 1])
    else:
        value = qp[::group, :, :1, :1]
    lossy = value.clamp(0, 1)
    return torch.cat([lossy, lossy * (value - MIDDLE_QP) / QP_SPREAD], 1)


def for_frames(of_groups: Tensor, frames: Tensor) -> Tensor:
    return of_groups if len(of_groups) == 1 else of_groups.repeat_interleave(len(frames) // len(of_groups), 0)


class Told(nn.Module):
    """A sub-network that is told the codec. It starts at zero."""

    def __init__(self, inputs: int, width: int, blocks: int, outputs: int = BANDS) -> None:
        super().__init__()
        self.level = Conv(2, width, 1, gain=0.3)
        body = (Block(width, 1) for _ in range(blocks))
        self.body = SubNetwork(Conv(inputs, width, 1), *body, Conv(width, outputs, 1, zero=True))

    def forward(self, features: Tensor, codec: Tensor) -> Tensor:
        result: Tensor = self.body(features, for_frames(self.level(codec), features))
        return result


class Passage(nn.Module):
    """What one band adds to the other. The codec sets how far each channel is open, at first only if it is lossless."""

    def __init__(self, width: int, blocks: int, gains: Tensor, output_gain: float) -> None:
        super().__init__()
        self.gains = Gains(gains)
        self.output_gain = output_gain
        self.linear = Conv(BANDS, BANDS, 1, zero=True)
        self.network = Told(BANDS, width, blocks)
        self.gate = Conv(2, BANDS, 1, zero=True)
        with torch.no_grad():
            self.gate.weight[:, 0] = -4

    def forward(self, bands: Tensor, codec: Tensor) -> Tensor:
        features = self.gains(bands)
        gate = for_frames(2 * self.output_gain * self.gate(codec).sigmoid(), bands)
        change: Tensor = (self.linear(features) + self.network(features, codec)) * gate
        return change

    @torch.no_grad()
    def start_as(self, matrix: Tensor) -> None:
        self.linear.weight.copy_(matrix[..., None, None] / self.gains.gains / self.output_gain)


class HidingCouplings(nn.Module):
    """Additive couplings of a kept frame with the next frame's high band. The first is the lifting's update."""

    def __init__(self, count: int, width: int, blocks: int) -> None:
        super().__init__()
        updates = [
            Passage(width, blocks, torch.full((BANDS,), 2.0 * DIFFERENCE_GAIN), OUTPUT_GAIN) for _ in range(count)
        ]
        shifts = [Passage(width, blocks, PICTURE_GAINS, 4 * OUTPUT_GAIN) for _ in range(count)]
        self.updates, self.shifts = nn.ModuleList(updates), nn.ModuleList(shifts)

        # Video has next to no fine colour, so at first that is where the brightness bands and the mean colour go.
        carried = (~IS_COLOUR | (FREQUENCY == 0)).nonzero().flatten()
        carriers = (FREQUENCY * IS_COLOUR).argsort(descending=True, stable=True)[: len(carried)]
        move = torch.zeros(BANDS, BANDS)
        move[carriers, carried[FREQUENCY[carried].argsort(stable=True)]] = 1
        updates[0].start_as(HIDING_STRENGTH * move)
        shifts[0].start_as(0.7 / HIDING_STRENGTH * move.T)

    def forward(self, low: Tensor, high: Tensor, codec: Tensor) -> tuple[Tensor, Tensor]:
        for update, shift in zip(self.updates, self.shifts, strict=True):
            low = low + update(high, codec)
            high = high - shift(low, codec)
        return low, high

    def inverse(self, low: Tensor, latent: Tensor | None, codec: Tensor) -> tuple[Tensor, Tensor]:
        """No latent stands for zeros."""
        high = latent
        for update, shift in zip(reversed(self.updates), reversed(self.shifts), strict=True):
            high = shift(low, codec) if high is None else high + shift(low, codec)
            low = low - update(high, codec)
        assert high is not None
        return low, high


class Fade(nn.Module):
    """Fades the high band out where it is strong. At a scene cut it holds the other scene, which must not be kept."""

    def __init__(self) -> None:
        super().__init__()
        self.window = Filter(1, BOX)
        self.halvings = (CELL // SIDE).bit_length() - 1

    def forward(self, high: Tensor) -> Tensor:
        energy = (high * high).mean(1, keepdim=True) / FADE_LEVEL**2
        for _ in range(self.halvings):
            energy = halve(energy)
        energy = self.window(energy)
        for _ in range(self.halvings):
            energy = enlarge(energy)
        squared = energy * energy
        return high / (1 + squared * squared)


class HighBand(nn.Module):
    """Completes the high band from the two warped neighbours, their motion, and what the couplings gave of it."""

    def __init__(self, width: int, blocks: int) -> None:
        super().__init__()
        self.gains = Gains(PICTURE_GAINS / 2)
        self.window = Filter(2, BOX)
        self.network = Told(3 * BANDS + 4, width, blocks, BANDS + SIDE**2)

    def forward(
        self, prediction: Tensor, mismatch: Tensor, hidden: Tensor, motion: Motion, codec: Tensor
    ) -> tuple[Tensor, Tensor]:
        """The bands, and for each pixel of a cell how much of the mismatch to add."""
        flow = halve(halve(motion.flow))
        moves = [(0.25 * flow).tanh(), (2 * (flow - self.window(flow))).tanh()]
        pictures = [self.gains(prediction), (DIFFERENCE_GAIN * mismatch).tanh(), DIFFERENCE_GAIN * hidden]
        change, lean = self.network(torch.cat(pictures + moves, 1), codec).split([BANDS, SIDE**2], 1)
        return hidden + 2 * OUTPUT_GAIN * change, 0.2 * lean


class Restoration(nn.Module):
    """Removes what a lossy codec did to a frame, given the frames before and after it in its group."""

    def __init__(self, width: int, blocks: int) -> None:
        super().__init__()
        self.gains = Gains(PICTURE_GAINS)
        self.network = Told(3 * BANDS, width, blocks)

    def forward(self, bands: Tensor, codec: Tensor) -> Tensor:
        group = len(bands) // len(codec)
        others = (pick(bands, group, range(offset, group + offset)) for offset in (-1, 1))
        differences = [(DIFFERENCE_GAIN * (other - bands)).tanh() for other in others]
        change = self.network(torch.cat([self.gains(bands), *differences], 1), codec)
        restored: Tensor = bands + change * for_frames(OUTPUT_GAIN * codec[:, :1], bands)
        return restored
