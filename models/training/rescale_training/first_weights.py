"""Where a run's first weights come from, if not from chance: another run, or a package."""

from collections import deque
from collections.abc import Iterator
from copy import deepcopy
from pathlib import Path
from typing import cast

import onnx
import torch
from torch import Tensor, nn

from .checkpoint import Checkpoint
from .errors import InputError
from .export import check_graph
from .live_graphs import RANGE_NAMES
from .networks.layers import Block, Conv
from .networks.live import Live
from .networks.live_2 import Live2
from .networks.rescaler import Direction, Rescaler
from .networks.ristn_parts import Cell
from .onnx_graph import OneWay, sample_inputs


def first_weights(network: Rescaler, origin: Path) -> dict[str, Tensor]:
    """The network may have more couplings than a run's, or more blocks than a package's. They start as the identity."""
    if (origin / "model.json").exists():
        if isinstance(network, Live):
            for corrector, name in zip(network.correctors, RANGE_NAMES, strict=True):
                package_weights(corrector, origin, name)
            return network.state_dict()
        return ranged_weights(network, origin) if isinstance(network, Live2) else package_weights(network, origin)
    weights, own = Checkpoint.load(origin).network, network.state_dict()
    if misfits := [key for key, tensor in weights.items() if key not in own or own[key].shape != tensor.shape]:
        raise InputError(f"cannot start from {origin}: this network has no place for its {misfits[0]}")
    return weights


@torch.no_grad()
def ranged_weights(network: Live2, package: Path) -> dict[str, Tensor]:
    """Each range of scales has its own graphs, which differ by the shifts of the blocks' biases."""
    first, *others = ranges = [deepcopy(network) for _ in RANGE_NAMES]
    for own, name in zip(ranges, RANGE_NAMES, strict=True):
        package_weights(own, package, name)
    for block, *shifted in zip(first.blocks, *(own.blocks for own in others), strict=True):
        block.shifts.copy_(torch.cat([cast(Tensor, own.first.bias) - block.first.bias for own in shifted]))
    return first.state_dict()


@torch.no_grad()
def package_weights(network: Rescaler, package: Path, suffix: str = "") -> dict[str, Tensor]:
    """A graph keeps no layer names, so its convolutions are matched by order and shape, and the result is checked."""
    network.eval()
    filled: set[nn.Conv2d] = set()
    try:
        # A package that restores in one graph has another predictor, so only its couplings fit.
        only_couplings = network.refines and not (package / "refine.onnx").exists()
        for direction in network.graphs[:1] if only_couplings else network.graphs:
            graph = (package / f"{direction}{suffix}.onnx").read_bytes()
            for layer, weight, bias in match_layers(network, direction, learned_convolutions(network, graph)):
                if layer not in filled:
                    gain = layer.gain if isinstance(layer, Conv) else 1
                    layer.load_state_dict({"weight": weight / gain, "bias": bias / min(gain, 1)})
                filled.add(layer)
            check_graph(graph, network, direction)
    except (OSError, ValueError, onnx.checker.ValidationError) as error:
        raise InputError(f"cannot start from {package}: its {direction}{suffix}.onnx is missing or damaged") from error
    except (IndexError, RuntimeError) as error:
        raise InputError(f"cannot start from {package}: it holds another network than this config's") from error
    return network.train().state_dict()


def match_layers(
    network: Rescaler, direction: Direction, stored: deque[tuple[Tensor, Tensor]]
) -> Iterator[tuple[nn.Conv2d, Tensor, Tensor]]:
    """Where the graph has moved on and the network has one more block, that block is new: it is made the identity."""
    blocks: dict[Conv, Block] = {block.mix: block for block in network.modules() if isinstance(block, Block)}
    new: set[nn.Module] = set()
    for layer in layers_in_order(network, direction):
        if not stored:
            # What follows the graph's end is new too, and its last layer starts at zero.
            return
        if isinstance(layer, Cell):
            # Its one convolution is stored in parts: that of the frames, then that of the state at each later frame.
            (from_frame, bias), (from_state, _), *_ = (stored.popleft() for _ in layer.order)
            yield layer.conv, torch.cat([from_frame, from_state], 1), bias
            continue
        if layer in blocks and stored[0][0].shape != layer.weight.shape:
            blocks[layer].make_identity()
            new.update(blocks[layer].children())
        if layer not in new:
            while stored[0][0].shape != layer.weight.shape:
                stored.popleft()
            yield layer, *stored.popleft()


def learned_convolutions(network: Rescaler, graph: bytes) -> deque[tuple[Tensor, Tensor]]:
    """Without the fixed ones, such as Haar's, which may have the shape of a layer."""
    fixed = list(network.buffers())
    return deque(
        (weight, bias)
        for weight, bias in stored_convolutions(graph)
        if not any(own.shape == weight.shape and torch.allclose(own, weight, atol=1e-6) for own in fixed)
    )


def stored_convolutions(content: bytes) -> Iterator[tuple[Tensor, Tensor]]:
    """Weight and bias, signed as if the result were added: a graph may subtract what a coupling adds."""
    onnx.checker.check_model(content)
    graph = onnx.load_model_from_string(content).graph
    tensors = {tensor.name: torch.tensor(onnx.numpy_helper.to_array(tensor)) for tensor in graph.initializer}
    subtracted = {node.input[1] for node in graph.node if node.op_type == "Sub"}
    for node in graph.node:
        if node.op_type == "Conv":
            weight, *bias = (tensors[name] * (-1 if node.output[0] in subtracted else 1) for name in node.input[1:])
            # The exporter drops a bias of zeros.
            yield weight, bias[0] if bias else torch.zeros(len(weight))


def layers_in_order(network: Rescaler, direction: Direction) -> list[Conv | Cell]:
    inputs = sample_inputs(network, direction, 1, 1)
    called: list[Conv | Cell] = []
    layers = (module for module in network.modules() if isinstance(module, Conv | Cell))
    hooks = [layer.register_forward_pre_hook(lambda layer, _: called.append(layer)) for layer in layers]
    OneWay(network, direction)(*inputs.values())
    for hook in hooks:
        hook.remove()
    return called
