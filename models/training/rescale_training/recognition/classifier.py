"""A classifier is a module from `[clips, frames, 3, height, width]`, RGB in 0..1, to `[clips, classes]` logits."""

import runpy
from pathlib import Path

import torch
from torch import Tensor, nn
from torch.utils.flop_counter import FlopCounterMode

from ..errors import InputError
from ..networks.layers import has_fast_bfloat16
from ..networks.rescaler import Rescaler


def read_classes(path: str) -> list[str]:
    try:
        classes = [line.strip() for line in Path(path).read_text("utf-8-sig").splitlines() if line.strip()]
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read the classes in {path}: {error}") from error
    if len(classes) < 2 or len(set(classes)) < len(classes):
        raise InputError(f"{path} must name two or more classes, one on each line, and none twice")
    return classes


def load_classifier(source: str, classes: list[str]) -> nn.Module:
    """From a Python file, or else an X-CLIP by its name or folder. It comes frozen."""
    classifier = _from_file(source, classes) if source.endswith(".py") else _xclip(source, classes)
    return classifier.eval().requires_grad_(False)


def _from_file(path: str, classes: list[str]) -> nn.Module:
    if not Path(path).is_file():
        raise InputError(f"the classifier {path} does not exist")
    make = runpy.run_path(path).get("make_classifier")
    if not isinstance(classifier := make and make(classes), nn.Module):
        raise InputError(f"{path} must define make_classifier(classes), which returns a torch.nn.Module")
    return classifier


def _xclip(source: str, classes: list[str]) -> nn.Module:
    try:
        from .xclip import XClip

        return XClip(source, classes)
    except ModuleNotFoundError as error:
        raise InputError(f"{source} needs {error.name}: pip install -e 'models/training[recognition]'") from error
    except (OSError, ValueError) as error:
        raise InputError(f"cannot load the classifier {source}: {str(error).splitlines()[0]}") from error


def classify(classifier: nn.Module, clips: Tensor) -> Tensor:
    with torch.autocast(clips.device.type, torch.bfloat16, has_fast_bfloat16(clips.device)):
        logits: Tensor = classifier(clips)
    return logits.float()


@torch.no_grad()
def classifier_macs(classifier: nn.Module, frames: int, side: int, classes: int) -> int:
    """For one clip. The trial run also shows whether the classifier fits the config."""
    try:
        with FlopCounterMode(display=False) as counter:
            logits = classifier(torch.zeros(1, frames, 3, side, side))
    except (RuntimeError, ValueError) as error:
        raise InputError(f"the classifier cannot take {frames} frames of {side}x{side} pixels: {error}") from error
    if not isinstance(logits, Tensor) or logits.shape != (1, classes):
        given = list(logits.shape) if isinstance(logits, Tensor) else type(logits).__name__
        raise InputError(f"the classifier must give logits of shape [1, {classes}] for one clip, not {given}")
    return int(counter.get_total_flops()) // 2


@torch.no_grad()
def downscaler_macs(network: Rescaler, frames: int, side: int) -> int:
    with FlopCounterMode(display=False) as counter:
        network.down(torch.zeros(frames, 3, side, side))
    return int(counter.get_total_flops()) // 2
