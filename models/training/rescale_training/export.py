"""Turns a run into a model package, and proves that its graphs compute what PyTorch does."""

import hashlib
import json
import shutil
from pathlib import Path
from typing import Any, get_args

import onnxruntime
import torch
from torch.utils.flop_counter import FlopCounterMode

from .checkpoint import Checkpoint
from .config import config_from_tables
from .networks.rescaler import Direction, Rescaler
from .onnx_graph import OneWay, export_graph, sample_inputs

FORMAT = 1
TOLERANCE = 1e-4
DIRECTIONS: tuple[Direction, ...] = get_args(Direction)


@torch.no_grad()
def check_graph(graph: bytes, network: Rescaler, direction: Direction) -> None:
    session = onnxruntime.InferenceSession(graph, providers=["CPUExecutionProvider"])
    for size in (1, 1), (9, 14):
        inputs = sample_inputs(network, direction, *size)
        (output,) = session.run(None, {name: tensor.numpy() for name, tensor in inputs.items()})
        error = (torch.from_numpy(output) - OneWay(network, direction)(*inputs.values())).abs().max().item()
        if not error <= TOLERANCE:
            raise RuntimeError(f"the {direction} graph is {error:.2g} away from PyTorch, more than {TOLERANCE}")


@torch.no_grad()
def macs_per_pixel(network: Rescaler, direction: Direction) -> int:
    inputs = sample_inputs(network, direction, 1, 1)
    with FlopCounterMode(display=False) as counter:
        OneWay(network, direction)(*inputs.values())
    return round(float(counter.get_total_flops()) / 2 / (network.frames * (network.scale * network.cell) ** 2))


def receptive_field(network: Rescaler, direction: Direction) -> int:
    """In pixels of the small video, from a cell's edge. All layers lie on one path, so their reaches add up."""
    tensors = [tensor for part in network.parts(direction) for tensor in (*part.parameters(), *part.buffers())]
    return network.cell * sum(tensor.shape[-1] // 2 for tensor in tensors if tensor.dim() == 4)


def write_card(manifest: dict[str, Any], checkpoint: Checkpoint) -> str:
    return (
        f"# {manifest['name']} ({manifest['configuration']}), version {manifest['version']}\n\n"
        f"{manifest['summary']}\n\n"
        f"{manifest['parameters']:,} parameters, trained for {checkpoint.step:,} steps"
        f" in {checkpoint.core_seconds / 3600:.2f} CPU core-hours with this config:\n\n"
        f"```json\n{json.dumps(checkpoint.config, indent=2)}\n```\n"
    )


def export_package(checkpoint: Checkpoint, folder: Path) -> None:
    network = checkpoint.trained_network()
    learned = [direction for direction in DIRECTIONS if network.parts(direction)]
    graphs = {direction: export_graph(network, direction).SerializeToString() for direction in learned}
    for direction, graph in graphs.items():
        check_graph(graph, network, direction)
    manifest = {
        "format": FORMAT,
        **vars(config_from_tables(checkpoint.config).package),
        "configuration": "compact",
        "job": "rescale",
        "spatialFactor": network.scale,
        "temporalFactor": 1,
        "framesPerGroup": network.frames,
        "cell": network.cell,
        "trainedFor": "lossy" if network.qp_range else "lossless",
        "qpRange": network.qp_range,
        "receptiveField": {direction: receptive_field(network, direction) for direction in DIRECTIONS},
        "parameters": sum(parameter.numel() for parameter in network.parameters()),
        "macsPerPixel": {direction: macs_per_pixel(network, direction) for direction in DIRECTIONS},
        "graphs": {
            direction: {"file": f"{direction}.onnx", "sha256": hashlib.sha256(graph).hexdigest()}
            for direction, graph in graphs.items()
        },
    }
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    for direction, graph in graphs.items():
        (folder / f"{direction}.onnx").write_bytes(graph)
    (folder / "README.md").write_text(write_card(manifest, checkpoint), "utf-8")
    (folder / "model.json").write_text(json.dumps(manifest, indent=2) + "\n", "utf-8")
