"""Scores runs beside bicubic, on the same clips of videos that they did not train on."""

from collections import defaultdict
from collections.abc import Callable
from copy import deepcopy
from dataclasses import dataclass, replace
from pathlib import Path

import torch
from torch import Tensor, nn

from ..checkpoint import Checkpoint
from ..config import Config, config_from_tables
from ..errors import InputError
from ..footage import read_footage
from ..networks.selfc_recognition import SelfcRecognition
from ..objectives.recognition import RecognitionObjective
from ..pictures import bicubic_shrink
from .answers import agreement, divergence
from .classifier import classify
from .clips import stored


@dataclass(frozen=True)
class Method:
    setting: str
    downscaler: str
    down: Callable[[Tensor], Tensor]
    classifier: nn.Module


@dataclass(frozen=True)
class Score:
    """Each tensor has one mean for each source video."""

    setting: str
    downscaler: str
    crf: int | None
    top_1: Tensor
    kl: Tensor
    size: Tensor


def _task_of(config: Config) -> tuple[object, ...]:
    sampling = config.sampling
    return config.loss.classifier, config.loss.classes, sampling.patch, getattr(sampling, "frames", None)


def load_methods(runs: list[Path], labels: str | None) -> tuple[RecognitionObjective, list[Method]]:
    """The first run's objective, which makes the clips and their answers; and bicubic, then a method for each run."""
    checkpoints = [Checkpoint.load(run) for run in runs]
    configs = [config_from_tables(checkpoint.config) for checkpoint in checkpoints]
    for run, config in zip(runs, configs, strict=True):
        if config.family.network is not SelfcRecognition:
            raise InputError(f"{run} is a run of {config.package.family}, not of selfc-recognition")
        if _task_of(config) != _task_of(configs[0]):
            raise InputError(f"{run} has another classifier, other classes or another size of clip than {runs[0]}")
    first = configs[0]
    loss = replace(first.loss, setting="frozen", labels=first.loss.labels if labels is None else labels)
    objective = replace(first, loss=loss).make_objective(first.make_network())
    assert isinstance(objective, RecognitionObjective)
    objective.prepare()

    methods = [Method("frozen", "bicubic", lambda clip: bicubic_shrink(clip, 2), objective.classifier)]
    if loss.labels:
        methods.insert(0, Method("frozen", "none", lambda clip: clip, objective.classifier))
    for run, checkpoint, config in zip(runs, checkpoints, configs, strict=True):
        network, classifier = checkpoint.trained_network(), deepcopy(objective.classifier)
        assert isinstance(network, SelfcRecognition)
        nn.ModuleDict({"classifier": classifier}).load_state_dict(checkpoint.helpers, strict=False)
        downscaler = "bicubic" if network.is_bicubic else str(run)
        methods.append(Method(config.loss.setting, downscaler, network.down, classifier))
    return objective, methods


@torch.no_grad()
def score(objective: RecognitionObjective, methods: list[Method], files: list[Path], clips: int) -> list[Score]:
    """Each method without loss, then each after x264. Files of one name are cuts of one source video."""
    if len({file.stem for file in files}) < 2:
        raise InputError("an interval needs at least two source videos")
    device = torch.device("cuda" if torch.cuda.is_available() else "cpu")
    crfs = None, objective.sampling.crf
    figures: defaultdict[tuple[int | None, int], defaultdict[str, list[Tensor]]] = defaultdict(
        lambda: defaultdict(list)
    )
    for file in files:
        large, answers = objective.fixed_clips(read_footage(file, objective.sampling.max_frames_per_video), clips)
        for index, method in enumerate(methods):
            small = [method.down(clip) for clip in large]
            for crf in crfs:
                received, sizes = zip(*(stored(clip, crf) for clip in small), strict=True)
                logits = classify(method.classifier.to(device), torch.stack(received).to(device)).cpu()
                columns = agreement(answers, logits), divergence(answers, logits), torch.tensor(sizes).float()
                figures[crf, index][file.stem].append(torch.stack(columns).mean(1))

    def means(crf: int | None, index: int) -> Tensor:
        return torch.stack([torch.stack(cuts).mean(0) for cuts in figures[crf, index].values()], 1)

    return [
        Score(method.setting, method.downscaler, crf, *means(crf, index))
        for crf in crfs
        for index, method in enumerate(methods)
    ]
