"""SelfC (Tian et al., ICCV 2021): the x4 models, and the x2 one for H.265."""

from abc import abstractmethod
from dataclasses import dataclass
from functools import partial

import torch
from torch import Tensor, nn
from torch.nn import functional

from ..cells import Matrix
from ..haar import COLOURS
from ..mixture import Component, draw
from ..selfc import FrequencyAnalyser
from .attention import FrameAttention
from .authors import PaperRescaler, coupling_parts
from .dense import DenseBlock, affine_couplings, conv

COMPONENTS = 5


@dataclass(frozen=True)
class PaperSelfcConfig:
    frames: int
    couplings: int
    prior_stages: int
    prior_width: int
    prior_growth: int


class SelfConditioned(PaperRescaler):
    """All but the prior's head."""

    def __init__(self, config: PaperSelfcConfig) -> None:
        super().__init__()
        self.frames = frames = config.frames
        self.analyser = FrequencyAnalyser(self.scale)
        detail, width = self.analyser.channels, config.prior_width
        self.couplings = affine_couplings(config.couplings, COLOURS, detail, partial(DenseBlock, frames=frames))
        self.prior = nn.Sequential()
        for stage in range(config.prior_stages):
            self.prior.append(DenseBlock(width if stage else COLOURS, width, config.prior_growth, frames))
            self.prior.append(FrameAttention(width, frames))
        # The authors merge with the channels in another order than they split, and their weights count on it.
        self.reorder = Matrix(torch.eye(detail).unflatten(0, (COLOURS, -1)).transpose(0, 1).flatten(0, 1))

    @abstractmethod
    def head_parts(self) -> dict[str, nn.Module]: ...

    def authors_parts(self) -> dict[str, nn.Module]:
        names = ["local_m1", "global_m1", "local_m2", "global_m2"]
        names += [f"other_stp_modules.{index}" for index in range(len(self.prior))]
        prior = dict(zip(names, self.prior, strict=False)) | self.head_parts()
        return coupling_parts(self.couplings, "operations", 1) | {f"stp_net.{key}": part for key, part in prior.items()}

    def split(self, source: Tensor) -> tuple[Tensor, Tensor]:
        return self.couplings.forward(*self.analyser(source))

    def merge(self, small: Tensor, latent: Tensor) -> Tensor:
        low, detail = self.couplings.inverse(small, latent)
        return self.analyser.inverse(low, self.reorder(detail))


class PaperSelfc(SelfConditioned):
    scale = 4

    def __init__(self, config: PaperSelfcConfig) -> None:
        super().__init__(config)
        self.noise_channels = self.analyser.channels
        width, leak = config.prior_width, nn.LeakyReLU(0.2)
        self.widen = nn.Sequential(leak, conv(width, 2 * width, 1), leak, conv(2 * width, 4 * width, 1), leak)
        self.head = conv(4 * width, 3 * COMPONENTS * self.noise_channels, 1)

    def head_parts(self) -> dict[str, nn.Module]:
        return {"tail_gmm": self.widen, "tail_gmm.5": self.head}

    def mixture(self, small: Tensor) -> list[Component]:
        """The head's rows are (channel, component, slot). Its 720 channels in one tensor would not fit a GPU."""
        features = self.widen(self.prior(small))

        def component(index: int) -> Component:
            assert self.head.bias is not None
            rows = (slice(3 * index + slot, None, 3 * COMPONENTS) for slot in range(3))
            logit, log_deviation, mean = (
                functional.conv2d(features, self.head.weight[row], self.head.bias[row]) for row in rows
            )
            # As in the authors' code, the softmax runs across the channels, not the components.
            return Component(logit.softmax(1), mean, log_deviation)

        return [component(index) for index in range(COMPONENTS)]

    def up(self, small: Tensor, noise: Tensor | None = None) -> Tensor:
        return self.merge(small, draw(self.mixture(small), noise))


class PaperSelfcCodec(SelfConditioned):
    scale = 2
    lossy = True

    def __init__(self, config: PaperSelfcConfig) -> None:
        super().__init__(config)
        self.head = nn.Sequential(nn.LeakyReLU(0.2), conv(config.prior_width, self.analyser.channels, 1))

    def head_parts(self) -> dict[str, nn.Module]:
        return {"tail": self.head}

    def predict(self, small: Tensor) -> Tensor:
        latent: Tensor = self.head(self.prior(small))
        return latent

    def up(self, small: Tensor) -> Tensor:
        return self.merge(small, self.predict(small))
