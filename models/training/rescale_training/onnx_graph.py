"""Networks as standard ONNX graphs."""

import logging
import warnings

import onnx
import torch
from onnxscript import optimizer
from torch import Tensor, nn

from .networks.haar import COLOURS
from .networks.rescaler import Direction, Rescaler
from .onnx_functions import OPSET, local_functions


class OneWay(nn.Module):
    def __init__(self, network: Rescaler, direction: Direction) -> None:
        super().__init__()
        self.network = network
        self.direction = direction

    def forward(self, *inputs: Tensor) -> Tensor:
        result: Tensor = getattr(self.network, self.direction)(*inputs)
        return result


@torch.no_grad()
def sample_inputs(network: Rescaler, direction: Direction, rows: int, columns: int) -> dict[str, Tensor]:
    """Seeded inputs by name, for a small video of this many cells. Going up, they are what the way down made."""
    height, width = rows * network.cell, columns * network.cell
    frames = network.window if direction == "down" else network.small_window
    if direction != network.graphs[-1]:
        # Only the last graph takes the context.
        frames -= 2 * network.context
    generator = torch.Generator().manual_seed(0)
    if network.pixels == "yuv420-cells":
        return {"input": 0.4 + 0.2 * torch.rand(2, COLOURS, rows, columns, generator=generator)}
    source = 0.4 + 0.2 * torch.rand(frames, COLOURS, height * network.scale, width * network.scale, generator=generator)
    others = {"qp": torch.full((frames, 1, height, width), float(network.qp_range[0]))} if network.qp_range else {}
    if network.blur_range:
        others["blur"] = torch.full((frames, 1, height, width), sum(network.blur_range) / 2)
    if direction != "up":
        return {"input": source, **others}
    small = network.down(source, *others.values()).contiguous() if network.stride == 1 else source
    if network.noise_channels:
        others["noise"] = torch.randn(frames, network.noise_channels, height, width, generator=generator)
    return {"input": small, **others}


def export_graph(network: Rescaler, direction: Direction) -> onnx.ModelProto:
    """For frames of any size."""
    inputs = sample_inputs(network, direction, 6, 7)
    rows, columns = (torch.export.Dim(name, min=1) for name in "hw")

    def axes(name: str) -> dict[int, torch.export.Dim]:
        unit = inputs[name].shape[2] // 6
        return {2: unit * rows, 3: unit * columns} if unit > 1 else {2: rows, 3: columns}

    shapes = tuple(map(axes, inputs))
    return export_module(OneWay(network, direction), inputs, ["output"], (shapes,))


def export_module(
    module: nn.Module, inputs: dict[str, Tensor], outputs: list[str], dynamic_shapes: tuple[object] | None = None
) -> onnx.ModelProto:
    logging.getLogger("torch.onnx").setLevel(logging.ERROR)
    with warnings.catch_warnings(action="ignore", category=FutureWarning):
        # The inputs share their axes on purpose.
        warnings.filterwarnings("ignore", "# The axis name")
        program = torch.onnx.export(
            module.eval(),
            tuple(inputs.values()),
            input_names=list(inputs),
            output_names=outputs,
            dynamic_shapes=dynamic_shapes,
            opset_version=OPSET,
            optimize=False,
            verbose=False,
        )
    assert program is not None
    # Folds each gain into its weights. The exporter's own pass would leave large tensors alone.
    optimizer.optimize_ir(program.model, input_size_limit=2**24, output_size_limit=2**24)
    model: onnx.ModelProto = program.model_proto
    used = {node.op_type for node in model.graph.node}
    model.functions.extend(function for function in local_functions() if function.name in used)
    _strip_provenance(model.graph)
    onnx.checker.check_model(model, full_check=True)
    return model


def _strip_provenance(graph: onnx.GraphProto) -> None:
    """The exporter notes stack traces, with the paths of the machine that it ran on."""
    del graph.value_info[:]
    for part in (graph, *graph.node, *graph.initializer, *graph.input, *graph.output):
        del part.metadata_props[:]
