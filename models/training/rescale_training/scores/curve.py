"""Quality over bytes, through real x265."""

import math
from collections.abc import Callable, Iterable

from scipy.interpolate import PchipInterpolator
from torch import Tensor

from ..codec.encoders import through_x265
from ..codec.yuv import Planes

Row = dict[str, float]


def rate_curve(
    qps: Iterable[int], send: Callable[[int], Planes], score: Callable[[Planes, int], Tensor]
) -> tuple[dict[int, float], PchipInterpolator]:
    """The logarithm of each QP's bytes, and the frames' mean score over that. It is NaN past the curve's ends."""
    rates, quality = {}, {}
    for qp in qps:
        decoded, size = through_x265(send(qp), qp)
        rates[qp] = math.log(size)
        quality[rates[qp]] = score(decoded, qp).mean().item()
    return rates, PchipInterpolator(*zip(*sorted(quality.items()), strict=True), extrapolate=False)
