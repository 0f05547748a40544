"""Trains both exits of `live` version 2 together, on a pool of really encoded clips that is renewed as it goes."""

import random
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import product
from math import log2

import torch
from torch import Tensor

from ..codec.encoders import through_crf
from ..codec.signals import to_signal
from ..codec.yuv import to_depth
from ..drawing import KINDS, drawn_clip
from ..footage import Footage
from ..networks.live_2 import Live2
from ..sampling import GroupSampler, SamplingConfig
from .live import HARMLESS, MAX_SCALE, PERFECT, RECODED_SHARE, LiveLossConfig, check_sides
from .live_2_clips import QUARTERS, Clips, Encoding, degrade, draw_encoding
from .live_clips import plane_errors, soften
from .live_patches import cut_patch, join
from .objective import Cases, Objective

Source = Callable[[random.Random], Tensor]

COMMON_SCALES = 1.5, 1.5, 2, 2, 2, 3, 4
CRF_DROP = 3
"""For each halving of the size: at equal bytes, a smaller picture is coded more finely."""
FIRST_POOL_SHARE = 1 / 8

VALIDATION_CRFS = 26, 34
VALIDATION_FRAMES = 2
DRAWN_PER_SAMPLE = 4
ANY_CASES = {"x264": Encoding("h264"), "x265": Encoding("hevc"), "x264 x2": Encoding("h264", scale=2)}
FILMED_CASES = {
    **ANY_CASES,
    "AV1": Encoding("av1"),
    "x264 x4": Encoding("h264", scale=4),
    "x264 full range": Encoding("h264", signal="full"),
    "x265 HLG": Encoding("hevc", depth=10, signal="hlg"),
    "x265 PQ": Encoding("hevc", depth=10, signal="pq"),
}


@dataclass(frozen=True)
class Live2SamplingConfig(SamplingConfig):
    clip_side: int = 256
    clip_frames: int = 14
    pool_clips: int = 1000
    steps_per_clip: int = 16
    """After so many steps, a new clip takes the place of the pool's oldest."""
    drawn_share: float = 0.2
    soft_share: float = 0.25
    """Of the drawn clips. They are blurred first, like a recording that was enlarged: sharpening would harm it."""
    shrunk_share: float = 0.25
    min_crf: int = 20
    max_crf: int = 38


class Live2Objective(Objective):
    def __init__(self, network: Live2, sampling: Live2SamplingConfig, config: LiveLossConfig) -> None:
        super().__init__()
        check_sides(sampling.patch, sampling.clip_side)
        if not 2 * CRF_DROP < sampling.min_crf <= sampling.max_crf <= 51:
            raise ValueError(f"min_crf and max_crf must lie in that order between {2 * CRF_DROP + 1} and 51")
        self.network = network
        self.sampling = sampling
        self.config = config

    def batches(self, footage: list[Footage], seeds: Iterator[str]) -> Iterator[Clips]:
        sampling, filmed = self.sampling, self._filmed(footage)
        pool: deque[Clips] = deque(maxlen=sampling.pool_clips)
        for step, seed in enumerate(seeds):
            rng = random.Random(seed)
            while len(pool) < FIRST_POOL_SHARE * sampling.pool_clips:
                pool.append(self._training_clip(filmed, rng))
            if (step + 1) % sampling.steps_per_clip == 0:
                pool.append(self._training_clip(filmed, rng))
            yield join([cut_patch(clip, sampling.patch, rng) for clip in rng.choices(pool, k=sampling.groups_per_step)])

    def validation_cases(self, footage: list[Footage], samples: int) -> Cases:
        """Whole frames."""
        files = {item.label: self._filmed([item]) for item in footage}
        measured = self._encoded("filmed", files, samples, FILMED_CASES)
        for kind in KINDS:
            measured |= self._encoded(kind, {kind: partial(self._drawn, kind)}, DRAWN_PER_SAMPLE * samples, ANY_CASES)
        return {name: [clips] for name, clips in measured.items()}

    def describe(self, figures: Tensor) -> str:
        return "; ".join(
            f"{name} luma {luma:+.3f} dB (worst {worst_luma:+.2f}), chroma {chroma:+.3f} (worst {worst_chroma:+.2f})"
            for name, (luma, chroma, worst_luma, worst_chroma) in zip(("light", "full"), figures.tolist(), strict=True)
        )

    def forward(self, *fields: Tensor) -> tuple[Tensor, Tensor]:
        """Gives the loss, and for each exit the mean and the lowest gain of the clips over the plain upscale."""
        batch = Clips(*fields)
        source, upscaled = batch.source / QUARTERS, batch.upscaled / QUARTERS
        cells = (upscaled.flatten(0, 1) / 255).contiguous(memory_format=torch.channels_last)
        ranges = batch.ranges.repeat_interleave(source.shape[1])
        before = plane_errors(upscaled, source)
        # With its clip's error added, a flat patch cannot win decibels that the whole frame would never show.
        unit = batch.plain_errors + self.config.error_floor
        losses, figures = [], []
        for corrected in self.network.exits(cells, ranges):
            restored = 255 * corrected.contiguous().view_as(source)
            after = plane_errors(restored, source)
            change = ((after + unit) / (before + unit)).log()
            luma, chroma = (change + self.config.harm * (change - HARMLESS).relu()).mean(0)
            losses.append(luma + self.config.chroma * chroma)
            if not self.training:
                after = plane_errors(torch.stack([*map(to_depth, restored, batch.depth.tolist())]), source)
            gains = 10 * ((before + PERFECT) / (after.detach() + PERFECT)).log10()
            figures.append(torch.cat([gains.mean(0), gains.amin(0)]))
        return torch.stack(losses).mean(), torch.stack(figures)

    def _filmed(self, footage: list[Footage]) -> Source:
        sampling = self.sampling
        return GroupSampler(footage, replace(sampling, patch=sampling.clip_side), sampling.clip_frames).draw

    def _drawn(self, kind: str, rng: random.Random) -> Tensor:
        return drawn_clip(kind, self.sampling.clip_side, self.sampling.clip_frames, rng)

    def _training_clip(self, filmed: Source, rng: random.Random) -> Clips:
        sampling, scale = self.sampling, 1.0
        if rng.random() < sampling.shrunk_share:
            scale = rng.choice(COMMON_SCALES) if rng.random() < 0.7 else MAX_SCALE ** rng.random()
        how = draw_encoding(scale, round(rng.randint(sampling.min_crf, sampling.max_crf) - CRF_DROP * log2(scale)), rng)
        if rng.random() >= sampling.drawn_share:
            return degrade(to_signal(filmed(rng), how.signal, rng), how, rng)
        source = to_signal(self._drawn(rng.choice(list(KINDS)), rng), how.signal, rng)
        if rng.random() < RECODED_SHARE:
            source = through_crf(source, "h264", rng.randint(16, 30), tune_psnr=False)
        if rng.random() < sampling.soft_share:
            source = soften(source, rng.uniform(1.3, 3))
        return degrade(source, how, rng)

    @staticmethod
    def _encoded(name: str, sources: dict[str, Source], samples: int, ways: dict[str, Encoding]) -> dict[str, Clips]:
        """The same clips in each of the `ways`."""
        cases: dict[str, list[Clips]] = {way: [] for way in ways}
        for (label, source), sample in product(sources.items(), range(samples)):
            seed = f"validation/{label}/{sample}"
            rgb, crf = source(random.Random(seed)), VALIDATION_CRFS[sample % len(VALIDATION_CRFS)]
            for way, how in ways.items():
                rng = random.Random(seed)
                planes = to_signal(rgb, how.signal, rng)
                cases[way].append(degrade(planes, replace(how, crf=crf), rng, VALIDATION_FRAMES))
        return {f"{name}, {way}": join(clips) for way, clips in cases.items()}
