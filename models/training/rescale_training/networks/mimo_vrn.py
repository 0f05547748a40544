"""MIMO-VRN (Huang et al., CVPR 2021), compact: x4 rescaling of a group of frames through invertible couplings."""

from dataclasses import dataclass

from torch import Tensor

from .coupling import compact_couplings, picture_network
from .haar import BLOCK, DETAIL_CHANNELS, haar, inverse_haar
from .layers import OUTPUT_GAIN, Conv
from .rescaler import InvertibleRescaler


@dataclass(frozen=True)
class MimoVrnConfig:
    frames: int
    width: int
    couplings: int
    coupling_blocks: int
    predictor_blocks: int


class MimoVrn(InvertibleRescaler):
    scale = BLOCK

    def __init__(self, config: MimoVrnConfig) -> None:
        super().__init__()
        self.frames = frames = config.frames
        width = config.width
        self.couplings = compact_couplings(config.couplings, frames, width, config.coupling_blocks, DETAIL_CHANNELS)
        last = Conv(width, DETAIL_CHANNELS, 1, OUTPUT_GAIN, zero=True)
        self.predictor = picture_network(frames, width, config.predictor_blocks, last)

    def split(self, source: Tensor) -> tuple[Tensor, Tensor]:
        return self.couplings.forward(*haar(source))

    def merge(self, small: Tensor, latent: Tensor) -> Tensor:
        return inverse_haar(*self.couplings.inverse(small, latent))

    def up(self, small: Tensor) -> Tensor:
        return self.merge(small, self.predictor(small))
