"""A model package in native onnxruntime, which shares no code with the studio's backends."""

import json
from pathlib import Path

import onnxruntime
import torch
from torch import Tensor
from torch.nn import functional

from ..errors import InputError
from ..networks.rescaler import Direction
from ..pictures import to_8_bits


def window(frames: Tensor, start: int, count: int, stride: int) -> Tensor:
    """Past the ends, the first frame and the last kept one repeat."""
    numbers = torch.arange(start, start + count).clamp(min=0)
    return frames[numbers.where(numbers < len(frames), (len(frames) - 1) // stride * stride)]


class Package:
    def __init__(self, folder: Path) -> None:
        try:
            self.manifest = json.loads((folder / "model.json").read_text())
        except (OSError, ValueError) as error:
            raise InputError(f"{folder} is no folder with a readable model.json") from error
        self.scale: int = self.manifest["spatialFactor"]
        self.stride: int = self.manifest["temporalFactor"]
        self.lossless: bool = self.manifest["trainedFor"] == "lossless"
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = torch.get_num_threads()
        self.sessions = {
            direction: onnxruntime.InferenceSession(folder / graph["file"], options)
            for direction, graph in self.manifest["graphs"].items()
        }

    def run(self, direction: Direction, frames: Tensor, qp: int = 0, blur: float = 0, rounded: bool = True) -> Tensor:
        """Gives whole groups: the last is filled by repeating the last frame."""
        stride = self.stride if direction == "down" else 1
        group = self.manifest["framesPerGroup"] * stride // self.stride
        context = self.manifest.get("contextFrames", 0) if direction == "up" else 0
        session, count = self.sessions[direction], group + 2 * context + (self.stride > 1)
        # As the studio does it, sides are padded to whole cells.
        cell, (height, width) = self.manifest.get("cell", 1) if direction == "up" else 1, frames.shape[2:]
        frames = functional.pad(frames, (0, -width % cell, 0, -height % cell), "replicate")
        size = [side // self.scale if direction == "down" else side for side in frames.shape[2:]]
        others = [torch.full((count, 1, *size), float(qp))] if self.manifest.get("qpRange") else []
        if self.manifest.get("blurRange"):
            others.append(torch.full((count, 1, *size), blur))
        if direction == "up" and (channels := self.manifest.get("noiseChannels")):
            others.append(torch.zeros(count, channels, *size))

        def run_group(start: int) -> Tensor:
            inputs = zip(session.get_inputs(), (window(frames, start - context, count, stride), *others), strict=True)
            (output,) = session.run(None, {port.name: tensor.contiguous().numpy() for port, tensor in inputs})
            made = torch.from_numpy(output)[..., : height * self.scale, : width * self.scale]
            return to_8_bits(made) if rounded else made

        return torch.cat([run_group(start) for start in range(0, len(frames), group)])
