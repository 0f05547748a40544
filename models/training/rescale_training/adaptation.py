"""One step of adapting `live` to a clip, written with forward operators alone, so that any ONNX runtime can train."""

import onnx
import torch
from torch import Tensor, nn
from torch.nn import functional

from .muon import MOMENTUM, orthogonalise
from .networks.layers import Conv
from .networks.live import BLOCK_LEAK, GATE_LEAK, Live
from .networks.rescaler import CELL_CHANNELS

BATCH = 6
PATCH = 40
"""In cells, with the margin. A batch is one tall picture, since runtimes convolve that faster than several."""
LEAST_SCALE = 1.3
"""An adapted network is told no lower scale, since at x1 half of its channels are shut."""
CHROMA_WEIGHT = 0.5


def adapted_layers(network: Live) -> list[Conv]:
    return [network.first, *(layer for block in network.blocks for layer in (block.first, block.second)), network.last]


def weight_gradient(features: Tensor, gradient: Tensor) -> Tensor:
    """As one matrix product: the features shifted by each row, against the gradient shifted by each column."""
    (_, inputs, height, width), outputs = features.shape, gradient.shape[1]
    tall, wide = functional.pad(features, (0, 0, 1, 1)), functional.pad(gradient, (1, 1, 0, 0))
    rows = torch.cat([tall[:, :, y : y + height] for y in range(3)], 1).reshape(3 * inputs, -1)
    columns = torch.cat([wide[..., 2 - x : 2 - x + width] for x in range(3)], 1).reshape(3 * outputs, -1)
    return (columns @ rows.T).reshape(3, outputs, 3, inputs).permute(1, 3, 2, 0)


def through_leak(gradient: Tensor, before: Tensor, leak: float) -> Tensor:
    return gradient * (before * 1e20).clamp(leak, 1.0)


class AdaptationStep(nn.Module):
    """A `change` lists each adapted layer's weights and then its biases, as differences from the trained ones."""

    trained: Tensor
    to_matrices: Tensor
    from_matrices: Tensor
    channel_weights: Tensor

    def __init__(self, network: Live) -> None:
        super().__init__()
        self.network = network
        self.layers = adapted_layers(network)
        tensors = [tensor.detach() for layer in self.layers for tensor in layer.parameters()]
        self.sizes = [tensor.numel() for tensor in tensors]
        self.register_buffer("trained", torch.cat([tensor.flatten() for tensor in tensors]))
        self.register_buffer("channel_weights", torch.tensor([1] * 4 + [CHROMA_WEIGHT] * 2).view(1, -1, 1, 1))

        # Muon steps all layers as one stack of matrices, with the biases as a column. Place `count` stands for a zero.
        count, width = sum(self.sizes), network.first.out_channels
        stack = torch.full((len(self.layers), max(width, CELL_CHANNELS), 9 * max(width, 8) + 1), count)
        places = torch.arange(count).split(self.sizes)
        for matrix, weight, bias in zip(stack, places[::2], places[1::2], strict=True):
            own = torch.cat([bias[:, None], weight.view(len(bias), -1)], 1)
            matrix[: own.shape[0], : own.shape[1]] = own
        self.register_buffer("to_matrices", stack.int())
        self.register_buffer("from_matrices", stack.flatten().argsort()[:count].int())

    def gradient(self, change: Tensor, cells: Tensor, source: Tensor, importance: Tensor, scale: Tensor) -> Tensor:
        """Of half the squared error, with each cell weighed by its `importance`."""
        network, gain = self.network, self.network.last.gain
        parts = (self.trained + change).split(self.sizes)
        weights = [part.reshape(layer.weight.shape) for part, layer in zip(parts[::2], self.layers, strict=True)]
        ramps = network.ramps(scale)
        inputs: list[Tensor] = []

        def convolve(features: Tensor, shift: nn.Module | None = None) -> Tensor:
            place = len(inputs)
            inputs.append(features)
            bias = parts[2 * place + 1] + shift(ramps).flatten() if shift else parts[2 * place + 1]
            return functional.conv2d(features, weights[place], bias, padding=1)

        features = convolve(network.edges(cells))
        for block in network.blocks:
            features = features + convolve(functional.leaky_relu(convolve(features, block.shift), BLOCK_LEAK))
        correction = gain * convolve(functional.leaky_relu(features + network.gate(ramps), GATE_LEAK))

        gradients: list[Tensor] = []

        def step_back(gradient: Tensor) -> Tensor:
            features = inputs.pop()
            gradients[:0] = weight_gradient(features, gradient).flatten(), gradient.sum((0, 2, 3))
            return functional.conv2d(gradient, weights[len(inputs)].flip(2, 3).transpose(0, 1), padding=1)

        def step_back_through_leak(gradient: Tensor, leak: float) -> Tensor:
            activated = inputs[-1]
            return through_leak(step_back(gradient), activated, leak)

        error = (cells + correction - source) * importance * (gain * self.channel_weights)
        gradient = step_back_through_leak(error, GATE_LEAK)
        for _ in network.blocks:
            gradient = gradient + step_back(step_back_through_leak(gradient, BLOCK_LEAK))
        step_back(gradient)
        return torch.cat(gradients)

    def forward(self, change: Tensor, momentum: Tensor, *batch: Tensor) -> tuple[Tensor, Tensor]:
        """Gives Muon's step for a learning rate of 1, which is to be subtracted, and the next momentum."""
        gradient = self.gradient(change, *batch)
        momentum = MOMENTUM * momentum + (1 - MOMENTUM) * gradient
        ahead = functional.pad(MOMENTUM * momentum + (1 - MOMENTUM) * gradient, (0, 1))
        matrices = ahead.index_select(0, self.to_matrices.flatten()).reshape(self.to_matrices.shape)
        return orthogonalise(matrices).flatten().index_select(0, self.from_matrices), momentum

    def sample_inputs(self) -> dict[str, Tensor]:
        generator = torch.Generator().manual_seed(0)
        shape = 1, CELL_CHANNELS, BATCH * PATCH, PATCH
        cells = 0.4 + 0.2 * torch.rand(shape, generator=generator)
        return {
            "change": 0.01 * torch.randn(len(self.trained), generator=generator),
            "momentum": torch.zeros(len(self.trained)),
            "input": cells,
            "source": cells + 0.02 * torch.randn(shape, generator=generator),
            "importance": torch.rand(1, 1, *shape[2:], generator=generator),
            "scale": torch.ones(1, 1, 1, 1),
        }


def describe_adaptation(network: Live, up_graph: bytes) -> dict[str, object]:
    """For model.json: where in the graph's file the adapted tensors lie, so that a change can be added in place."""
    graph = onnx.load_model_from_string(up_graph).graph
    stored = {tensor.name: tensor for tensor in graph.initializer}
    # The first convolution is fixed, and those of 1 x 1 read the scale.
    _, *nodes = (node for node in graph.node if node.op_type == "Conv" and stored[node.input[1]].dims[2] == 3)
    tensors = []
    for node, layer in zip(nodes, adapted_layers(network), strict=True):
        contents = [stored[name].raw_data for name in node.input[1:]]
        if [up_graph.count(content) for content in contents] != [1, 1]:
            raise RuntimeError("a layer of this network is untrained, so its weights cannot be found in the graph")
        tensors += [{"offset": up_graph.index(own), "count": len(own) // 4, "gain": layer.gain} for own in contents]
    return {"batch": BATCH, "patch": PATCH, "leastScale": LEAST_SCALE, "tensors": tensors}
