"""For a restorer of any codec: it learns from filmed and drawn clips, through three real encoders."""

import random
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial

import torch
from torch import Tensor

from ..codec.encoders import Codec, through_x264
from ..codec.yuv import Planes, to_planes
from ..drawing import KINDS, drawn_clip
from ..footage import Footage
from ..networks.live import SCALE_LIMITS, Live, range_of
from ..sampling import GroupSampler
from .coded_clips import CodedSamplingConfig
from .live_clips import Restorable, degrade, plane_errors, soften
from .live_patches import cut_patch, join
from .objective import Cases, Objective

Source = Callable[[random.Random], Planes]

CODECS: tuple[Codec, ...] = "hevc", "h264", "av1"
MAX_SCALE = SCALE_LIMITS[-1]
COMMON_SCALES = 1, 1, 1, 1.5, 2, 2, 3, 4
VALIDATION_SCALES = 1, 1.5, 2, 4
VALIDATION_CRFS = 22, 38, 30
SMALLEST_SIDE = 64
"""x265 refuses a picture smaller than its largest block."""
RECODED_SHARE = 0.25
"""Of the drawn clips. A real recording was compressed once already, and those marks belong to the source."""
HARMLESS = 0.025
"""About 0.1 dB. It keeps the penalty's kink away from where training starts."""
PERFECT = 0.01
"""Added to both errors of a gain, which is otherwise undefined for a grey clip's chroma."""


@dataclass(frozen=True)
class LiveSamplingConfig(CodedSamplingConfig):
    clip_side: int = 288
    drawn_share: float = 0.3
    soft_share: float = 0
    """Of the drawn clips. They are blurred first, like a recording that was enlarged: sharpening would harm it."""
    min_crf: int = 16
    max_crf: int = 40


@dataclass(frozen=True)
class LiveLossConfig:
    """Weights beside the logarithm of luma's error relative to the plain upscale's, which has weight 1."""

    chroma: float
    harm: float
    """For the part of a patch's loss that goes beyond `HARMLESS`."""
    error_floor: float
    """In squared levels. The lower, the more a slip on an almost exact clip counts against gains on the others."""


def check_sides(patch: int, clip_side: int) -> None:
    if patch % 2 or clip_side % 2 or patch > clip_side:
        raise ValueError("patch and clip_side must be even, and the patch no larger than the clip")
    if clip_side < MAX_SCALE * SMALLEST_SIDE:
        raise ValueError(f"clip_side must be at least {MAX_SCALE * SMALLEST_SIDE}")


def by_range(clips: list[Restorable]) -> list[list[Restorable]]:
    return [[clip for clip in clips if range_of(clip.scale) == place] for place in range(len(SCALE_LIMITS))]


def draw_batch(ranges: list[list[Restorable]], sampling: LiveSamplingConfig, rng: random.Random) -> Restorable:
    """`groups_per_step` patches for each range of scales."""
    chosen = [clip for clips in ranges if clips for clip in rng.choices(clips, k=sampling.groups_per_step)]
    return join([cut_patch(clip, sampling.patch, rng) for clip in chosen])


class LiveObjective(Objective):
    def __init__(self, network: Live, sampling: LiveSamplingConfig, config: LiveLossConfig) -> None:
        super().__init__()
        check_sides(sampling.patch, sampling.clip_side)
        if not sampling.min_crf <= sampling.max_crf <= 51:
            raise ValueError("max_crf must lie between min_crf and 51")
        self.network = network
        self.sampling = sampling
        self.config = config

    def batches(self, footage: list[Footage], seeds: Iterator[str]) -> Iterator[Restorable]:
        sampling, filmed = self.sampling, self._filmed(footage)
        for step, seed in enumerate(seeds):
            rng = random.Random(seed)
            if step % sampling.steps_per_round == 0:
                clips = [self._training_clip(filmed, rng) for _ in range(sampling.clips_per_round)]
                ranges = by_range(clips)
            yield draw_batch(ranges, sampling, rng)

    def validation_cases(self, footage: list[Footage], samples: int) -> Cases:
        """Whole frames, for each file and each kind of drawing at each scale. Nine samples meet every codec and CRF."""
        sources = {item.label: self._filmed([item]) for item in footage}
        sources |= {f"drawn {kind}": partial(self._drawn, kind) for kind in KINDS}
        settings = [(codec, crf) for crf in VALIDATION_CRFS for codec in CODECS]
        cases: Cases = {}
        for name, source in sources.items():
            rng = random.Random(f"validation/{name}")
            clips = [(source(rng), *settings[sample % len(settings)]) for sample in range(samples)]
            for scale in VALIDATION_SCALES:
                cases[f"{name} x{scale}"] = [
                    join([degrade(clip, scale, codec, crf, rng) for clip, codec, crf in clips])
                ]
        return cases

    def describe(self, figures: Tensor) -> str:
        luma, chroma, worst_luma, worst_chroma = figures.tolist()
        return f"luma {luma:+.2f} dB (worst {worst_luma:+.2f}), chroma {chroma:+.2f} dB (worst {worst_chroma:+.2f})"

    def forward(self, *fields: Tensor) -> tuple[Tensor, Tensor]:
        """Gives the loss, and the mean and the lowest gain of the batch's clips over the plain upscale."""
        batch = Restorable(*fields)
        cells = (batch.upscaled.flatten(0, 1) / 255).contiguous(memory_format=torch.channels_last)
        # A batch's clips stand in the order of their ranges.
        counts = batch.upscaled.shape[1] * range_of(batch.scale).bincount(minlength=len(SCALE_LIMITS))
        parts = zip(self.network.correctors, cells.split(counts.tolist()), strict=True)
        corrected = torch.cat([corrector.correct(part) for corrector, part in parts])
        restored = 255 * corrected.unflatten(0, batch.upscaled.shape[:2])
        before = plane_errors(batch.upscaled, batch.source)
        # With its clip's error added, a flat patch cannot win decibels that the whole frame would never show.
        unit = batch.plain_errors + self.config.error_floor
        change = ((plane_errors(restored, batch.source) + unit) / (before + unit)).log()
        luma, chroma = (change + self.config.harm * (change - HARMLESS).relu()).mean(0)

        after = plane_errors(restored.detach().round().clamp(0, 255), batch.source)
        gains = 10 * ((before + PERFECT) / (after + PERFECT)).log10()
        return luma + self.config.chroma * chroma, torch.cat([gains.mean(0), gains.amin(0)])

    def _filmed(self, footage: list[Footage]) -> Source:
        sampling = self.sampling
        sampler = GroupSampler(footage, replace(sampling, patch=sampling.clip_side), sampling.clip_frames)
        return lambda rng: to_planes(sampler.draw(rng))

    def _drawn(self, kind: str, rng: random.Random) -> Planes:
        planes = to_planes(drawn_clip(kind, self.sampling.clip_side, self.sampling.clip_frames, rng))
        return through_x264(planes, rng.randint(16, 30))[0] if rng.random() < RECODED_SHARE else planes

    def _training_clip(self, filmed: Source, rng: random.Random) -> Restorable:
        sampling = self.sampling
        if rng.random() < sampling.drawn_share:
            source = self._drawn(rng.choice(list(KINDS)), rng)
            if sampling.soft_share and rng.random() < sampling.soft_share:
                source = soften(source, rng.uniform(1.3, 3))
        else:
            source = filmed(rng)
        scale = rng.choice(COMMON_SCALES) if rng.random() < 0.8 else MAX_SCALE ** rng.random()
        return degrade(source, scale, rng.choice(CODECS), rng.randint(sampling.min_crf, sampling.max_crf), rng)
