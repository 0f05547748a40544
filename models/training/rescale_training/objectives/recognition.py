"""Trains a downscaler, a classifier behind it, or both, so that small clips are classified as the large ones are."""

import random
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field
from fnmatch import fnmatchcase

import torch
from torch import Tensor, nn

from ..errors import InputError
from ..footage import Footage
from ..networks.rescaler import Rescaler
from ..optimisers import ScheduleConfig
from ..pictures import bicubic_shrink
from ..recognition.answers import ModelLabels, UserLabels, agreement, divergence
from ..recognition.classifier import classifier_macs, classify, downscaler_macs, load_classifier, read_classes
from ..recognition.clips import ClipSamplingConfig, draw_clip, stored
from .objective import Cases, Objective

SETTINGS = "frozen", "tuned", "joint"


@dataclass(frozen=True)
class RecognitionLossConfig:
    setting: str
    """`frozen` trains only the downscaler, `tuned` only the classifier, and `joint` both."""
    classifier: str
    classes: str
    labels: str = ""
    cache: str = ""
    tuned_weights: list[str] = field(default_factory=lambda: ["*"])
    """Patterns for the names of the classifier's weights that `tuned` and `joint` train."""
    temperature: float = 1
    small_rgb: float = 0
    """The weight of the small clip's mean squared distance from bicubic."""
    max_cost: float = 0.25
    """The downscaler's share of the classifier's work at the small size."""

    def __post_init__(self) -> None:
        if self.setting not in SETTINGS:
            raise ValueError(f"setting in [loss] must be one of {', '.join(SETTINGS)}")
        if not self.temperature:
            raise ValueError("temperature in [loss] cannot be 0")


@dataclass(frozen=True)
class RecognitionScheduleConfig(ScheduleConfig):
    """Muon's steps would wreck a trained classifier, so that has Adam, at a rate of its own."""

    classifier_rate: float = 1e-5

    def make_optimisers(self, module: nn.Module, device: torch.device) -> list[torch.optim.Optimizer]:
        assert isinstance(module, RecognitionObjective)
        optimisers = [] if module.loss.setting == "tuned" else super().make_optimisers(module.network, device)
        if tuned := [weight for weight in module.classifier.parameters() if weight.requires_grad]:
            optimisers.append(torch.optim.Adam(tuned, self.classifier_rate, fused=True))
        return optimisers


class RecognitionObjective(Objective):
    def __init__(self, network: Rescaler, sampling: ClipSamplingConfig, loss: RecognitionLossConfig) -> None:
        super().__init__()
        self.network, self.sampling, self.loss = network, sampling, loss

    def prepare(self) -> None:
        loss = self.loss
        classes = read_classes(loss.classes)
        self.classifier = load_classifier(loss.classifier, classes)
        self.answers = UserLabels(loss.labels, classes) if loss.labels else ModelLabels(self.classifier, loss.cache)
        self._check_cost(len(classes))
        self.network.requires_grad_(loss.setting != "tuned")
        for pattern in [] if loss.setting == "frozen" else loss.tuned_weights:
            matches = [weight for name, weight in self.classifier.named_parameters() if fnmatchcase(name, pattern)]
            if not matches:
                raise InputError(f"the classifier has no weight that matches {pattern!r} in tuned_weights")
            for weight in matches:
                weight.requires_grad_()

    def _check_cost(self, classes: int) -> None:
        frames, side = self.sampling.frames, self.sampling.patch
        own = downscaler_macs(self.network, frames, side)
        small, full = (classifier_macs(self.classifier, frames, size, classes) for size in (side // 2, side))
        costs = (
            f"the downscaler takes {own / 1e9:.3g} GMAC a clip, and the classifier {small / 1e9:.3g} at the small size"
        )
        if own > self.loss.max_cost * small:
            raise InputError(f"{costs}: make [network] smaller, or raise max_cost in [loss] from {self.loss.max_cost}")
        print(f"{costs} and {full / 1e9:.3g} at full size", file=sys.stderr)

    def batches(self, footage: list[Footage], seeds: Iterator[str]) -> Iterator[tuple[Tensor, ...]]:
        if isinstance(self.answers, UserLabels):
            self.answers.check(footage)
        stills = [item for item in footage if len(item.frames) == 1]
        videos = [item for item in footage if len(item.frames) > 1]
        for rng in map(random.Random, seeds):
            rows = []
            for _ in range(self.sampling.groups_per_step):
                own = random.Random(f"clip/{rng.randrange(self.sampling.clips)}")
                item = own.choice((stills if own.random() < self.sampling.still_share else videos) or footage)
                rows.append((*self.labelled_clip(item, own), torch.tensor(rng.random() < self.sampling.coded_share)))
            yield tuple(map(torch.stack, zip(*rows, strict=True)))

    def labelled_clip(self, item: Footage, rng: random.Random) -> tuple[Tensor, Tensor]:
        clip = draw_clip(item, self.sampling, rng)
        return clip / 255, self.answers(item, clip)

    def fixed_clips(self, item: Footage, count: int) -> tuple[Tensor, Tensor]:
        """The same in every run, with their answers."""
        rows = [self.labelled_clip(item, random.Random(f"{item.path.name}/{n}")) for n in range(count)]
        clips, answers = map(torch.stack, zip(*rows, strict=True))
        return clips, answers

    def validation_cases(self, footage: list[Footage], samples: int) -> Cases:
        """A sample is one clip, and every other one is coded."""
        coded = (torch.arange(samples) % 2 == 1) & (self.sampling.coded_share > 0)
        return {item.label: [(*self.fixed_clips(item, samples), coded)] for item in footage}

    def forward(self, clips: Tensor, answers: Tensor, coded: Tensor) -> tuple[Tensor, Tensor]:
        small = self.network.down(clips.flatten(0, 1)).unflatten(0, clips.shape[:2])
        crfs = [self.sampling.crf if is_coded else None for is_coded in coded]
        received = torch.stack([stored(clip, crf)[0] for clip, crf in zip(small.detach(), crfs, strict=True)])
        # Storage has no gradient, so it is taken for the identity.
        logits = classify(self.classifier, small + (received - small).detach())
        heat = self.loss.temperature
        distance = (small - bicubic_shrink(clips, self.network.scale)).square().mean()
        loss = heat**2 * divergence(answers / heat, logits / heat).mean() + self.loss.small_rgb * distance
        return loss, torch.stack(
            [divergence(answers, logits).mean(), agreement(answers, logits).mean(), distance]
        ).detach()

    def describe(self, figures: Tensor) -> str:
        kl, top, distance = figures
        return f"KL {kl:.3f}, top-1 {top:.0%}, small video {-10 * distance.log10():.2f} dB in RGB"

    def helpers(self) -> dict[str, Tensor]:
        """Only what is fine-tuned: the rest is loaded with the classifier."""
        weights = self.classifier.named_parameters("classifier")
        return {name: weight.detach() for name, weight in weights if weight.requires_grad}
