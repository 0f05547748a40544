"""The training loop. It resumes from the run's checkpoint, and ends where an unbroken run would."""

import sys
import time
from dataclasses import asdict
from pathlib import Path

import torch

from .checkpoint import FILE_NAME, Checkpoint
from .cluster import Cluster
from .config import Config, ScheduleConfig
from .errors import InputError
from .footage import find_footage, read_footage
from .muon import Muon
from .networks.layers import has_fast_bfloat16
from .networks.rescaler import Rescaler

BIAS_LEARNING_RATE = 1e-3
MAX_GRADIENT_NORM = 0.1


def rate_factor(step: int, schedule: ScheduleConfig) -> float:
    return min(1, (step + 1) / max(1, schedule.warm_up_steps)) * (1 - step / schedule.steps)


def make_optimisers(network: Rescaler, schedule: ScheduleConfig, device: torch.device) -> list[torch.optim.Optimizer]:
    weights = [parameter for parameter in network.parameters() if parameter.dim() > 1]
    biases = [parameter for parameter in network.parameters() if parameter.dim() == 1]
    precision = torch.bfloat16 if has_fast_bfloat16(device) else torch.float32
    return [
        Muon(weights, schedule.learning_rate, schedule.weight_decay, precision),
        torch.optim.Adam(biases, BIAS_LEARNING_RATE, fused=True),
    ]


def train(config: Config, data: list[Path], run: Path, cluster: Cluster) -> None:
    schedule = config.schedule
    torch.manual_seed(schedule.seed)
    network = config.make_network()
    objective = config.make_objective(network).to(cluster.device)
    optimisers = make_optimisers(network, schedule, cluster.device)

    first_step, earlier_seconds = 0, 0.0
    if saved := cluster.from_leader(Checkpoint.load(run) if cluster.leads and (run / FILE_NAME).exists() else None):
        if saved.config["network"] != asdict(config.network):
            raise InputError(f"{run} holds a run of another network: give this config a folder of its own")
        network.load_state_dict(saved.network)
        for optimiser, state in zip(optimisers, saved.optimisers, strict=True):
            optimiser.load_state_dict(state)
        first_step, earlier_seconds = saved.step, saved.core_seconds
        if cluster.leads:
            print(f"resuming at step {first_step}", file=sys.stderr)

    footage = [read_footage(path, config.sampling.max_frames_per_video) for path in find_footage(data)]
    steps = range(first_step, schedule.steps)
    batches = objective.batches(footage, (f"{schedule.seed}/{step}/{cluster.rank}" for step in steps))
    shared = cluster.share(objective)
    started = time.process_time()
    recent_figures = []

    for step in steps:
        torch.manual_seed(hash((schedule.seed, step, cluster.rank)) % 2**32)
        loss, figures = shared(*(tensor.to(cluster.device) for tensor in next(batches)))
        network.zero_grad()
        loss.backward()
        torch.nn.utils.clip_grad_norm_(network.parameters(), MAX_GRADIENT_NORM, error_if_nonfinite=True, foreach=True)
        for optimiser in optimisers:
            for group in optimiser.param_groups:
                group["lr"] = optimiser.defaults["lr"] * rate_factor(step, schedule)
            optimiser.step()
        recent_figures.append(figures)

        done = step + 1
        if done % schedule.checkpoint_every == 0 or done == schedule.steps:
            core_seconds = earlier_seconds + cluster.total(time.process_time() - started)
            if cluster.leads:
                states = [optimiser.state_dict() for optimiser in optimisers]
                Checkpoint(asdict(config), done, core_seconds, network.state_dict(), states).save(run)
                words = objective.describe(torch.stack(recent_figures).mean(0))
                print(f"step {done}/{schedule.steps}, {core_seconds / 3600:.2f} core-hours: {words}", file=sys.stderr)
            recent_figures.clear()
