"""The training loop. It resumes from the run's checkpoint, and ends where an unbroken run would."""

import sys
import time
from collections.abc import Callable
from copy import deepcopy
from dataclasses import asdict
from pathlib import Path

import torch
from torch.nn.utils import clip_grad_norm_

from .averaging import update_average
from .checkpoint import FILE_NAME, Checkpoint
from .cluster import Cluster
from .config import Config
from .errors import InputError
from .footage import Footage, find_footage, read_footage
from .interruption import stop_requests
from .validation import validate

Reader = Callable[[], tuple[list[Footage], list[Footage]]]
"""Gives the footage to train on, and the footage to validate on."""


def train(config: Config, data: list[Path], run: Path, cluster: Cluster, start: Path | None = None) -> None:
    def read() -> tuple[list[Footage], list[Footage]]:
        footage, held_out = (
            [read_footage(path, config.sampling.max_frames_per_video) for path in paths]
            for paths in config.validation.split(find_footage(data))
        )
        return footage, held_out

    fit(config, read, run, cluster, start)


def fit(config: Config, read: Reader, run: Path, cluster: Cluster, start: Path | None) -> None:
    """Reading is slow, so it waits until the checkpoint or the first weights are known to fit."""
    schedule = config.schedule
    torch.manual_seed(schedule.seed)
    network = config.make_network()
    objective = config.make_objective(network)
    objective.prepare()
    objective.to(cluster.device)
    optimisers = schedule.make_optimisers(objective, cluster.device)

    first_step, earlier_seconds = 0, 0.0
    if saved := cluster.from_leader(Checkpoint.load(run) if cluster.leads and (run / FILE_NAME).exists() else None):
        if saved.config["network"] != asdict(config.network):
            raise InputError(f"{run} holds a run of another network: give this config a folder of its own")
        network.load_state_dict(saved.network)
        objective.load_state_dict(saved.helpers, strict=False)
        for optimiser, state in zip(optimisers, saved.optimisers, strict=True):
            optimiser.load_state_dict(state)
        first_step, earlier_seconds = saved.step, saved.core_seconds
        if cluster.leads:
            print(f"resuming at step {first_step}", file=sys.stderr)
    elif start:
        # Imported late: it needs the exporter, which takes seconds to load.
        from .first_weights import first_weights

        weights = cluster.from_leader(first_weights(network, start) if cluster.leads else {})
        network.load_state_dict(weights, strict=False)

    # What is validated and exported. One call copies both, so the copied objective holds the copied network.
    averaged_network, averaged = deepcopy((network, objective))
    averaged.eval()
    if saved and saved.average:
        averaged_network.load_state_dict(saved.average)

    footage, held_out = read()
    cases = averaged.validation_cases(held_out, config.validation.samples) if held_out and cluster.leads else {}
    if cases and not saved:
        print(validate(averaged, cases, cluster.device, 0), file=sys.stderr)

    steps = range(first_step, schedule.last_step)
    batches = objective.batches(footage, (f"{schedule.seed}/{step}/{cluster.rank}" for step in steps))
    shared = cluster.share(objective)
    started = time.process_time()
    recent_figures = []

    with stop_requests() as stop:
        for step in steps:
            torch.manual_seed(hash((schedule.seed, step, cluster.rank)) % 2**32)
            loss, figures = shared(*(tensor.to(cluster.device) for tensor in next(batches)))
            objective.zero_grad()
            loss.backward()
            clip_grad_norm_(objective.parameters(), schedule.max_gradient_norm, error_if_nonfinite=True, foreach=True)
            for optimiser in optimisers:
                for group in optimiser.param_groups:
                    group["lr"] = optimiser.defaults["lr"] * schedule.rate_factor(step)
                optimiser.step()
            update_average(averaged, objective, min(step + 1, schedule.average_steps))
            recent_figures.append(figures)

            done = step + 1
            # All processes must stop at the same step.
            stopping = cluster.total(float(stop.is_set())) > 0
            if stopping or done % schedule.checkpoint_every == 0 or done == schedule.last_step:
                core_seconds = earlier_seconds + cluster.total(time.process_time() - started)
                if cluster.leads:
                    states = [optimiser.state_dict() for optimiser in optimisers]
                    average = averaged_network.state_dict() if schedule.average_steps > 1 else {}
                    Checkpoint(
                        asdict(config), done, core_seconds, network.state_dict(), states, objective.helpers(), average
                    ).save(run)
                    words = objective.describe(torch.stack(recent_figures).mean(0))
                    print(
                        f"step {done}/{schedule.last_step}, {core_seconds / 3600:.2f} core-hours: {words}",
                        file=sys.stderr,
                    )
                if stopping:
                    raise KeyboardInterrupt
                if cases:
                    print(validate(averaged, cases, cluster.device, done), file=sys.stderr)
                recent_figures.clear()
