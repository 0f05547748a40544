"""For a model that works around a lossy codec: it restores real x265 output, and pays for the bits that it sends."""

import random
from collections.abc import Iterator
from dataclasses import dataclass, replace

import torch
from torch import Tensor

from ..codec.stand_in import quantiser_step, stand_in
from ..codec.yuv import Planes, to_planes, to_rgb
from ..footage import Footage
from ..networks.rescaler import Rescaler
from ..pictures import lanczos_shrink, luma, to_8_bits
from ..sampling import GroupSampler
from .coded_clips import GRID, Coded, CodedSamplingConfig, code_clip, cut_group, plain_errors, qp_plane, squared_errors
from .objective import Objective

ERROR_FLOOR = 1
"""Keeps a clip that the codec leaves almost untouched from outweighing the others."""


@dataclass(frozen=True)
class CodedLossConfig:
    """Weights beside the restored luma's squared error in 8-bit levels, which has weight 1."""

    restored_rgb: float
    rate: float = 0
    """For the bits of a small pixel, times the square of the quantiser's step."""
    small_rgb: float = 0
    """For the small video's squared error to Lanczos, times the same square.

    The coarser the quantiser, the less the stand-in can be trusted far from a plain picture.
    """


class CodedObjective(Objective):
    def __init__(self, network: Rescaler, sampling: CodedSamplingConfig, config: CodedLossConfig) -> None:
        super().__init__()
        assert network.qp_range
        grid = GRID * network.scale
        if sampling.patch % grid or sampling.clip_side % grid or sampling.patch > sampling.clip_side:
            raise ValueError(f"patch and clip_side must be multiples of {grid}, and the patch no larger than the clip")
        if sampling.clip_frames % network.frames:
            raise ValueError(f"clip_frames must be a multiple of {network.frames}")
        if not network.qp_range[0] <= network.qp_range[1] <= 51:
            raise ValueError("max_qp must lie between min_qp and 51")
        self.network = network
        self.qp_range = network.qp_range
        self.sampling = sampling
        self.config = config

    def batches(self, footage: list[Footage], seeds: Iterator[str]) -> Iterator[Coded]:
        sampling, network = self.sampling, self.network
        sampler = GroupSampler(footage, replace(sampling, patch=sampling.clip_side), sampling.clip_frames)
        device = next(network.parameters()).device
        for step, seed in enumerate(seeds):
            rng = random.Random(seed)
            if step % sampling.steps_per_round == 0:
                clips = [
                    code_clip(sampler.draw(rng).to(device), network, rng.randint(*self.qp_range))
                    for _ in range(sampling.clips_per_round)
                ]
            chosen = rng.choices(clips, k=sampling.groups_per_step)
            groups = [cut_group(clip, network, sampling.patch, rng) for clip in chosen]
            yield Coded(*map(torch.cat, zip(*groups, strict=True)))

    def describe(self, figures: Tensor) -> str:
        error, bits = figures.tolist()
        rate = f", at an estimated {bits:.3f} bits a small pixel" if bits else ""
        return f"{100 * error:.1f}% of the squared error that is left without the network{rate}"

    def forward(self, *fields: Tensor) -> tuple[Tensor, Tensor]:
        """Each frame counts in proportion to its clip's plain error, so a decibel is worth the same at every QP."""
        batch = Coded(*fields)
        qp = qp_plane(batch.qp, batch.source, self.network.scale)
        received, bits, cost = self._send(batch, qp)
        restored = self.network.up(received + (to_8_bits(received) - received).detach(), qp)
        error = squared_errors(luma(restored), luma(batch.source))
        cost = cost + error + self.config.restored_rgb * squared_errors(restored, batch.source)
        unit = batch.plain_error + ERROR_FLOOR
        # Against the same patches: some are so much harder than their clip that they would drown the progress.
        left = 1 + (error - plain_errors(received, batch.source)) / unit
        return (cost / unit).mean(), torch.stack([left.mean(), bits.mean()]).detach()

    def _send(self, batch: Coded, qp: Tensor) -> tuple[Tensor, Tensor, Tensor]:
        """The decoded frames, their bits a pixel, and what sending them adds to the loss."""
        if not self.network.shrinks:
            nothing = torch.zeros_like(batch.qp)
            return to_rgb(Planes(batch.decoded_luma, batch.decoded_chroma)), nothing, nothing
        small = self.network.down(batch.source, qp)
        now = to_planes(small + (small.clamp(0, 1) - small).detach())
        luma_plane, luma_bits = stand_in(now.luma, batch.sent_luma, batch.decoded_luma, batch.qp)
        chroma, chroma_bits = stand_in(now.chroma, batch.sent_chroma, batch.decoded_chroma, batch.qp)
        bits = (luma_bits + chroma_bits) / luma_plane[0].numel()
        strangeness = squared_errors(small, lanczos_shrink(batch.source, self.network.scale))
        cost = quantiser_step(batch.qp).square() * (self.config.rate * bits + self.config.small_rgb * strangeness)
        return to_rgb(Planes(luma_plane, chroma)), bits, cost
