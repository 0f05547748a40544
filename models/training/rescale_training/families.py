"""The families that a config can name: each is a network, the objective that trains it, and their settings."""

from collections.abc import Callable
from dataclasses import dataclass

from .networks.cleanup import Cleanup, CleanupConfig
from .networks.mimo_vrn import MimoVrn, MimoVrnConfig
from .networks.rescaler import Rescaler
from .networks.selfc_codec import SelfcCodec, SelfcCodecConfig
from .objectives.coded import CodedLossConfig, CodedObjective
from .objectives.coded_clips import CodedSamplingConfig
from .objectives.lossless import LosslessLossConfig, LosslessObjective
from .objectives.objective import Objective
from .sampling import SamplingConfig


@dataclass(frozen=True)
class Family:
    network: Callable[..., Rescaler]
    objective: Callable[..., Objective]
    tables: dict[str, type]


LOSSLESS = {"sampling": SamplingConfig, "loss": LosslessLossConfig}
CODED = {"sampling": CodedSamplingConfig, "loss": CodedLossConfig}

FAMILIES = {
    "mimo-vrn": Family(MimoVrn, LosslessObjective, {"network": MimoVrnConfig, **LOSSLESS}),
    "selfc-codec": Family(SelfcCodec, CodedObjective, {"network": SelfcCodecConfig, **CODED}),
    "cleanup": Family(Cleanup, CodedObjective, {"network": CleanupConfig, **CODED}),
}
