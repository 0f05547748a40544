"""TVRN's own training: every step really encodes, and a learned surrogate gives the gradient."""

import random
from collections.abc import Iterator
from dataclasses import dataclass

import torch
from torch import Tensor
from torch.func import functional_call

from ..codec.encoders import through_x265
from ..codec.yuv import to_planes, to_rgb
from ..footage import Footage
from ..networks.frames import pick
from ..networks.tvrn.network import Tvrn
from ..networks.tvrn.parts import codec_of
from ..networks.tvrn.surrogate import Surrogate
from ..sampling import GroupSampler, SamplingConfig
from .objective import Objective
from .temporal import GROUP, KEPT

BARELY_MOVED = 0.01


@dataclass(frozen=True)
class TemporalPaperLossConfig:
    """Weights of mean absolute errors, beside the restored frames', which has weight 1."""

    small: float
    surrogate: float
    surrogate_moved: float
    """For the pixels alone that the codec moved."""
    surrogate_low_band: float


class TemporalPaperObjective(Objective):
    def __init__(self, network: Tvrn, sampling: SamplingConfig, config: TemporalPaperLossConfig) -> None:
        super().__init__()
        if sampling.patch % network.cell:
            raise ValueError(f"the patch must be a multiple of {network.cell}")
        self.network = network
        self.sampling = sampling
        self.config = config
        self.surrogate = Surrogate()

    def batches(self, footage: list[Footage], seeds: Iterator[str]) -> Iterator[tuple[Tensor, ...]]:
        assert self.network.qp_range
        sampler = GroupSampler(footage, self.sampling, GROUP)
        for seed in seeds:
            groups, rng = sampler.batch(seed), random.Random(f"{seed}/qp")
            yield groups, torch.tensor([float(rng.randint(*self.network.qp_range)) for _ in groups])

    def describe(self, figures: Tensor) -> str:
        restored, small, imitated = (-10 * figures.log10()).tolist()
        return f"restored RGB {restored:.2f} dB, small video {small:.2f} dB, surrogate {imitated:.2f} dB"

    def forward(self, groups: Tensor, qps: Tensor) -> tuple[Tensor, Tensor]:
        network, source, qp = self.network, groups.flatten(0, 1), qps.view(-1, 1, 1, 1)
        codec = codec_of(qp, 1)
        small = network.shrink(source, codec)
        sent = small.unflatten(0, (-1, KEPT)).transpose(0, 1)
        with torch.no_grad():
            planes = (through_x265(to_planes(sent[:, group]), int(each))[0] for group, each in enumerate(qps))
            real = torch.stack([*map(to_rgb, planes)], 1)
            # The paper reads the stream's own vectors, from a modified decoder.
            halfway = network.motion(sent[1:].flatten(0, 1), sent[:-1].flatten(0, 1)).flow
            vectors = 2 * halfway.unflatten(0, (KEPT - 1, -1))

        # The rescaler must not bend the surrogate to its own ends.
        frozen = {name: weight.detach() for name, weight in self.surrogate.named_parameters()}
        imitated, _ = functional_call(self.surrogate, frozen, (sent, vectors, qp))
        received = imitated + (real - imitated).detach()
        restored = network.restore(received.transpose(0, 1).flatten(0, 1), codec)

        error = restored - pick(source, GROUP, range(network.frames))
        change = small - pick(source, GROUP, range(0, GROUP - 1, 2))
        loss = error.abs().mean() + self.config.small * change.abs().mean()
        figures = torch.stack([miss.square().mean() for miss in (error, change, imitated - real)])
        return loss + self._imitation_loss(sent.detach(), real, vectors, qp), figures.detach()

    def _imitation_loss(self, sent: Tensor, real: Tensor, vectors: Tensor, qp: Tensor) -> Tensor:
        config = self.config
        imitated, drift = self.surrogate(sent, vectors, qp)
        miss = (imitated - real).abs()
        weights = config.surrogate + config.surrogate_moved * ((real - sent).abs() > BARELY_MOVED)
        loss: Tensor = miss[0].mean() + (weights * miss)[1:].mean() + config.surrogate_low_band * drift
        return loss
