"""One step of adapting `live` to a clip, written with forward operators alone, so that any ONNX runtime can train."""

from itertools import accumulate, pairwise

import torch
from torch import Tensor, nn
from torch.nn import functional

from .muon import MOMENTUM, orthogonalise
from .networks.live import LEAK, Corrector
from .networks.rescaler import CELL_CHANNELS

BATCH = 6
PATCH = 40
"""In cells, with the margin. A batch is one tall picture, since runtimes convolve that faster than several."""
CHROMA_WEIGHT = 0.5


def weight_gradient(features: Tensor, gradient: Tensor) -> Tensor:
    """As one matrix product: the features shifted by each row, against the gradient shifted by each column."""
    (_, inputs, height, width), outputs = features.shape, gradient.shape[1]
    tall, wide = functional.pad(features, (0, 0, 1, 1)), functional.pad(gradient, (1, 1, 0, 0))
    rows = torch.cat([tall[:, :, y : y + height] for y in range(3)], 1).reshape(3 * inputs, -1)
    columns = torch.cat([wide[..., 2 - x : 2 - x + width] for x in range(3)], 1).reshape(3 * outputs, -1)
    return (columns @ rows.T).reshape(3, outputs, 3, inputs).permute(1, 3, 2, 0)


class AdaptationStep(nn.Module):
    """`weights` lists each layer's weights and then its biases, before the layer's gain. It holds none of its own."""

    to_matrices: Tensor
    from_matrices: Tensor
    channel_weights: Tensor

    def __init__(self, network: Corrector) -> None:
        super().__init__()
        self.edges = network.edges
        self.gain = network.last.gain
        self.shapes = [layer.weight.shape for layer in network.layers]
        self.sizes = [tensor.numel() for layer in network.layers for tensor in layer.parameters()]
        self.register_buffer("channel_weights", torch.tensor([1] * 4 + [CHROMA_WEIGHT] * 2).view(1, -1, 1, 1))

        # Muon steps all layers as one stack of matrices, with the biases as a column. Place `count` stands for a zero.
        count, width = sum(self.sizes), network.first.out_channels
        stack = torch.full((len(self.shapes), max(width, CELL_CHANNELS), 9 * max(width, 8) + 1), count)
        places = torch.arange(count).split(self.sizes)
        for matrix, weight, bias in zip(stack, places[::2], places[1::2], strict=True):
            own = torch.cat([bias[:, None], weight.view(len(bias), -1)], 1)
            matrix[: own.shape[0], : own.shape[1]] = own
        self.register_buffer("to_matrices", stack.int())
        self.register_buffer("from_matrices", stack.flatten().argsort()[:count].int())

    def gradient(self, weights: Tensor, cells: Tensor, source: Tensor, importance: Tensor) -> Tensor:
        """Of half the squared error, with each cell weighed by its `importance`."""
        # A WebGPU shader may have only eight buffers, so no operator splits into all the parts or joins them all.
        parts = [weights[start:end] for start, end in pairwise(accumulate(self.sizes, initial=0))]
        filters = [part.reshape(shape) for part, shape in zip(parts[::2], self.shapes, strict=True)]
        blocks = range(len(filters) // 2 - 1)
        inputs: list[Tensor] = []

        def convolve(features: Tensor) -> Tensor:
            place = len(inputs)
            inputs.append(features)
            return functional.conv2d(features, filters[place], parts[2 * place + 1], padding=1)

        features = convolve(self.edges(cells))
        for _ in blocks:
            features = features + convolve(functional.leaky_relu(convolve(features), LEAK))
        correction = self.gain * convolve(functional.leaky_relu(features, LEAK))

        gradients: list[Tensor] = []

        def step_back(gradient: Tensor) -> Tensor:
            gradients.insert(0, torch.cat([weight_gradient(inputs.pop(), gradient).flatten(), gradient.sum((0, 2, 3))]))
            return functional.conv2d(gradient, filters[len(inputs)].flip(2, 3).transpose(0, 1), padding=1)

        def step_back_through_leak(gradient: Tensor) -> Tensor:
            slope = (inputs[-1] * 1e20).clamp(LEAK, 1.0)
            return step_back(gradient) * slope

        gradient = step_back_through_leak(
            (cells + correction - source) * importance * (self.gain * self.channel_weights)
        )
        for _ in blocks:
            gradient = gradient + step_back(step_back_through_leak(gradient))
        step_back(gradient)
        return torch.cat(gradients)

    def forward(self, weights: Tensor, momentum: Tensor, *batch: Tensor) -> tuple[Tensor, Tensor]:
        """Gives Muon's step for a learning rate of 1, which is to be subtracted, and the next momentum."""
        gradient = self.gradient(weights, *batch)
        momentum = MOMENTUM * momentum + (1 - MOMENTUM) * gradient
        ahead = functional.pad(MOMENTUM * momentum + (1 - MOMENTUM) * gradient, (0, 1))
        matrices = ahead.index_select(0, self.to_matrices.flatten()).reshape(self.to_matrices.shape)
        return orthogonalise(matrices).flatten().index_select(0, self.from_matrices), momentum

    def sample_inputs(self) -> dict[str, Tensor]:
        generator = torch.Generator().manual_seed(0)
        shape = 1, CELL_CHANNELS, BATCH * PATCH, PATCH
        cells = 0.4 + 0.2 * torch.rand(shape, generator=generator)
        return {
            "weights": 0.05 * torch.randn(sum(self.sizes), generator=generator),
            "momentum": torch.zeros(sum(self.sizes)),
            "input": cells,
            "source": cells + 0.02 * torch.randn(shape, generator=generator),
            "importance": torch.rand(1, 1, *shape[2:], generator=generator),
        }
