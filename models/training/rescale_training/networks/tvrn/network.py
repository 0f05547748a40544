"""Seven frames become four, and come back.

Lifting replaces each dropped frame by its high band: its error against an interpolation of its neighbours. Couplings
hide that band in the kept frame before it. Groups share their edge frames, so kept frames are evenly spaced.
"""

from dataclasses import dataclass

import torch
from torch import Tensor

from ..cells import unfold
from ..frames import pick
from ..rescaler import Rescaler
from ..warping import warp
from .bands import SIDE, Bands
from .motion import CELL, MAX_FLOW, Motion, MotionEstimator
from .parts import Fade, HidingCouplings, HighBand, Restoration, codec_of

GREY = 0.5


@dataclass(frozen=True)
class TvrnConfig:
    motion_width: int
    motion_blocks: int
    couplings: int
    coupling_width: int
    coupling_blocks: int
    high_band_width: int
    high_band_blocks: int
    min_qp: int
    max_qp: int
    # TVRN-S has no restoration.
    restoration_width: int = 0
    blocks_before: int = 0
    blocks_after: int = 0


class Tvrn(Rescaler):
    scale = 1
    stride = 2
    frames = 6
    cell = CELL
    lossy = True
    also_lossless = True
    motion_reach = MAX_FLOW

    def __init__(self, config: TvrnConfig) -> None:
        super().__init__()
        self.qp_range = config.min_qp, config.max_qp
        self.bands = Bands()
        self.motion = MotionEstimator(config.motion_width, config.motion_blocks)
        self.fade = Fade()
        self.couplings = HidingCouplings(config.couplings, config.coupling_width, config.coupling_blocks)
        self.high_band = HighBand(config.high_band_width, config.high_band_blocks)
        width = config.restoration_width
        self.before = Restoration(width, config.blocks_before) if width else None
        self.after = Restoration(width, config.blocks_after) if width else None

    def down(self, source: Tensor, qp: Tensor) -> Tensor:
        return self.shrink(source, codec_of(qp, self.window))

    def up(self, small: Tensor, qp: Tensor) -> Tensor:
        return self.restore(small, codec_of(qp, self.small_window))

    def shrink(self, source: Tensor, codec: Tensor) -> Tensor:
        """Takes groups of any odd length, and gives a frame for each pair."""
        group = len(source) // len(codec)
        earlier, middle, later = (pick(source - GREY, group, range(first, group - 2 + first, 2)) for first in range(3))
        # The way up trains the interpolation.
        with torch.no_grad():
            high = self.fade(self.bands(middle - self.interpolate(earlier, later)[0]))
        low, _ = self.couplings(self.bands(earlier), high, codec)
        return self.bands.inverse(low) + GREY

    def restore(self, small: Tensor, codec: Tensor) -> Tensor:
        """Gives two frames for each pair of neighbours."""
        group = len(small) // len(codec)
        pairs = group - 1
        low = self.bands(small - GREY)
        if self.before:
            low = self.before(low, codec)
        low, hidden = self.couplings.inverse(low, None, codec)

        kept = self.bands.inverse(low)
        prediction, mismatch, motion = self.interpolate(*(pick(kept, group, range(at, pairs + at)) for at in (0, 1)))
        predicted = self.bands(prediction)
        high, lean = self.high_band(predicted, self.bands(mismatch), pick(hidden, group, range(pairs)), motion, codec)
        between = predicted + high + self.bands(unfold(lean, SIDE) * mismatch)

        frames = _interleave(low, between, pairs)
        if self.after:
            frames = self.after(frames, codec)
        return self.bands.inverse(pick(frames, group + pairs, range(2 * pairs))) + GREY

    def interpolate(self, earlier: Tensor, later: Tensor) -> tuple[Tensor, Tensor, Motion]:
        """The middle frame, the difference of the two that it is blended from, and their motion."""
        motion = self.motion(earlier, later)
        first = warp(earlier, -1 * motion.flow)
        mismatch = warp(later, motion.flow) - first
        return first + motion.share * mismatch, mismatch, motion


class PaperTvrn(Tvrn):
    """The paper trains around a lossy codec alone."""

    also_lossless = False


def _interleave(kept: Tensor, between: Tensor, pairs: int) -> Tensor:
    places = [
        len(kept) + group * pairs + frame // 2 if frame % 2 else group * (pairs + 1) + frame // 2
        for group in range(len(between) // pairs)
        for frame in range(2 * pairs + 1)
    ]
    return pick(torch.cat([kept, between]), len(places), places)
