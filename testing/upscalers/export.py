"""Exports the families with both of PyTorch's exporters. Without arguments, it writes the tests' files beside it."""

import argparse
from pathlib import Path

import onnx
import torch
from families import FAMILIES

EXPORTERS = ["legacy", "dynamo"]


def export(family: str, exporter: str, folder: Path, usual: bool, fixed: bool, half: bool) -> None:
    build, colours, small_size, usual_size = FAMILIES[family]
    torch.manual_seed(1)
    dtype = torch.float16 if half else torch.float32
    network = build(*(usual_size if usual else small_size)).eval().to(dtype)
    example = torch.rand(1, colours, 48, 64, dtype=dtype)
    path = folder / f"{family}.{exporter}.onnx"
    if exporter == "legacy":
        axes = None if fixed else {"input": {0: "frames", 2: "height", 3: "width"}}
        torch.onnx.export(network, (example,), path, dynamo=False, input_names=["input"], dynamic_axes=axes)
        return
    shapes = None if fixed else ({2: torch.export.Dim.DYNAMIC, 3: torch.export.Dim.DYNAMIC},)
    torch.onnx.export(network, (example,), path, dynamo=True, dynamic_shapes=shapes, verbose=False)
    # Its stack traces hold this computer's paths.
    model = onnx.load(path, load_external_data=False)
    for node in model.graph.node:
        del node.metadata_props[:]
    onnx.save(model, path)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, default=Path(__file__).parent)
    parser.add_argument("--families", nargs="+", choices=FAMILIES, default=FAMILIES)
    parser.add_argument("--exporters", nargs="+", choices=EXPORTERS, default=EXPORTERS)
    parser.add_argument("--usual", action="store_true", help="at the width and depth that are usually trained")
    parser.add_argument("--fixed", action="store_true", help="for frames of 64 by 48 only")
    parser.add_argument("--half", action="store_true", help="in fp16")
    options = parser.parse_args()
    options.out.mkdir(parents=True, exist_ok=True)
    for family in options.families:
        for exporter in options.exporters:
            export(family, exporter, options.out, options.usual, options.fixed, options.half)
