"""Exports a tiny package of random weights for each family that is told the QP, to test the runtimes with."""

import sys
import tomllib
from pathlib import Path

import torch

from rescale_training.checkpoint import Checkpoint
from rescale_training.config import config_from_tables
from rescale_training.export import export_package

CONFIGS = Path(__file__).parents[1] / "models/training/configs"

for family in "cleanup", "selfc-codec":
    tables = tomllib.loads((CONFIGS / f"{family}.toml").read_text())
    tables["network"] |= {
        key: 8 if "width" in key else 1 for key in tables["network"] if key.endswith(("width", "blocks"))
    }
    torch.manual_seed(0)
    network = config_from_tables(tables).make_network()
    for parameter in network.parameters():
        torch.nn.init.normal_(parameter, std=0.1)
    export_package(Checkpoint(tables, 0, 0, network.state_dict(), []), Path(sys.argv[1]) / family)
