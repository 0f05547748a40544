// ONNX's operators as steps that fuse with nothing. Every tensor has four axes, before and after each.

import type { NodeReader } from "./node-reader.ts";
import { MAP_OPS, type PlainStep } from "./steps.ts";
import { AXES, type Axis, range } from "./tensors.ts";
import { unsupported } from "./unsupported.ts";

/** The starts, ends and axes of a Slice that takes the first pixel of the first frame. */
const FIRST_PIXEL = "0,0,0 1,1,1 0,2,3";
const LARGEST_FLOAT = 3.4e38;

const fromEitherEnd = (place: number, length: number): number => (place < 0 ? place + length : place);

function refuse(node: NodeReader, unless: string): never {
  throw unsupported(`a ${node.op} other than ${unless}`);
}

function axisOf(node: NodeReader, axes: number[]): Axis {
  const axis = AXES.at(axes[0]);
  return axes.length === 1 && (axis === "frames" || axis === "channels") ? axis : refuse(node, "of frames or channels");
}

export function plainSteps(node: NodeReader): PlainStep[] {
  const { op, inputs, outputs } = node;
  const unary = { inputs: [inputs[0]], outputs };
  switch (op) {
    case "Relu":
      return [{ kind: "map", op: "LeakyRelu", numbers: [0], ...unary }];
    case "LeakyRelu":
      return [{ kind: "map", op, numbers: [node.number("alpha", 0.01)], ...unary }];
    case "PRelu":
      if (node.values(1).length !== 1) refuse(node, "with one slope");
      return [{ kind: "map", op: "LeakyRelu", numbers: node.values(1), ...unary }];
    case "Clip": {
      const numbers = [...node.values(1, [-LARGEST_FLOAT]), ...node.values(2, [LARGEST_FLOAT])];
      return [{ kind: "map", op, numbers, ...unary }];
    }
    case "Concat":
      return [{ kind: "concat", axis: axisOf(node, node.numbers("axis", 0)), inputs, outputs }];
    case "Split":
      return split(node);
    case "Slice":
      return [slice(node)];
    case "Gather":
      return [gather(node)];
    case "Reshape":
      return [regroup(node)];
    case "ReduceMean":
    case "ReduceSum":
      return [reduce(node)];
    case "Softmax":
      if (AXES.at(node.number("axis", -1)) !== "channels") refuse(node, "across channels");
      return [{ kind: "softmax", ...unary }];
    case "SpaceToDepth":
    case "DepthToSpace": {
      const side = node.number("blocksize", 0);
      if (side < 1 || node.text("mode", "DCR") !== "DCR") refuse(node, "in DCR order");
      return [{ kind: op === "SpaceToDepth" ? "fold" : "unfold", side, ...unary }];
    }
    case "rescale.AdaptiveMean32":
      return [{ kind: "pool", side: 32, ...unary }];
    case "rescale.Halve":
      return [{ kind: "halve", ...unary }];
    case "rescale.Enlarge":
      return [{ kind: "enlarge", ...unary }];
    case "rescale.Warp":
      return [{ kind: "warp", inputs, outputs }];
    case "rescale.Degrade3":
      return [{ kind: "degrade", inputs, outputs }];
    case "rescale.Undegrade3":
      return [{ kind: "undegrade", inputs, outputs }];
    case "rescale.Haar4":
      return [{ kind: "haar", ...unary }];
    case "rescale.InverseHaar4":
      return [{ kind: "inverse_haar", inputs, outputs }];
  }
  const mapped = MAP_OPS.find((name) => name === op);
  if (!mapped) throw unsupported(`the operator ${op}`);
  return [{ kind: "map", op: mapped, numbers: [], inputs, outputs }];
}

function split(node: NodeReader): PlainStep[] {
  const axis = axisOf(node, node.numbers("axis", 0));
  const given = node.values(1, []);
  return node.outputs.map((output, part) => ({
    kind: "pick",
    inputs: [node.inputs[0]],
    outputs: [output],
    axis,
    places(length) {
      const sizes = node.outputs.map((_, index) => given[index] ?? Math.ceil(length / node.outputs.length));
      const start = sizes.slice(0, part).reduce((sum, size) => sum + size, 0);
      return range(start, Math.min(length, start + sizes[part]));
    },
  }));
}

function slice(node: NodeReader): PlainStep {
  const bounds = [1, 2, 3].map((input) => node.values(input, [])).join(" ");
  if (bounds === FIRST_PIXEL && !node.inputs[4])
    return { kind: "corner", inputs: [node.inputs[0]], outputs: node.outputs };
  const [start] = node.values(1);
  const [end] = node.values(2);
  const [step] = node.values(4, [1]);
  if (!(step >= 1)) refuse(node, "forwards");
  const inside = (place: number, length: number): number => Math.min(Math.max(fromEitherEnd(place, length), 0), length);
  return {
    kind: "pick",
    inputs: [node.inputs[0]],
    outputs: node.outputs,
    axis: axisOf(node, node.values(3, range(0, node.values(1).length))),
    places: (length) => range(inside(start, length), inside(end, length), step),
  };
}

function gather(node: NodeReader): PlainStep {
  if (node.constant(1).dims.length !== 1) refuse(node, "by a list");
  const places = node.values(1);
  return {
    kind: "pick",
    inputs: [node.inputs[0]],
    outputs: node.outputs,
    axis: axisOf(node, node.numbers("axis", 0)),
    places: (length) => places.map((place) => fromEitherEnd(place, length)),
  };
}

function regroup(node: NodeReader): PlainStep {
  const [frames, channels, ...rest] = node.values(1);
  if (rest.join() !== "0,0" || frames < 1 || channels < 1 || node.number("allowzero", 0) !== 0) {
    refuse(node, "between frames and channels");
  }
  return { kind: "regroup", inputs: [node.inputs[0]], outputs: node.outputs, frames, channels };
}

function reduce(node: NodeReader): PlainStep {
  const named = node.values(1, []).map((axis) => AXES.at(axis));
  const axes = named.filter((axis) => axis !== undefined && axis !== "frames");
  if (axes.length === 0 || axes.length < named.length || node.number("keepdims", 1) !== 1) {
    refuse(node, "one that stays inside each frame and keeps its axes");
  }
  return { kind: "reduce", inputs: [node.inputs[0]], outputs: node.outputs, axes, mean: node.op === "ReduceMean" };
}
