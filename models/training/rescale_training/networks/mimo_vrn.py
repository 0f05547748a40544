"""MIMO-VRN (Huang et al., CVPR 2021), compact: x4 rescaling of a group of frames through invertible couplings."""

from dataclasses import dataclass

from torch import Tensor, nn

from .haar import BLOCK, COLOURS, DETAIL_CHANNELS, haar, inverse_haar
from .layers import DETAIL_GAIN, OUTPUT_GAIN, Block, Conv, PictureAndEdges, SubNetwork
from .rescaler import Direction, Rescaler


@dataclass(frozen=True)
class MimoVrnConfig:
    frames: int
    width: int
    updates: int
    """Couplings that update the picture from the detail. One that predicts the detail stands between each two."""
    coupling_blocks: int
    predictor_blocks: int


class MimoVrn(Rescaler):
    scale = BLOCK

    def __init__(self, config: MimoVrnConfig) -> None:
        super().__init__()
        self.frames = config.frames
        width = config.width

        def blocks(count: int) -> list[Block]:
            return [Block(width, config.frames) for _ in range(count)]

        # Each last layer starts at zero, so training starts from the plain Haar transform.
        def detail_to_picture() -> SubNetwork:
            first = Conv(DETAIL_CHANNELS, width, 1, DETAIL_GAIN)
            return SubNetwork(first, *blocks(config.coupling_blocks), Conv(width, COLOURS, 3, OUTPUT_GAIN, zero=True))

        def picture_to_detail(depth: int) -> SubNetwork:
            first = PictureAndEdges(), Conv(PictureAndEdges.channels, width, 3)
            return SubNetwork(*first, *blocks(depth), Conv(width, DETAIL_CHANNELS, 1, OUTPUT_GAIN, zero=True))

        self.updates = nn.ModuleList(detail_to_picture() for _ in range(config.updates))
        self.predictions = nn.ModuleList(picture_to_detail(config.coupling_blocks) for _ in range(config.updates - 1))
        self.predictor = picture_to_detail(config.predictor_blocks)

    def parts(self, direction: Direction) -> list[nn.Module]:
        return [self.updates, self.predictions] + ([self.predictor] if direction == "up" else [])

    def split(self, source: Tensor) -> tuple[Tensor, Tensor]:
        """The small frames, and the detail that they do not hold."""
        low, high = haar(source)
        low = low + self.updates[0](high)
        for prediction, update in zip(self.predictions, self.updates[1:], strict=True):
            high = high - prediction(low)
            low = low + update(high)
        return low, high

    def merge(self, low: Tensor, high: Tensor) -> Tensor:
        """The exact inverse of `split`."""
        for prediction, update in zip(self.predictions[::-1], self.updates[:0:-1], strict=True):
            low = low - update(high)
            high = high + prediction(low)
        return inverse_haar(low - self.updates[0](high), high)

    def down(self, source: Tensor) -> Tensor:
        return self.split(source)[0]

    def up(self, small: Tensor) -> Tensor:
        return self.merge(small, self.predictor(small))
