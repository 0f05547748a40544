"""`live`'s graphs: one for each range of scales, all laid out alike, and the step of adapting."""

from copy import deepcopy
from typing import TypedDict, TypeVar

import onnx
import torch
from torch import Tensor

from .adaptation import AdaptationStep
from .networks.layers import Conv
from .networks.live import SCALE_LIMITS
from .networks.rescaler import Rescaler
from .onnx_graph import export_module

Network = TypeVar("Network", bound=Rescaler)

WEIGHT_STEP = 1 / 512
"""Weights are rounded to multiples of this, so that the player can hold them exactly in about a byte each."""
RANGE_NAMES = [*(f"-to-{limit}" for limit in SCALE_LIMITS[:-1]), ""]
"""What follows an exit's name in the name of each range's graph."""


class WeightPlace(TypedDict):
    offset: int
    count: int
    gain: float


@torch.no_grad()
def rounded(network: Network) -> Network:
    copy = deepcopy(network)
    for parameter in copy.parameters():
        parameter.copy_((parameter / WEIGHT_STEP).round() * WEIGHT_STEP)
    return copy


@torch.no_grad()
def template_of(network: Network) -> Network:
    """With weights that can be found in a file, and that the exporter cannot drop as zeros."""
    copy, generator = deepcopy(network), torch.Generator().manual_seed(0)
    for parameter in copy.parameters():
        parameter.normal_(0, 0.05, generator=generator)
    return copy


def weight_places(layers: list[Conv], graph: bytes) -> list[WeightPlace]:
    """Where each layer's weights and then its biases lie in the file."""
    nodes = onnx.load_model_from_string(graph).graph
    stored = {tensor.name: tensor.raw_data for tensor in nodes.initializer}
    # The first convolution is fixed.
    _, *convolutions = (node for node in nodes.node if node.op_type == "Conv")
    return [
        {"offset": graph.index(stored[name]), "count": len(stored[name]) // 4, "gain": layer.gain}
        for node, layer in zip(convolutions, layers, strict=True)
        for name in node.input[1:]
    ]


def with_weights(graph: bytes, places: list[WeightPlace], layers: list[Conv]) -> bytes:
    content = bytearray(graph)
    tensors: list[Tensor] = [tensor.detach() for layer in layers for tensor in layer.parameters()]
    for place, tensor in zip(places, tensors, strict=True):
        content[place["offset"] : place["offset"] + 4 * place["count"]] = (place["gain"] * tensor).numpy().tobytes()
    return bytes(content)


def step_graph(step: AdaptationStep) -> bytes:
    content: bytes = export_module(step, step.sample_inputs(), ["step", "next_momentum"]).SerializeToString()
    return content
