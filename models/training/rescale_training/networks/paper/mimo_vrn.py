"""MIMO-VRN (Huang et al., CVPR 2021): a group's frames, stacked as channels, go through the network as one picture."""

from dataclasses import dataclass

from torch import Tensor, nn
from torch.nn import functional

from ..haar import BLOCK, COLOURS, DETAIL_CHANNELS
from ..layers import regroup
from .authors import PaperRescaler
from .dense import conv, xavier
from .levels import TwoLevels


class ResidualBlock(nn.Module):
    def __init__(self, width: int, slope: float) -> None:
        super().__init__()
        self.slope = slope
        self.conv1, self.conv2 = conv(width, width), conv(width, width)

    def forward(self, features: Tensor) -> Tensor:
        change: Tensor = self.conv2(functional.leaky_relu(self.conv1(features), self.slope))
        return features + change


@dataclass(frozen=True)
class PaperMimoVrnConfig:
    frames: int
    couplings: int
    """At each of the two sizes."""
    predictor_blocks: int


class PaperMimoVrn(PaperRescaler):
    scale = BLOCK

    def __init__(self, config: PaperMimoVrnConfig) -> None:
        super().__init__()
        self.frames = config.frames
        self.channels = COLOURS * config.frames
        latent = DETAIL_CHANNELS * config.frames
        self.levels = TwoLevels(self.channels, config.couplings)
        self.widen = conv(self.channels, latent)
        self.blocks = nn.Sequential(*(ResidualBlock(latent, 0.2) for _ in range(config.predictor_blocks)))
        xavier(self.blocks, 0.1)

    def authors_parts(self) -> dict[str, nn.Module]:
        return self.levels.authors_parts() | {"pm.conv_in": self.widen, "pm.residual_block": self.blocks}

    def split(self, source: Tensor) -> tuple[Tensor, Tensor]:
        small, latent = self.levels(regroup(source, self.channels))
        return regroup(small, COLOURS), latent

    def merge(self, small: Tensor, latent: Tensor) -> Tensor:
        return regroup(self.levels.inverse(regroup(small, self.channels), latent), COLOURS)

    def predict(self, small: Tensor) -> Tensor:
        latent: Tensor = self.blocks(self.widen(regroup(small, self.channels)))
        return latent

    def up(self, small: Tensor) -> Tensor:
        return self.merge(small, self.predict(small))
