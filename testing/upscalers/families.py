"""Six families of upscalers, from their papers, in the PyTorch idioms that their users export.

Their weights are seeded and not trained. Each passes the picture through and adds what its layers make of it.
"""

from collections.abc import Callable

import torch
from torch import Tensor, nn
from torch.nn import functional


def conv(inputs: int, outputs: int, side: int = 3, gain: float = 1.0) -> nn.Conv2d:
    layer = nn.Conv2d(inputs, outputs, side, padding=side // 2)
    nn.init.normal_(layer.weight, std=gain / (inputs * side * side) ** 0.5)
    nn.init.normal_(layer.bias, std=0.05 * gain)
    return layer


def carrying(inputs: int, outputs: int, side: int = 3, colours: int = 3, copies: int = 1, step: int = 1) -> nn.Conv2d:
    """Its first outputs repeat every `step`th of its first inputs `copies` times, with a little of the others."""
    layer = conv(inputs, outputs, side)
    with torch.no_grad():
        layer.weight[: colours * copies] *= 0.03
        layer.bias[: colours * copies] *= 0.1
        for output in range(colours * copies):
            layer.weight[output, output // copies * step, side // 2, side // 2] += 1
    return layer


def prelu(channels: int) -> nn.PReLU:
    layer = nn.PReLU(channels)
    nn.init.uniform_(layer.weight, -0.2, 0.6)
    return layer


class Compact(nn.Module):
    """SRVGGNetCompact of Real-ESRGAN (Wang et al., 2021)."""

    def __init__(self, width: int, depth: int, scale: int = 2) -> None:
        super().__init__()
        self.scale = scale
        layers: list[nn.Module] = [conv(3, width), prelu(width)]
        for _ in range(depth):
            layers += [conv(width, width, gain=1.3), prelu(width)]
        self.body = nn.Sequential(*layers, conv(width, 3 * scale**2, gain=0.1), nn.PixelShuffle(scale))

    def forward(self, small: Tensor) -> Tensor:
        return self.body(small) + functional.interpolate(small, scale_factor=self.scale, mode="nearest")


class SpanBlock(nn.Module):
    def __init__(self, width: int) -> None:
        super().__init__()
        self.convs = nn.ModuleList(conv(width, width, gain=2) for _ in range(3))

    def forward(self, features: Tensor) -> tuple[Tensor, Tensor]:
        first = functional.silu(self.convs[0](features))
        last = self.convs[2](functional.silu(self.convs[1](first)))
        return (last + features) * (torch.sigmoid(last) - 0.5), first


class Span(nn.Module):
    """Swift Parameter-free Attention Network (Wan et al., 2023), with its branches merged as for inference."""

    def __init__(self, width: int, depth: int, scale: int = 2) -> None:
        super().__init__()
        self.register_buffer("mean", torch.tensor([0.4488, 0.4371, 0.404]).view(1, 3, 1, 1))
        self.head = carrying(3, width)
        self.blocks = nn.ModuleList(SpanBlock(width) for _ in range(depth))
        self.tail = conv(width, width)
        self.join = carrying(4 * width, width, 1)
        self.enlarge = nn.Sequential(carrying(width, 3 * scale**2, copies=scale**2), nn.PixelShuffle(scale))

    def forward(self, small: Tensor) -> Tensor:
        head = self.head((small - self.mean) * 2)
        first, inner = self.blocks[0](head)
        features = first
        for block in self.blocks[1:]:
            features, inner = block(features)
        return self.enlarge(self.join(torch.cat([head, self.tail(features), first, inner], 1))) / 2 + self.mean


class DenseBlock(nn.Module):
    def __init__(self, width: int) -> None:
        super().__init__()
        growth = width // 2
        self.convs = nn.ModuleList(conv(width + layer * growth, growth) for layer in range(4))
        self.last = conv(width + 4 * growth, width)

    def forward(self, features: Tensor) -> Tensor:
        seen = [features]
        for layer in self.convs:
            seen.append(functional.leaky_relu(layer(torch.cat(seen, 1)), 0.2))
        return self.last(torch.cat(seen, 1)) * 0.2 + features


class Esrgan(nn.Module):
    """RRDBNet (Wang et al., 2018) at twice the size, for which Real-ESRGAN first unshuffles the pixels."""

    def __init__(self, width: int, depth: int) -> None:
        super().__init__()
        self.head = carrying(12, width, step=4)
        self.blocks = nn.ModuleList(nn.Sequential(*(DenseBlock(width) for _ in range(3))) for _ in range(depth))
        self.trunk = conv(width, width, gain=0.05 / 1.2**depth)
        self.enlargers = nn.ModuleList(carrying(width, width) for _ in range(2))
        self.tail = nn.Sequential(carrying(width, width), nn.LeakyReLU(0.2), carrying(width, 3))

    def forward(self, small: Tensor) -> Tensor:
        frames, colours, height, width = small.shape
        cells = small.view(frames, colours, height // 2, 2, width // 2, 2).permute(0, 1, 3, 5, 2, 4)
        head = features = self.head(cells.reshape(frames, 4 * colours, height // 2, width // 2))
        for block in self.blocks:
            features = block(features) * 0.2 + features
        features = head + self.trunk(features)
        for layer in self.enlargers:
            features = functional.leaky_relu(layer(functional.interpolate(features, scale_factor=2)), 0.2)
        return self.tail(features)


class PlksrBlock(nn.Module):
    def __init__(self, width: int, in_place: bool) -> None:
        super().__init__()
        self.part = width // 4
        self.in_place = in_place
        self.mixer = nn.Sequential(conv(width, 2 * width), nn.Mish(), conv(2 * width, width))
        self.large = conv(self.part, self.part, 17)
        self.gate = conv(width, width)
        self.refine = conv(width, width, 1)
        self.norm = nn.GroupNorm(4, width)
        nn.init.uniform_(self.norm.weight, 0.1, 0.3)
        nn.init.normal_(self.norm.bias, std=0.05)

    def forward(self, features: Tensor) -> Tensor:
        mixed = self.mixer(features)
        if self.in_place:
            mixed[:, : self.part] = self.large(mixed[:, : self.part])
        else:
            some, rest = mixed.split([self.part, 3 * self.part], 1)
            mixed = torch.cat([self.large(some), rest], 1)
        return self.norm(self.refine(mixed * torch.sigmoid(self.gate(mixed)))) + features


class RealPlksr(nn.Module):
    """Partial Large Kernel CNN (Lee et al., 2024), with RealPLKSR's Mish and group norm.

    Its blocks take turns at the two ways in which the partial convolution is written.
    """

    def __init__(self, width: int, depth: int, scale: int = 2) -> None:
        super().__init__()
        self.scale = scale
        blocks = (PlksrBlock(width, in_place=block % 2 == 0) for block in range(depth))
        self.body = nn.Sequential(conv(3, width), *blocks, conv(width, 3 * scale**2, gain=0.04))

    def forward(self, small: Tensor) -> Tensor:
        copies = torch.repeat_interleave(small, self.scale**2, dim=1)
        return functional.pixel_shuffle(self.body(small) + copies, self.scale)


def espcn(width: int, _depth: int, scale: int = 3) -> nn.Module:
    """Shi et al., 2016. It takes luma alone."""
    return nn.Sequential(
        carrying(1, width, 5, colours=1),
        nn.Tanh(),
        carrying(width, width // 2, colours=1),
        nn.Tanh(),
        carrying(width // 2, scale**2, colours=1, copies=scale**2),
        nn.PixelShuffle(scale),
    )


def fsrcnn(width: int, depth: int, scale: int = 3) -> nn.Module:
    """Dong et al., 2016. It takes luma alone."""
    narrow = min(12, width // 2)
    shapes = [(1, width, 5), (width, narrow, 1), *[(narrow, narrow, 3)] * depth, (narrow, width, 1)]
    layers = [layer for shape in shapes for layer in (carrying(*shape, colours=1), prelu(shape[1]))]
    enlarge = nn.ConvTranspose2d(width, 1, 9, scale, padding=4, output_padding=scale - 1)
    nn.init.normal_(enlarge.weight, std=0.01 / width**0.5)
    nn.init.zeros_(enlarge.bias)
    with torch.no_grad():
        enlarge.weight[0, 0, 4 : 4 + scale, 4 : 4 + scale] += 1
    return nn.Sequential(*layers, enlarge)


Size = tuple[int, int]

# How each is built, its colours, and its width and depth: as the tests have it, and as it is usually trained.
FAMILIES: dict[str, tuple[Callable[[int, int], nn.Module], int, Size, Size]] = {
    "compact": (Compact, 3, (10, 2), (64, 16)),
    "span": (Span, 3, (8, 2), (48, 6)),
    "esrgan": (Esrgan, 3, (8, 1), (64, 23)),
    "realplksr": (RealPlksr, 3, (8, 2), (64, 28)),
    "espcn": (espcn, 1, (12, 0), (64, 0)),
    "fsrcnn": (fsrcnn, 1, (10, 1), (56, 4)),
}
