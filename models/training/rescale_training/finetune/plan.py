"""A fine-tuning's config: the model's own network and loss, under a new name, with a short and gentle schedule."""

import re
import zlib
from dataclasses import asdict, replace

from ..config import Config, PackageConfig
from ..optimisers import ScheduleConfig
from ..sampling import SamplingConfig

STEPS = 1000
LEARNING_RATE = 0.001
BIAS_SHARE = 0.1
"""Of the learning rate, about as in the runs that made the models."""
SAMPLING_LIMITS = {"clips_per_round": 40, "steps_per_round": 250, "pool_clips": 400, "drawn_share": 0}
"""A short run would spend most of its time encoding a long run's clips. And it learns the user's, not drawings."""
MARK = "-tuned-"


def plan(origin: Config, name: str, steps: int, learning_rate: float) -> Config:
    schedule = ScheduleConfig(
        steps,
        learning_rate,
        bias_rate=BIAS_SHARE * learning_rate,
        warm_up_steps=min(30, steps // 10),
        weight_decay=0,
        max_gradient_norm=origin.schedule.max_gradient_norm,
        checkpoint_every=50,
        seed=origin.schedule.seed + 1,
    )
    return Config(_renamed(origin.package, name), origin.network, _limited(origin.sampling), origin.loss, schedule)


def _renamed(origin: PackageConfig, name: str) -> PackageConfig:
    """The mark keeps the id apart from every shipped one, whatever the folder is called."""
    base, was_tuned, _ = origin.id.partition(MARK)
    slug = re.sub(r"[^a-z0-9]+", "-", name.lower()).strip("-")
    if not (name.isascii() and 0 < len(slug) <= 32):
        slug = f"{zlib.crc32(name.encode(errors='replace')):08x}"
    summary = re.sub(r"^Fine-tuned from \S+ ", "", origin.summary)
    return replace(
        origin,
        id=f"{base[:24]}{MARK}{slug}",
        version=origin.version + 1 if was_tuned else 1,
        name=f"{origin.name.partition(', tuned: ')[0][:30]}, tuned: {name[:40]}",
        summary=f"Fine-tuned from {origin.id}@{origin.version}. {summary}"[:400],
    )


def _limited(sampling: SamplingConfig) -> SamplingConfig:
    own = asdict(sampling)
    return replace(sampling, **{key: min(own[key], most) for key, most in SAMPLING_LIMITS.items() if key in own})
