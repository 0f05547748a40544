"""MIMO-VRN with aligned frames. Once the group is restored, each frame takes detail from the others, laid over it."""

from dataclasses import dataclass

import torch
from torch import Tensor, nn

from .alignment import CELL, SAMPLES, Alignment, chain_reach, magnitude
from .cells import unfold
from .frames import take
from .haar import BLOCK
from .layers import OUTPUT_GAIN, Block, Conv, SubNetwork, regroup
from .mimo_vrn import MimoVrn, MimoVrnConfig


@dataclass(frozen=True)
class AlignedMimoVrnConfig(MimoVrnConfig):
    fusion_blocks: int


class GroupRefiner(nn.Module):
    """Each frame of a group hides other detail, so each has its own channels among the inputs."""

    def __init__(self, frames: int, width: int, blocks: int) -> None:
        super().__init__()
        self.frames = frames
        self.alignment = Alignment()
        self.trust = Conv(SAMPLES, SAMPLES, 3, gain=2, zero=True)
        self.tolerance = Conv(SAMPLES, SAMPLES, 3, gain=2, zero=True)
        body = (Block(width, frames) for _ in range(blocks))
        last = Conv(width, SAMPLES, 3, OUTPUT_GAIN, zero=True)
        self.fusion = SubNetwork(Conv(frames * SAMPLES, width, 3, gain=2), *body, last)

    def forward(self, restored: Tensor) -> Tensor:
        groups = [range(start, start + self.frames) for start in range(0, len(restored), self.frames)]
        pairs = [(frame, other) for group in groups for frame in group for other in group]

        luma = self.alignment.luma(restored)
        detail, chains = self.alignment.detail(luma), list(self.alignment.chains(luma, self.frames))
        apart = [pair for some, _ in chains for pair in some]
        differences = torch.cat([self.alignment.differences(luma, *chain) for chain in chains])
        # A large difference is an occlusion or a wrong flow, unless the frame is rich in detail there.
        tolerance = take(self.tolerance(magnitude(detail)), [frame for frame, _ in apart])
        trusted = differences * (self.trust(magnitude(differences)) + tolerance).sigmoid()
        # In a frame's own place stands its own detail.
        places = [apart.index(pair) if pair in apart else len(apart) + pair[0] for pair in pairs]
        seen = regroup(take(torch.cat([trusted, 0.5 * detail]), places), self.frames * SAMPLES)
        return restored + unfold(self.fusion(seen), BLOCK)


class AlignedMimoVrn(MimoVrn):
    cell = CELL
    follows_motion = ("up",)

    def __init__(self, config: AlignedMimoVrnConfig) -> None:
        super().__init__(config)
        if config.frames < 2:
            raise ValueError("a group of one frame has nothing to align")
        self.motion_reach = chain_reach(config.frames)
        self.refiner = GroupRefiner(config.frames, config.width, config.fusion_blocks)

    def up(self, small: Tensor) -> Tensor:
        refined: Tensor = self.refiner(super().up(small))
        return refined
