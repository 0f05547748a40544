"""The layers of the compact sub-networks. Each exports as plain ONNX convolutions."""

import torch
from torch import Tensor, nn
from torch.nn import functional

DETAIL_GAIN = 24
OUTPUT_GAIN = 1 / 80


class Conv(nn.Conv2d):
    """Keeps the size. `gain` brings signals to order 1, and is folded into the weights on export."""

    def __init__(self, inputs: int, outputs: int, size: int, gain: float = 1, zero: bool = False) -> None:
        super().__init__(inputs, outputs, size, padding=size // 2)
        self.gain = gain
        assert self.bias is not None
        nn.init.zeros_(self.bias)
        if zero:
            nn.init.zeros_(self.weight)

    def forward(self, features: Tensor) -> Tensor:
        if self.gain == 1:
            return super().forward(features)
        assert self.bias is not None
        # A gain above 1 amplifies the input, and one below 1 damps the whole output.
        return functional.conv2d(features, self.weight * self.gain, self.bias * min(self.gain, 1), padding=self.padding)


class FrameMix(Conv):
    """A 1 x 1 convolution across the channels of all frames of a group."""

    def __init__(self, width: int, frames: int) -> None:
        super().__init__(width * frames, width * frames, 1, zero=True)
        self.frames = frames

    def forward(self, features: Tensor) -> Tensor:
        if self.frames == 1:
            return super().forward(features)
        count, channels, height, width = features.shape
        if torch.onnx.is_in_onnx_export():
            return regroup(super().forward(regroup(features, self.in_channels)), channels)
        # The same in channels-last memory, where a matrix product is fastest.
        pixels = features.permute(0, 2, 3, 1).reshape(-1, self.frames, height * width, channels).transpose(1, 2)
        mixed = functional.linear(pixels.flatten(2), self.weight.flatten(1), self.bias)
        by_frame = mixed.unflatten(2, (self.frames, channels)).transpose(1, 2)
        result: Tensor = by_frame.reshape(count, height, width, channels).permute(0, 3, 1, 2)
        return result


def regroup(features: Tensor, channels: int) -> Tensor:
    """Moves frames into channels, or back."""
    frames = features.shape[0] * features.shape[1] // channels
    shape = [frames, channels, *features.shape[2:]]
    if not torch.onnx.is_in_onnx_export():
        return features.reshape(shape)
    # ONNX reads a zero in a shape as "keep", so the graph needs no arithmetic on sizes.
    target = torch.tensor([frames, channels, 0, 0])
    regrouped: Tensor = torch.onnx.ops.symbolic("Reshape", [features, target], dtype=features.dtype, shape=shape)
    return regrouped


class Block(nn.Module):
    """Mixes the frames, then filters each with the same weights. The gate lets a filter depend on motion."""

    def __init__(self, width: int, frames: int) -> None:
        super().__init__()
        if width % 4:
            raise ValueError(f"a width of {width} is no multiple of 4, which the studio's kernels need")
        self.mix = FrameMix(width, frames)
        self.first = Conv(width, width, 3)
        self.gate = Conv(width, width, 1, gain=2, zero=True)
        self.second = Conv(width, width, 3, gain=2)

    def forward(self, features: Tensor) -> Tensor:
        mixed: Tensor = features + self.mix(features)
        gated = functional.leaky_relu(self.first(mixed), 0.2) * self.gate(mixed).sigmoid()
        filtered: Tensor = self.second(gated)
        return mixed + filtered

    def make_identity(self) -> None:
        for layer in self.mix, self.second:
            for parameter in layer.parameters():
                nn.init.zeros_(parameter)


class PictureAndEdges(nn.Module):
    """Sets the picture minus its 3 x 3 box blur, amplified, beside the picture: the hidden detail is faint."""

    channels = 6
    weight: Tensor
    bias: Tensor

    def __init__(self) -> None:
        super().__init__()
        same_colour = torch.eye(3)[..., None, None]
        centre = functional.pad(same_colour, (1, 1, 1, 1))
        self.register_buffer("weight", torch.cat([centre, 10 * (centre - same_colour / 9)]), persistent=False)
        self.register_buffer("bias", torch.tensor([-0.5] * 3 + [0.0] * 3), persistent=False)

    def forward(self, picture: Tensor) -> Tensor:
        # In bfloat16 the picture itself would lose the very levels that carry it.
        with torch.autocast(picture.device.type, enabled=False):
            return functional.conv2d(functional.pad(picture, (1, 1, 1, 1), "replicate"), self.weight, self.bias)


class SubNetwork(nn.Module):
    """Trains in bfloat16 where that is fast. The couplings around it stay in float32, and so stay invertible."""

    def __init__(self, *layers: nn.Module) -> None:
        super().__init__()
        self.layers = nn.Sequential(*layers)

    def forward(self, signal: Tensor, offset: Tensor | None = None) -> Tensor:
        """`offset` is added to the first layer's result."""
        if self.training:
            signal = signal.contiguous(memory_format=torch.channels_last)
        first, *others = self.layers
        with torch.autocast(signal.device.type, torch.bfloat16, self.training and has_fast_bfloat16(signal.device)):
            result: Tensor = first(signal)
            if offset is not None:
                result = result + offset.to(result.dtype)
            for layer in others:
                result = layer(result)
        return result.to(signal.dtype)


def has_fast_bfloat16(device: torch.device) -> bool:
    if device.type == "cuda":
        return bool(torch.cuda.is_bf16_supported(including_emulation=False))
    return bool(torch.cpu._is_avx512_bf16_supported())
