"""Keeps as much of a fine-tuning as pays on held-out footage. A few clips are soon learned by heart."""

import sys
from statistics import mean

import torch
from torch import Tensor

from ..config import Config
from ..footage import Footage
from ..live_graphs import rounded
from ..networks.live import Live
from ..networks.live_2 import Live2
from ..objectives.objective import Objective
from ..validation import score

Weights = dict[str, Tensor]

BATCHES = 40
SHARES = 0, 0.25, 0.5, 1
"""Of the way from the first weights to the trained ones."""


def best_blend(config: Config, first: Weights, trained: Weights, held_out: list[Footage]) -> Weights:
    blends = {share: {key: first[key].lerp(trained[key], share) for key in first} for share in SHARES}
    batches = list(_objective(config, first).batches(held_out, (f"validation/{n}" for n in range(BATCHES))))
    losses = {}
    print("on the held-out excerpts:", file=sys.stderr)
    for share, weights in blends.items():
        each, words = score(_objective(config, weights), batches, torch.device("cpu"))
        losses[share] = mean(each)
        print(f"  {share:4.0%} of the change: loss {losses[share]:.6f}, {words}", file=sys.stderr)
    best = min(SHARES, key=losses.__getitem__)
    nothing = "no part of the change helps, so the weights stay as they were: try more clips or --steps"
    print(f"keeping {best:.0%} of the change" if best else nothing, file=sys.stderr)
    return blends[best]


def _objective(config: Config, weights: Weights) -> Objective:
    """With the weights as a package would store them."""
    network = config.make_network()
    network.load_state_dict(weights)
    return config.make_objective(rounded(network) if isinstance(network, Live | Live2) else network).eval()
