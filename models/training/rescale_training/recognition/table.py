"""Scores as Markdown tables."""

from itertools import groupby

from torch import Tensor

from .interval import bootstrap
from .scores import Score


def _with_interval(values: Tensor, form: str) -> str:
    mean, low, high = bootstrap(values)
    return f"{mean:{form}} ({low:{form}} to {high:{form}})"


def as_tables(scores: list[Score], has_labels: bool) -> str:
    """A downscaler's change is from the nearest bicubic row above it, video by video."""
    top, distance = ("Accuracy", "Cross-entropy") if has_labels else ("Top-1", "KL")
    source = "your labels" if has_labels else "model-labelled answers, the classifier's own at full size"
    lines = [f"Against {source}. Means over {len(scores[0].kl)} source videos, with 95% bootstrap intervals."]
    for crf, group in groupby(scores, lambda score: score.crf):
        heading = [
            "Setting",
            "Downscaler",
            f"{top}, %",
            distance,
            f"{top} against bicubic",
            f"{distance} against bicubic",
        ]
        rows = [heading if crf is None else [*heading, "Bytes a clip"]]
        rows.append(["---"] * len(rows[0]))
        bicubic = None
        for score in group:
            own = _with_interval(100 * score.top_1, ".1f"), _with_interval(score.kl, ".3f")
            changes = "", ""
            if score.downscaler == "bicubic":
                bicubic = score
            elif bicubic:
                top_1, kl = 100 * (score.top_1 - bicubic.top_1), score.kl - bicubic.kl
                changes = _with_interval(top_1, "+.1f"), _with_interval(kl, "+.3f")
            size = [] if crf is None else [f"{score.size.mean():,.0f}"]
            rows.append([score.setting, score.downscaler, *own, *changes, *size])
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines += ["", "Lossless:" if crf is None else f"After x264 at CRF {crf}:", ""]
        lines += [f"| {' | '.join(map(str.ljust, row, widths))} |" for row in rows]
    return "\n".join(lines)
