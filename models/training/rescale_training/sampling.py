"""Draws training groups: crops of videos, and stills filmed by a synthetic camera."""

import math
import random
from dataclasses import dataclass

import torch
from torch import Tensor
from torch.nn import functional

from .errors import InputError
from .footage import Footage


@dataclass(frozen=True)
class SamplingConfig:
    patch: int = 64
    groups_per_step: int = 4
    """For each process."""
    still_share: float = 0.5
    max_pan: float = 12.0
    """Pixels a frame. Speeds are spread evenly in the logarithm, from a hundredth of this."""
    max_frames_per_video: int = 120


class GroupSampler:
    def __init__(self, footage: list[Footage], config: SamplingConfig, group: int) -> None:
        self.config = config
        self.group = group
        usable = [item.frames for item in footage if min(item.frames.shape[1:3]) >= config.patch]
        if not usable:
            raise InputError(f"no video or image is at least {config.patch} pixels a side")
        self.videos = [frames for frames in usable if len(frames) >= group]
        self.stills = [frames[0] for frames in usable if len(frames) < group]

    def batch(self, seed: str) -> Tensor:
        """`[groups, frames, 3, patch, patch]` in 0..1. It depends on the seed alone, so a resumed run repeats it."""
        rng = random.Random(seed)
        return torch.stack([self.draw(rng) for _ in range(self.config.groups_per_step)])

    def draw(self, rng: random.Random) -> Tensor:
        return self._augment(self._crop(rng), rng) / 255

    def _crop(self, rng: random.Random) -> Tensor:
        if self.stills and (not self.videos or rng.random() < self.config.still_share):
            return self._film(rng.choice(self.stills), rng)
        video = rng.choice(self.videos)
        start = rng.randrange(len(video) - self.group + 1)
        frames = video[start : start + self.group]
        top, left = self._detailed_corner(frames[0], rng)
        patch = self.config.patch
        return frames[:, top : top + patch, left : left + patch].permute(0, 3, 1, 2).float()

    def _detailed_corner(self, frame: Tensor, rng: random.Random) -> tuple[int, int]:
        """The busiest of three crops: flat ones teach nothing."""
        patch = self.config.patch

        def detail(corner: tuple[int, int]) -> float:
            top, left = corner
            green = frame[top : top + patch : 4, left : left + patch, 1].float()
            return green.diff().abs().mean().item()

        height, width, _ = frame.shape
        return max(((rng.randint(0, height - patch), rng.randint(0, width - patch)) for _ in range(3)), key=detail)

    def _film(self, still: Tensor, rng: random.Random) -> Tensor:
        """Pans, zooms and rolls over a still. Points are complex numbers, so zoom and roll are one product."""
        patch = self.config.patch
        top, left = self._detailed_corner(still, rng)
        speed = self.config.max_pan * 0.01 ** rng.random()
        heading = rng.uniform(0, math.tau)
        pan = speed * complex(math.cos(heading), math.sin(heading))
        shake = 0.1 * speed * torch.tensor([complex(rng.gauss(), rng.gauss()) for _ in range(self.group)])
        zoom_and_roll = 0.003 * math.sqrt(speed) * complex(rng.gauss(), rng.gauss())

        time = torch.arange(self.group) - (self.group - 1) / 2
        axis = torch.arange(patch) - (patch - 1) / 2
        offsets = torch.complex(axis[None, :], axis[:, None]) * rng.uniform(0.7, 1.1)
        path = complex(left + patch / 2, top + patch / 2) + pan * time + shake
        points = torch.view_as_real(path[:, None, None] + offsets * (zoom_and_roll * time).exp()[:, None, None])

        # Only the part that the camera sees is converted to floats.
        x0, y0 = (points.amin((0, 1, 2)) - 3).clamp(min=0).int().tolist()
        x1, y1 = (points.amax((0, 1, 2)) + 3).int().tolist()
        seen = still[y0:y1, x0:x1].permute(2, 0, 1).float()
        grid = (points - torch.tensor([x0, y0])) / torch.tensor([seen.shape[2], seen.shape[1]]) * 2 - 1
        frames = functional.grid_sample(
            seen.expand(self.group, -1, -1, -1), grid, "bicubic", "reflection", align_corners=False
        )
        return frames.clamp(0, 255).round()

    @staticmethod
    def _augment(group: Tensor, rng: random.Random) -> Tensor:
        group = group.flip([axis for axis in (0, 2, 3) if rng.random() < 0.5])
        if rng.random() < 0.5:
            group = group.transpose(2, 3)
        if rng.random() < 0.2:
            group = group[:, rng.sample(range(3), 3)]
        return group
