"""Turns a network into a model package, and proves that its graphs compute what PyTorch does."""

import hashlib
import json
from itertools import zip_longest
from pathlib import Path

import onnxruntime
import torch
from torch.utils.flop_counter import FlopCounterMode

from . import live_graphs
from .adaptation import BATCH, PATCH, Live2Step, LiveStep
from .checkpoint import Checkpoint
from .config import PACKAGED_CONFIG, PackageConfig, config_from_tables
from .networks.live import SCALE_LIMITS, Live
from .networks.live_2 import Live2
from .networks.rescaler import Direction, Rescaler
from .onnx_graph import OneWay, export_graph, sample_inputs

TOLERANCE = 1e-4
PROBE_CELLS = 160


@torch.no_grad()
def check_graph(graph: bytes, network: Rescaler, direction: Direction) -> None:
    session = onnxruntime.InferenceSession(graph, providers=["CPUExecutionProvider"])
    for size in (1, 1), (9, 14):
        inputs = sample_inputs(network, direction, *size)
        (output,) = session.run(None, {name: tensor.numpy() for name, tensor in inputs.items()})
        expected = OneWay(network, direction)(*inputs.values())
        # A drawn sample can lie far past white, where float32's own rounding is larger than the tolerance.
        error = ((torch.from_numpy(output) - expected).abs() / expected.abs().clamp(min=1)).max().item()
        if not error <= TOLERANCE:
            raise RuntimeError(f"the {direction} graph is {error:.2g} away from PyTorch, more than {TOLERANCE}")


@torch.no_grad()
def macs_per_pixel(network: Rescaler, direction: Direction) -> int:
    inputs = sample_inputs(network, direction, 1, 1)
    with FlopCounterMode(display=False) as counter:
        OneWay(network, direction)(*inputs.values())
    return round(float(counter.get_total_flops()) / 2 / (network.frames * (network.scale * network.cell) ** 2))


@torch.no_grad()
def receptive_field(network: Rescaler, direction: Direction) -> int | None:
    """In pixels of the small video, from a cell's edge: how far a NaN spreads. None if it takes the whole frame."""
    inputs = sample_inputs(network, direction, 1, PROBE_CELLS)
    inputs["input"][..., : inputs["input"].shape[2]] = torch.nan
    touched = OneWay(network, direction)(*inputs.values()).isnan().any((0, 1, 2)).view(PROBE_CELLS, -1).any(1)
    motion = network.motion_reach if direction in network.follows_motion else 0
    return None if touched.all() else network.cell * (int(touched.sum()) - 1) + motion


def describe(network: Rescaler) -> dict[str, object]:
    reach = {"down": 0, "up": 0} | {direction: receptive_field(network, direction) for direction in network.graphs}
    directions: list[Direction] = ["down", *network.graphs]
    macs = {"down": 0, "up": 0} | {direction: macs_per_pixel(network, direction) for direction in directions}
    macs["up"] += macs.pop("refine", 0)
    return {
        "job": network.job,
        "spatialFactor": network.scale,
        "temporalFactor": network.stride,
        "framesPerGroup": network.frames,
        "contextFrames": network.context,
        "cell": network.cell,
        "trainedFor": "both" if network.also_lossless else "lossy" if network.lossy else "lossless",
        "qpRange": network.qp_range,
        **({"blurRange": network.blur_range} if network.blur_range else {}),
        "noiseChannels": network.noise_channels,
        "receptiveField": None if None in reach.values() else reach,
        "parameters": sum(parameter.numel() for parameter in network.parameters()),
        "macsPerPixel": macs,
    }


def graph_entry(name: str, graphs: dict[str, bytes]) -> dict[str, object]:
    return {"file": f"{name}.onnx", "sha256": hashlib.sha256(graphs[name]).hexdigest()}


def plain_package(network: Rescaler) -> tuple[dict[str, object], dict[str, bytes]]:
    """The network's part of model.json, and its graphs by name."""
    graphs: dict[str, bytes] = {}
    for direction in network.graphs:
        graphs[direction] = export_graph(network, direction).SerializeToString()
        check_graph(graphs[direction], network, direction)
    return {**describe(network), "graphs": {name: graph_entry(name, graphs) for name in graphs}}, graphs


def live_package(network: Live) -> tuple[dict[str, object], dict[str, bytes]]:
    template = live_graphs.template_of(network.correctors[0])
    layout = export_graph(template, "up").SerializeToString()
    places = live_graphs.weight_places(template.layers, layout)
    names = [f"up{name}" for name in live_graphs.RANGE_NAMES]
    graphs = {"step": live_graphs.step_graph(LiveStep(template))}
    for name, corrector in zip(names, map(live_graphs.rounded, network.correctors), strict=True):
        graphs[name] = live_graphs.with_weights(layout, places, corrector.layers)
        check_graph(graphs[name], corrector, "up")
    ranges = [
        {"upTo": limit, **graph_entry(name, graphs)} for limit, name in zip(SCALE_LIMITS[:-1], names, strict=False)
    ]
    return {
        **describe(template),
        "pixels": template.pixels,
        "maxScale": SCALE_LIMITS[-1],
        "adaptation": {"batch": BATCH, "patch": PATCH, "tensors": places},
        "graphs": {"up": graph_entry("up", graphs), "ranges": ranges, "step": graph_entry("step", graphs)},
    }, graphs


def live_2_package(network: Live2) -> tuple[dict[str, object], dict[str, bytes]]:
    template, shipped = live_graphs.template_of(network), live_graphs.rounded(network)
    graphs = {"step": live_graphs.step_graph(Live2Step(template))}
    places: dict[Direction, list[live_graphs.WeightPlace]] = {}
    for direction, depth in zip(network.graphs, (len(network.sections[0].layers), None), strict=True):
        layout = export_graph(template, direction).SerializeToString()
        places[direction] = live_graphs.weight_places(template.layers[:depth], layout)
        for place, name in enumerate(live_graphs.RANGE_NAMES):
            own = shipped.for_range(place)
            graphs[direction + name] = live_graphs.with_weights(layout, places[direction], own.layers[:depth])
            check_graph(graphs[direction + name], own, direction)
    tensors = [
        {**full, **({"lightOffset": light["offset"]} if light else {})}
        for full, light in zip_longest(places["up"], places["light"])
    ]
    *ranges, up = (
        {**graph_entry(f"up{name}", graphs), "light": graph_entry(f"light{name}", graphs)}
        for name in live_graphs.RANGE_NAMES
    )
    return {
        **describe(template),
        "pixels": template.pixels,
        "maxScale": SCALE_LIMITS[-1],
        "adaptation": {"batch": BATCH, "patch": PATCH, "tensors": tensors},
        "graphs": {
            "up": up,
            "ranges": [{"upTo": limit, **entry} for limit, entry in zip(SCALE_LIMITS, ranges, strict=False)],
            "step": graph_entry("step", graphs),
        },
    }, graphs


def package_files(network: Rescaler, package: PackageConfig, origin: str) -> dict[str, bytes]:
    """`origin` tells the card's reader where the weights come from."""
    if isinstance(network, Live2):
        fields, graphs = live_2_package(network)
    else:
        fields, graphs = live_package(network) if isinstance(network, Live) else plain_package(network)
    # The oldest format that can describe the network, so that older releases still run what they can.
    is_newest = "light" in network.graphs or not network.restores
    oldest = 4 if is_newest else 3 if network.refines else 2 if "pixels" in fields else 1
    manifest = {"format": oldest, **vars(package), **fields}
    card = f"# {package.name} ({package.configuration}), version {package.version}\n\n{package.summary}\n\n{origin}"
    return {f"{name}.onnx": graph for name, graph in graphs.items()} | {
        "README.md": card.encode(),
        "model.json": f"{json.dumps(manifest, indent=2)}\n".encode(),
    }


def export_package(checkpoint: Checkpoint, folder: Path) -> None:
    config = f"{json.dumps(checkpoint.config, indent=2)}\n"
    origin = (
        f"Trained for {checkpoint.step:,} steps in {checkpoint.core_seconds / 3600:.2f} CPU core-hours, with this:\n\n"
        f"```json\n{config}```\n"
    )
    files = package_files(checkpoint.trained_network(), config_from_tables(checkpoint.config).package, origin)
    folder.mkdir(parents=True, exist_ok=True)
    # model.json comes last, so a folder that has it is whole.
    (folder / "model.json").unlink(missing_ok=True)
    for name, content in {PACKAGED_CONFIG: config.encode(), **files}.items():
        (folder / name).write_bytes(content)
