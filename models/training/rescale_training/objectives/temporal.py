"""For a model that drops frames. Each step trains it for lossless storage, and on real x265 output."""

import random
from collections.abc import Iterator
from dataclasses import dataclass, replace

import torch
from torch import Tensor

from ..codec.encoders import through_x265
from ..codec.stand_in import quantiser_step, stand_in
from ..codec.yuv import Planes, to_planes, to_rgb
from ..footage import Footage
from ..networks.frames import pick
from ..networks.tvrn.network import Tvrn
from ..networks.tvrn.parts import codec_of
from ..pictures import to_8_bits
from ..sampling import GroupSampler
from .coded_clips import GRID, Coded, CodedSamplingConfig, squared_errors
from .objective import Objective

KEPT = 4
GROUP = 2 * KEPT + 1
"""The last kept frame hides the frame after it too, and that takes the next kept one."""
BORDER = 8
"""Not scored: what moves in from outside a patch cannot be known."""
ERROR_FLOOR = 16


@dataclass(frozen=True)
class TemporalSamplingConfig(CodedSamplingConfig):
    lossless_groups: int = 1
    """Of `groups_per_step`."""
    cut_share: float = 0.05


@dataclass(frozen=True)
class TemporalLossConfig:
    """Weights beside the restored frames' RMS error in 8-bit levels, which has weight 1."""

    small_rgb: float
    """For the small video's squared error to the frames that it keeps."""
    rate: float
    """For the bits that a pixel costs more than the plain frame's, times the quantiser's step."""


class TemporalObjective(Objective):
    def __init__(self, network: Tvrn, sampling: TemporalSamplingConfig, config: TemporalLossConfig) -> None:
        super().__init__()
        if sampling.patch % network.cell or sampling.clip_side % GRID or sampling.patch > sampling.clip_side:
            raise ValueError(
                f"the patch must be a multiple of {network.cell}, within a clip_side that is one of {GRID}"
            )
        if sampling.clip_frames < GROUP or sampling.lossless_groups >= sampling.groups_per_step:
            raise ValueError(f"clip_frames must be {GROUP} or more, and lossless_groups less than groups_per_step")
        self.network = network
        self.sampling = sampling
        self.config = config

    def batches(self, footage: list[Footage], seeds: Iterator[str]) -> Iterator[tuple[Tensor, ...]]:
        sampling = self.sampling
        patches = GroupSampler(footage, sampling, GROUP)
        whole = GroupSampler(footage, replace(sampling, patch=sampling.clip_side), sampling.clip_frames)
        for step, seed in enumerate(seeds):
            rng = random.Random(seed)
            if step % sampling.steps_per_round == 0:
                clips = [self._code(self._draw(whole, rng), rng) for _ in range(sampling.clips_per_round)]
            lossless = [self._draw(patches, rng) for _ in range(sampling.lossless_groups)]
            coded = [self._cut(clip, rng) for clip in rng.choices(clips, k=sampling.groups_per_step - len(lossless))]
            yield torch.cat(lossless), *map(torch.cat, zip(*coded, strict=True))

    def describe(self, figures: Tensor) -> str:
        kept, between, small, coded_kept, coded_between, coded_small = figures.tolist()
        return (
            f"lossless: kept {kept:.2f} dB, between {between:.2f}, small {small:.2f}; "
            f"coded: kept {coded_kept:+.2f} and between {coded_between:+.2f} against x265's, small {coded_small:.1f}"
        )

    def forward(self, lossless: Tensor, *fields: Tensor) -> tuple[Tensor, Tensor]:
        coded, first_coded = Coded(*fields), len(lossless) // GROUP
        source = torch.cat([lossless, coded.source])
        kept = pick(source, GROUP, range(0, GROUP - 1, 2))
        codec = codec_of(torch.cat([coded.qp.new_zeros(first_coded), coded.qp[::KEPT]]).view(-1, 1, 1, 1), 1)

        small = self.network.shrink(source, codec)
        stored, sent = (small + (small.clamp(0, 1) - small).detach()).tensor_split([first_coded * KEPT])
        decoded, rate = self._send(sent, coded)
        received = torch.cat([stored + (torch.rand_like(stored) - 0.5) / 255, decoded])
        restored = self.network.restore(received, codec)

        wanted = pick(source, GROUP, range(self.network.frames))
        errors = squared_errors(_inside(restored), _inside(wanted)).view(len(codec), -1)
        strangeness = squared_errors(small, kept).view(len(codec), -1)
        costs = (errors + 0.1).sqrt().mean(1) + self.config.small_rgb * strangeness.mean(1)
        costs = costs + self.config.rate * torch.cat([rate.new_zeros(first_coded), rate.view(-1, KEPT).mean(1)])
        # So that a decibel is worth about the same at every QP.
        units = torch.cat([rate.new_zeros(first_coded), coded.plain_error[::KEPT]]) + ERROR_FLOOR
        plain = squared_errors(_inside(to_8_bits(to_rgb(Planes(*coded[3:5])))), _inside(kept[len(stored) :]))
        return (costs / units.sqrt()).mean(), _figures(errors, strangeness, plain.view(-1, KEPT)[:, :-1]).detach()

    def _send(self, small: Tensor, coded: Coded) -> tuple[Tensor, Tensor]:
        """The decoded frames, and what each costs more than the plain one."""
        more_bits, planes = 0 * coded.qp, []
        for now, sent, decoded in zip(to_planes(small), coded[1:3], coded[3:5], strict=True):
            plane, bits = stand_in(now, sent, decoded, coded.qp)
            more_bits = more_bits + bits - stand_in(sent, sent, decoded, coded.qp)[1]
            planes.append(plane)
        received = to_rgb(Planes(*planes))
        # Fewer bits earn nothing: the stand-in cannot see that a real codec sends still detail only once.
        rate = quantiser_step(coded.qp) * more_bits.relu() / coded.sent_luma[0].numel()
        return received + (to_8_bits(received) - received).detach(), rate

    def _draw(self, sampler: GroupSampler, rng: random.Random) -> Tensor:
        frames = sampler.draw(rng)
        if rng.random() >= self.sampling.cut_share:
            return frames
        cut = rng.randrange(1, len(frames))
        return torch.cat([frames[:cut], sampler.draw(rng)[cut:]])

    def _code(self, source: Tensor, rng: random.Random) -> Coded:
        """The kept frames go through x265 as they are. The stand-in adds what the network changes."""
        assert self.network.qp_range
        qp, kept = rng.randint(*self.network.qp_range), source[::2]
        sent = to_planes(kept)
        decoded, _ = through_x265(sent, qp)
        error = squared_errors(to_rgb(decoded), kept).mean()
        return Coded(source, *sent, *decoded, torch.full((len(kept),), float(qp)), error.expand(len(kept)))

    def _cut(self, clip: Coded, rng: random.Random) -> Coded:
        patch, side = self.sampling.patch, self.sampling.clip_side
        start = rng.randint(0, (len(clip.source) - GROUP) // 2)
        top, left = (rng.randrange(0, side - patch + 1, GRID) for _ in range(2))

        def crop(frames: Tensor) -> Tensor:
            if frames.dim() == 1:
                return frames
            step = side // frames.shape[-1]
            return frames[..., top // step : (top + patch) // step, left // step : (left + patch) // step]

        source = clip.source[2 * start : 2 * start + GROUP]
        return Coded(crop(source), *(crop(field[start : start + KEPT]) for field in clip[1:]))


def _inside(frames: Tensor) -> Tensor:
    return frames[..., BORDER:-BORDER, BORDER:-BORDER]


def _figures(errors: Tensor, strangeness: Tensor, plain_errors: Tensor) -> Tensor:
    def decibels(squared: Tensor) -> Tensor:
        return 10 * (255**2 / (squared + 1 / 12)).log10().mean()

    first_coded = len(errors) - len(plain_errors)
    rows = [errors[:, ::2], errors[:, 1::2], strangeness]
    coded = torch.stack([decibels(row[first_coded:]) for row in rows])
    coded[:2] -= decibels(plain_errors)
    return torch.cat([torch.stack([decibels(row[:first_coded]) for row in rows]), coded])
