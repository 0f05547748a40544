"""One step of adapting `live` to a clip, written with forward operators alone, so that any ONNX runtime can train."""

from abc import ABC, abstractmethod
from itertools import accumulate, pairwise

import torch
from torch import Tensor, nn
from torch.nn import functional

from .muon import MOMENTUM, orthogonalise
from .networks.layers import Conv
from .networks.live import LEAK, Corrector
from .networks.live_2 import KNEE, Live2
from .networks.rescaler import CELL_CHANNELS

BATCH = 6
PATCH = 40
"""In cells, with the margin. A batch is one tall picture, since runtimes convolve that faster than several."""
CHROMA_WEIGHT = 0.5
LIGHT_WEIGHT = 0.3
"""Of the light exit's error, beside the full one's."""


def weight_gradient(features: Tensor, gradient: Tensor) -> Tensor:
    """As one matrix product: the features shifted by each row, against the gradient shifted by each column."""
    (_, inputs, height, width), outputs = features.shape, gradient.shape[1]
    tall, wide = functional.pad(features, (0, 0, 1, 1)), functional.pad(gradient, (1, 1, 0, 0))
    rows = torch.cat([tall[:, :, y : y + height] for y in range(3)], 1).reshape(3 * inputs, -1)
    columns = torch.cat([wide[..., 2 - x : 2 - x + width] for x in range(3)], 1).reshape(3 * outputs, -1)
    return (columns @ rows.T).reshape(3, outputs, 3, inputs).permute(1, 3, 2, 0)


def slope_at(output: Tensor, leak: float) -> Tensor:
    """Of a leaky ReLU that gave this."""
    return (output * 1e20).clamp(leak, 1.0) if leak < 1 else (output * -1e20).clamp(1.0, leak)


class Tape:
    """Runs the layers in order, and then carries a gradient back through them."""

    def __init__(self, weights: Tensor, layers: list[Conv]) -> None:
        sizes = [tensor.numel() for layer in layers for tensor in layer.parameters()]
        # A WebGPU shader may have only eight buffers, so no operator splits into all the parts or joins them all.
        parts = [weights[start:end] for start, end in pairwise(accumulate(sizes, initial=0))]
        self.gains = [layer.gain for layer in layers]
        self.filters = [
            self._gained(part.reshape(layer.weight.shape), layer.gain)
            for part, layer in zip(parts[::2], layers, strict=True)
        ]
        self.biases = list(map(self._gained, parts[1::2], self.gains))
        self.inputs: list[Tensor] = []
        self.gradient = weights[:0]

    @staticmethod
    def _gained(tensor: Tensor, gain: float) -> Tensor:
        return tensor if gain == 1 else gain * tensor

    def convolve(self, features: Tensor) -> Tensor:
        place = len(self.inputs)
        self.inputs.append(features)
        return functional.conv2d(features, self.filters[place], self.biases[place], padding=1)

    def convolve_leaky(self, features: Tensor) -> Tensor:
        return self.convolve(functional.leaky_relu(features, LEAK))

    def blocks(self, features: Tensor, count: int) -> Tensor:
        for _ in range(count):
            features = features + self.convolve_leaky(self.convolve(features))
        return features

    def back(self, gradient: Tensor) -> Tensor:
        """From the gradient of the last layer's output to that of its input."""
        own = torch.cat([weight_gradient(self.inputs.pop(), gradient).flatten(), gradient.sum((0, 2, 3))])
        place = len(self.inputs)
        own = self._gained(own, self.gains[place])
        self.gradient = torch.cat([own, self.gradient]) if len(self.gradient) else own
        return functional.conv2d(gradient, self.filters[place].flip(2, 3).transpose(0, 1), padding=1)

    def back_leaky(self, gradient: Tensor) -> Tensor:
        return slope_at(self.inputs[-1], LEAK) * self.back(gradient)

    def back_blocks(self, gradient: Tensor, count: int) -> Tensor:
        for _ in range(count):
            gradient = gradient + self.back(self.back_leaky(gradient))
        return gradient


class AdaptationStep(nn.Module, ABC):
    """`weights` lists each layer's weights and then its biases, before the layer's gain. It holds none of its own."""

    to_matrices: Tensor
    from_matrices: Tensor
    channel_weights: Tensor

    def __init__(self, layers: list[Conv]) -> None:
        super().__init__()
        self.layers = layers
        self.sizes = [tensor.numel() for layer in layers for tensor in layer.parameters()]
        self.register_buffer("channel_weights", torch.tensor([1] * 4 + [CHROMA_WEIGHT] * 2).view(1, -1, 1, 1))

        # Muon steps all layers as one stack of matrices, with the biases as a column. Place `count` stands for a zero.
        count = sum(self.sizes)
        rows, inputs = (max(layer.weight.shape[axis] for layer in layers) for axis in (0, 1))
        stack = torch.full((len(layers), rows, 9 * inputs + 1), count)
        places = torch.arange(count).split(self.sizes)
        for matrix, weight, bias in zip(stack, places[::2], places[1::2], strict=True):
            own = torch.cat([bias[:, None], weight.view(len(bias), -1)], 1)
            matrix[: own.shape[0], : own.shape[1]] = own
        self.register_buffer("to_matrices", stack.int())
        self.register_buffer("from_matrices", stack.flatten().argsort()[:count].int())

    @abstractmethod
    def gradient(self, weights: Tensor, cells: Tensor, source: Tensor, importance: Tensor) -> Tensor:
        """Of half the squared error, with each cell weighed by its `importance`."""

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


class LiveStep(AdaptationStep):
    def __init__(self, network: Corrector) -> None:
        super().__init__(network.layers)
        self.edges = network.edges
        self.depth = len(network.blocks)

    def gradient(self, weights: Tensor, cells: Tensor, source: Tensor, importance: Tensor) -> Tensor:
        tape = Tape(weights, self.layers)
        corrected = cells + tape.convolve_leaky(tape.blocks(tape.convolve(self.edges(cells)), self.depth))
        error = (corrected - source) * importance * self.channel_weights
        tape.back(tape.back_blocks(tape.back_leaky(error), self.depth))
        return tape.gradient


class Live2Step(AdaptationStep):
    """Both exits learn together."""

    def __init__(self, network: Live2) -> None:
        super().__init__(network.layers)
        self.bands = network.bands
        self.depths = [len(section.blocks) for section in network.sections]

    def gradient(self, weights: Tensor, cells: Tensor, source: Tensor, importance: Tensor) -> Tensor:
        tape, bands = Tape(weights, self.layers), self.bands(cells)
        light_depth, full_depth = self.depths

        def bank() -> tuple[Tensor, Tensor]:
            """Its output, and the slope of its squashing."""
            below = functional.leaky_relu(tape.convolve(bands), KNEE)
            above = functional.leaky_relu(below + (-2 * KNEE), 1 / KNEE)
            return above + 1, slope_at(below, KNEE) * slope_at(above, 1 / KNEE)

        light, light_slope = bank()
        light = tape.blocks(light, light_depth)
        light_error = cells - source + tape.convolve_leaky(light)
        full, full_slope = bank()
        full_error = light_error + tape.convolve_leaky(tape.blocks(full + tape.convolve(light), full_depth))

        counted = importance * self.channel_weights
        gradient = tape.back_blocks(tape.back_leaky(counted * full_error), full_depth)
        carried = tape.back(gradient)
        tape.back(gradient * full_slope)
        gradient = carried + tape.back_leaky(counted * (full_error + LIGHT_WEIGHT * light_error))
        tape.back(tape.back_blocks(gradient, light_depth) * light_slope)
        return tape.gradient
