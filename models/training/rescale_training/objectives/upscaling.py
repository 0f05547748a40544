"""For an upscaler: the small video is made by a plain filter, and sometimes compressed."""

import random
from collections.abc import Iterator
from dataclasses import dataclass

import torch
from torch import Tensor

from ..codec.encoders import through_x264
from ..codec.yuv import to_planes, to_rgb
from ..footage import Footage
from ..networks.blur import BLURS
from ..networks.rescaler import Upscaler
from ..pictures import luma, to_8_bits
from ..sampling import GroupSampler, SamplingConfig
from .objective import Objective


@dataclass(frozen=True)
class UpscalingSamplingConfig(SamplingConfig):
    compressed_share: float = 0
    """Of the groups. They go through H.264."""
    min_crf: int = 16
    max_crf: int = 34


@dataclass(frozen=True)
class UpscalingLossConfig:
    luma: float = 0
    rgb: float = 0
    """This and `luma` weigh each group's RMS error."""
    squared: float = 0
    """For the mean squared error, which the papers use."""
    sparsity: float = 0


class UpscalingObjective(Objective):
    def __init__(self, network: Upscaler, sampling: UpscalingSamplingConfig, config: UpscalingLossConfig) -> None:
        super().__init__()
        # 4:2:0 needs even sides.
        unit = network.scale * max(network.cell, 2 if sampling.compressed_share else 1)
        if sampling.patch % unit:
            raise ValueError(f"a patch of {sampling.patch} is no multiple of {unit}")
        if not sampling.min_crf <= sampling.max_crf <= 51:
            raise ValueError("max_crf in [sampling] must lie between min_crf and 51")
        self.network = network
        self.sampling = sampling
        self.config = config

    def batches(self, footage: list[Footage], seeds: Iterator[str]) -> Iterator[tuple[Tensor, ...]]:
        sampler = GroupSampler(footage, self.sampling, self.network.window)
        for seed in seeds:
            rng = random.Random(seed)
            examples = [self._example(sampler.draw(rng), rng) for _ in range(self.sampling.groups_per_step)]
            yield tuple(torch.cat(field) for field in zip(*examples, strict=True))

    def _example(self, source: Tensor, rng: random.Random) -> tuple[Tensor, ...]:
        """The frames to restore, and the inputs of `up`."""
        network, sampling = self.network, self.sampling
        compressed = rng.random() < sampling.compressed_share
        told = [network.qp_range[0] * float(compressed)] if network.qp_range else []
        if network.blur_range:
            told.append(rng.choice(BLURS))
        side = sampling.patch // network.scale
        planes = [torch.full((len(source), 1, side, side), value) for value in told]
        small = to_8_bits(network.down(source, *planes))
        if compressed:
            coded, _ = through_x264(to_planes(small), rng.randint(sampling.min_crf, sampling.max_crf))
            small = to_8_bits(to_rgb(coded))
        return source[network.context :][: network.frames], small, *planes

    def describe(self, figures: Tensor) -> str:
        return f"restored luma {figures.item():.2f} dB"

    def forward(self, source: Tensor, small: Tensor, *planes: Tensor) -> tuple[Tensor, Tensor]:
        network, config = self.network, self.config
        restored = network.up(small, *planes)

        def errors(first: Tensor, second: Tensor) -> Tensor:
            return (first - second).square().mean((1, 2, 3)).view(-1, network.frames).mean(1) + 1e-7

        in_luma, in_rgb = errors(luma(restored), luma(source)), errors(restored, source)
        loss = (config.luma * in_luma.sqrt() + config.rgb * in_rgb.sqrt() + config.squared * in_rgb).mean()
        return loss + config.sparsity * network.density(), -10 * in_luma.detach().log10().mean()
