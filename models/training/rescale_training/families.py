"""What a config can name: each is a network, the objective that trains it, and their settings."""

from collections.abc import Callable
from dataclasses import dataclass

from .networks.aligned_lstm_vrn import AlignedLstmVrn, AlignedLstmVrnConfig
from .networks.aligned_mimo_vrn import AlignedMimoVrn, AlignedMimoVrnConfig
from .networks.cleanup import Cleanup, CleanupConfig
from .networks.live import Live, LiveConfig
from .networks.live_2 import Live2, Live2Config
from .networks.lstm_vrn import LstmVrn, LstmVrnConfig
from .networks.md_avsr import MdAvsr, MdAvsrConfig
from .networks.mimo_vrn import MimoVrn, MimoVrnConfig
from .networks.paper.lstm_vrn import PaperLstmVrn, PaperLstmVrnConfig
from .networks.paper.md_avsr import PaperMdAvsr, PaperMdAvsrConfig
from .networks.paper.mimo_vrn import PaperMimoVrn, PaperMimoVrnConfig
from .networks.paper.ristn import PaperRistn, PaperRistnConfig
from .networks.paper.selfc import PaperSelfc, PaperSelfcCodec, PaperSelfcConfig
from .networks.rescaler import Rescaler
from .networks.ristn import Ristn, RistnConfig
from .networks.selfc import Selfc, SelfcConfig
from .networks.selfc_codec import SelfcCodec, SelfcCodecConfig
from .networks.selfc_recognition import SelfcRecognition, SelfcRecognitionConfig
from .networks.tvrn.network import PaperTvrn, Tvrn, TvrnConfig
from .objectives.coded import CodedLossConfig, CodedObjective
from .objectives.coded_clips import CodedSamplingConfig
from .objectives.live import LiveLossConfig, LiveObjective, LiveSamplingConfig
from .objectives.live_2 import Live2Objective, Live2SamplingConfig
from .objectives.lossless import LosslessLossConfig, LosslessObjective, WindowObjective, WindowSamplingConfig
from .objectives.objective import Objective
from .objectives.paper import PaperCodecLossConfig, PaperCodecObjective, PaperLossConfig, PaperObjective
from .objectives.recognition import RecognitionLossConfig, RecognitionObjective, RecognitionScheduleConfig
from .objectives.temporal import TemporalLossConfig, TemporalObjective, TemporalSamplingConfig
from .objectives.temporal_paper import TemporalPaperLossConfig, TemporalPaperObjective
from .objectives.upscaling import UpscalingLossConfig, UpscalingObjective, UpscalingSamplingConfig
from .optimisers import PaperScheduleConfig, ScheduleConfig
from .recognition.clips import ClipSamplingConfig
from .sampling import SamplingConfig


@dataclass(frozen=True)
class Recipe:
    objective: Callable[..., Objective]
    sampling: type
    loss: type
    schedule: type


@dataclass(frozen=True)
class Family:
    network: Callable[..., Rescaler]
    sizes: type
    recipe: Recipe

    @property
    def tables(self) -> dict[str, type]:
        recipe = self.recipe
        return {"network": self.sizes, "sampling": recipe.sampling, "loss": recipe.loss, "schedule": recipe.schedule}


LOSSLESS = Recipe(LosslessObjective, SamplingConfig, LosslessLossConfig, ScheduleConfig)
WINDOWS = Recipe(WindowObjective, WindowSamplingConfig, LosslessLossConfig, ScheduleConfig)
CODED = Recipe(CodedObjective, CodedSamplingConfig, CodedLossConfig, ScheduleConfig)
LIVE = Recipe(LiveObjective, LiveSamplingConfig, LiveLossConfig, ScheduleConfig)
LIVE_2 = Recipe(Live2Objective, Live2SamplingConfig, LiveLossConfig, ScheduleConfig)
TEMPORAL = Recipe(TemporalObjective, TemporalSamplingConfig, TemporalLossConfig, ScheduleConfig)
UPSCALING = Recipe(UpscalingObjective, UpscalingSamplingConfig, UpscalingLossConfig, ScheduleConfig)
RECOGNITION = Recipe(RecognitionObjective, ClipSamplingConfig, RecognitionLossConfig, RecognitionScheduleConfig)
PAPER = Recipe(PaperObjective, SamplingConfig, PaperLossConfig, PaperScheduleConfig)
PAPER_CODED = Recipe(PaperCodecObjective, SamplingConfig, PaperCodecLossConfig, PaperScheduleConfig)
PAPER_TEMPORAL = Recipe(TemporalPaperObjective, SamplingConfig, TemporalPaperLossConfig, PaperScheduleConfig)
PAPER_UPSCALING = Recipe(UpscalingObjective, UpscalingSamplingConfig, UpscalingLossConfig, PaperScheduleConfig)

FAMILIES = {
    "compact": {
        "mimo-vrn": Family(MimoVrn, MimoVrnConfig, LOSSLESS),
        "mimo-vrn-aligned": Family(AlignedMimoVrn, AlignedMimoVrnConfig, LOSSLESS),
        "lstm-vrn": Family(LstmVrn, LstmVrnConfig, WINDOWS),
        "lstm-vrn-aligned": Family(AlignedLstmVrn, AlignedLstmVrnConfig, WINDOWS),
        "selfc": Family(Selfc, SelfcConfig, LOSSLESS),
        "selfc-codec": Family(SelfcCodec, SelfcCodecConfig, CODED),
        "selfc-recognition": Family(SelfcRecognition, SelfcRecognitionConfig, RECOGNITION),
        "cleanup": Family(Cleanup, CleanupConfig, CODED),
        "live": Family(Live, LiveConfig, LIVE),
        "live-2": Family(Live2, Live2Config, LIVE_2),
        "tvrn": Family(Tvrn, TvrnConfig, TEMPORAL),
        "ristn": Family(Ristn, RistnConfig, UPSCALING),
        "md-avsr": Family(MdAvsr, MdAvsrConfig, UPSCALING),
    },
    "paper": {
        "mimo-vrn": Family(PaperMimoVrn, PaperMimoVrnConfig, PAPER),
        "lstm-vrn": Family(PaperLstmVrn, PaperLstmVrnConfig, PAPER),
        "selfc": Family(PaperSelfc, PaperSelfcConfig, PAPER),
        "selfc-codec": Family(PaperSelfcCodec, PaperSelfcConfig, PAPER_CODED),
        "tvrn": Family(PaperTvrn, TvrnConfig, PAPER_TEMPORAL),
        "ristn": Family(PaperRistn, PaperRistnConfig, PAPER_UPSCALING),
        "md-avsr": Family(PaperMdAvsr, PaperMdAvsrConfig, PAPER_UPSCALING),
    },
}
