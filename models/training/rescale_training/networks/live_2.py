"""`live` version 2: one restorer for any scale and codec, with a light exit and a full one."""

from collections.abc import Iterator
from copy import deepcopy
from dataclasses import dataclass
from typing import cast

import torch
from torch import Tensor, nn
from torch.nn import functional

from .haar import COLOURS
from .layers import Conv, has_fast_bfloat16, regroup
from .live import CORRECTION_GAIN, LEAK, SCALE_LIMITS
from .rescaler import CELL_CHANNELS, Direction, Rescaler

FINE_GAIN, COARSE_GAIN, CHROMA_GAIN = 255 / 2, 255 / 6, 255 / 3
"""Each brings a codec's usual error in that band to about 1."""
KNEE = 1 / 8
"""A filter's response is squashed by this factor once it passes ±1."""


@dataclass(frozen=True)
class Live2Config:
    light_width: int
    light_blocks: int
    full_width: int
    full_blocks: int


class Bands(nn.Module):
    """Fixed: each luma sample minus its blur; the cell's luma, U and V minus their means around it; its brightness."""

    channels = 8
    weight: Tensor
    bias: Tensor

    def __init__(self) -> None:
        super().__init__()
        impulse = functional.pad(torch.ones(1, 1), (1, 1, 1, 1))
        taps = torch.tensor([1, 2, 1]) / 4
        weight = torch.zeros(self.channels, CELL_CHANNELS, 3, 3)
        for place in range(4):
            row, column = divmod(place, 2)
            pixels = functional.pad(impulse - taps.outer(taps), (1 + column, 2 - column, 1 + row, 2 - row))
            weight[place, :4] = FINE_GAIN * functional.pixel_unshuffle(pixels[None], 2)
        weight[4, :4] = COARSE_GAIN * (impulse - 1 / 9) / 4
        weight[5, 4] = weight[6, 5] = CHROMA_GAIN * (impulse - 1 / 9)
        weight[7, :4] = impulse / 4
        self.register_buffer("weight", weight, persistent=False)
        self.register_buffer("bias", torch.tensor([0] * 7 + [-0.5]), persistent=False)

    def forward(self, cells: Tensor) -> Tensor:
        return functional.conv2d(functional.pad(cells, (1, 1, 1, 1), "replicate"), self.weight, self.bias)


class FilterBank(nn.Module):
    """Squashes strong responses. A codec's marks are faint, and training hardly finds them beside full edges."""

    def __init__(self, width: int) -> None:
        super().__init__()
        self.filters = Conv(Bands.channels, width, 3, gain=2 * KNEE)
        # Halfway between the two bends.
        nn.init.constant_(cast(Tensor, self.filters.bias), 0.5)

    def forward(self, bands: Tensor) -> Tensor:
        bent_below = functional.leaky_relu(self.filters(bands), KNEE)
        return functional.leaky_relu(bent_below + (-2 * KNEE), 1 / KNEE) + 1


class RangedBlock(nn.Module):
    """Each range of scales shifts its biases, which costs nothing a pixel."""

    def __init__(self, width: int) -> None:
        super().__init__()
        self.first = Conv(width, width, 3)
        self.shifts = nn.Parameter(torch.zeros((len(SCALE_LIMITS) - 1) * width))
        self.second = Conv(width, width, 3)

    def shift(self, ranges: Tensor) -> Tensor:
        """The first range has none."""
        return functional.pad(self.shifts.view(-1, self.first.out_channels), (0, 0, 1, 0))[ranges]

    def forward(self, features: Tensor, ranges: Tensor | None) -> Tensor:
        inner = self.first(features)
        if ranges is not None:
            inner = inner + self.shift(ranges)[..., None, None].to(inner.dtype)
        filtered: Tensor = self.second(functional.leaky_relu(inner, LEAK))
        return features + filtered


class Section(nn.Module):
    """The layers from one exit to the next."""

    def __init__(self, width: int, blocks: int, earlier_width: int = 0) -> None:
        super().__init__()
        if width % 4:
            raise ValueError(f"a width of {width} is no multiple of 4, which the studio's kernels need")
        self.bank = FilterBank(width)
        self.carry = Conv(earlier_width, width, 3) if earlier_width else None
        self.blocks = cast(list[RangedBlock], nn.ModuleList(RangedBlock(width) for _ in range(blocks)))
        self.last = Conv(width, CELL_CHANNELS, 3, CORRECTION_GAIN, zero=True)

    @property
    def layers(self) -> list[Conv]:
        """In the order that they run."""
        return [layer for layer in self.modules() if isinstance(layer, Conv)]

    def forward(self, bands: Tensor, ranges: Tensor | None, earlier: Tensor | None) -> tuple[Tensor, Tensor]:
        """Its features, and what it adds to the cells."""
        features = self.bank(bands)
        if self.carry:
            features = features + self.carry(earlier)
        for block in self.blocks:
            features = block(features, ranges)
        return features, self.last(functional.leaky_relu(features, LEAK))


class Live2(Rescaler):
    pixels = "yuv420-cells"
    scale = 1
    frames = 1
    cell = 2
    shrinks = False
    lossy = True

    def __init__(self, config: Live2Config) -> None:
        super().__init__()
        self.bands = Bands()
        light = Section(config.light_width, config.light_blocks)
        full = Section(config.full_width, config.full_blocks, config.light_width)
        self.sections = cast(list[Section], nn.ModuleList([light, full]))

    @property
    def layers(self) -> list[Conv]:
        return [layer for section in self.sections for layer in section.layers]

    @property
    def blocks(self) -> list[RangedBlock]:
        return [block for section in self.sections for block in section.blocks]

    @torch.no_grad()
    def for_range(self, place: int) -> "Live2":
        """A copy that takes this range of scales when it is told none, as its graphs do."""
        copy = deepcopy(self)
        for block in copy.blocks:
            cast(Tensor, block.first.bias).add_(block.shift(torch.tensor(place)))
            block.shifts.zero_()
        return copy

    @property
    def graphs(self) -> list[Direction]:
        return ["light", "up"]

    def exits(self, cells: Tensor, ranges: Tensor | None = None) -> Iterator[Tensor]:
        """The cells at the light exit, then at the full one. Only the exits that are taken are computed."""
        bands, features, device = self.bands(cells), None, cells.device
        for section in self.sections:
            with torch.autocast(device.type, torch.bfloat16, self.training and has_fast_bfloat16(device)):
                features, correction = section(bands, ranges, features)
            cells = cells + correction
            yield cells

    def down(self, source: Tensor) -> Tensor:
        return source

    def light(self, halves: Tensor) -> Tensor:
        """Every graph takes frames of three channels, so a cell's six come as two frames."""
        return regroup(next(self.exits(regroup(halves, CELL_CHANNELS))), COLOURS)

    def up(self, halves: Tensor) -> Tensor:
        *_, full = self.exits(regroup(halves, CELL_CHANNELS))
        return regroup(full, COLOURS)
