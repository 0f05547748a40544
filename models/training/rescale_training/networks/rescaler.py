"""What the trainer and the exporter need to know of any network."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Literal

from torch import Tensor, nn

from ..pictures import bicubic_shrink

Direction = Literal["down", "up", "refine", "light"]
CELL_CHANNELS = 6


class Rescaler(nn.Module, ABC):
    job = "rescale"
    pixels: Literal["rgb", "yuv420-cells"] = "rgb"
    """A cell holds the four luma samples of 2 x 2 pixels, then U and V."""
    scale: int
    frames: int
    stride = 1
    """One frame in this many is kept. Above 1, both directions also take the next group's first frame."""
    context = 0
    """`up` also takes this many frames before a group, and as many after it."""
    refines = False
    """If set, `up` takes no context. `refine` takes its results for the whole window, so each is made only once."""
    cell = 1
    """The small video's sides must be multiples of this."""
    shrinks = True
    """False if the way down has no network."""
    restores = True
    """False if there is no way up."""
    lossy = False
    """Whether it is trained around a lossy codec."""
    also_lossless = False
    """Whether it is trained for lossless storage as well, which it is told as a QP of 0."""
    motion_reach = 0
    """How many pixels further than its layers it may see, by following motion."""
    follows_motion: tuple[Direction, ...] = ("down", "up")
    """The graphs that do so."""
    qp_range: tuple[int, int] | None = None
    """If set, `down` and `up` also take a plane that holds the QP."""
    noise_channels = 0
    """If set, `up` may also take standard normal noise of this depth, to draw a sample with."""
    blur_range: tuple[float, float] | None = None
    """If set, `down` and `up` also take a plane that holds the deviation of a Gaussian blur."""

    # Both take and give `[groups * frames, 3, height, width]`, RGB in 0..1, unless `pixels` says otherwise.
    down: Callable[..., Tensor]
    up: Callable[..., Tensor]
    refine: Callable[..., Tensor]

    @property
    def graphs(self) -> list[Direction]:
        """Those that its package holds."""
        present: dict[Direction, bool] = {"down": self.shrinks, "up": self.restores, "refine": self.refines}
        return [direction for direction in present if present[direction]]

    @property
    def window(self) -> int:
        return self.frames + 2 * self.context + (self.stride > 1)

    @property
    def small_window(self) -> int:
        return -(-self.window // self.stride)


class Upscaler(Rescaler):
    """Enlarges small videos that no network made."""

    job = "upscale"
    shrinks = False
    lossy = True
    also_lossless = True

    def down(self, source: Tensor, *planes: Tensor) -> Tensor:
        """How it takes the small video to be made."""
        return bicubic_shrink(source, self.scale)

    def density(self) -> Tensor | float:
        """The sum of the magnitudes of the weights that training should make sparse."""
        return 0


class InvertibleRescaler(Rescaler):
    """The papers' scheme: split off a latent and drop it; then predict it, and merge it back."""

    @abstractmethod
    def split(self, source: Tensor) -> tuple[Tensor, Tensor]:
        """The small frames, and the latent."""

    @abstractmethod
    def merge(self, small: Tensor, latent: Tensor) -> Tensor: ...

    def down(self, source: Tensor) -> Tensor:
        return self.split(source)[0]

    def rehearse(self, small: Tensor, latent: Tensor, group: int) -> tuple[Tensor, Tensor]:
        """For training: restores every frame given, and says how unlikely it found the true latent, if it can."""
        return self.up(small), latent.new_zeros(())
