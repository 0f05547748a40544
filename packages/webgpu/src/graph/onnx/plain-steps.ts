// ONNX's operators as steps that fuse with nothing, unless a convolution takes them over.

import { MAP_OPS, type Step } from "../steps.ts";
import { AXES } from "../tensors.ts";
import { unsupported } from "../unsupported.ts";
import { dataInputsOf, isMove } from "./moves.ts";
import { NodeReader, nodeOf } from "./node-reader.ts";

const LARGEST_FLOAT = 3.4e38;

/** The first opsets in which these operators mean what they do today. */
const OPSETS: Record<string, number | undefined> = { Softmax: 13, GroupNormalization: 21 };

export function plainStep(node: NodeReader, opset: number): Step {
  const { op, inputs, outputs } = node;
  const unary = { inputs: [inputs[0]], outputs };
  if (opset < (OPSETS[op] ?? 0)) throw unsupported(`the operator ${op} of opset ${opset}`);
  if (isMove(op))
    return regroup(node) ?? { kind: "move", node, inputs: dataInputsOf(node).map((at) => inputs[at]), outputs };
  switch (op) {
    case "Relu":
      return { kind: "map", op: "LeakyRelu", numbers: [0], ...unary };
    case "LeakyRelu":
      return { kind: "map", op, numbers: [node.number("alpha", 0.01)], ...unary };
    case "Swish":
      if (node.number("alpha", 1) !== 1) node.refuse("with an alpha of 1");
      return { kind: "map", op: "Silu", numbers: [], ...unary };
    case "Clip": {
      const numbers = [...node.parameter("min", 1, [-LARGEST_FLOAT]), ...node.parameter("max", 2, [LARGEST_FLOAT])];
      return { kind: "map", op, numbers, ...unary };
    }
    case "AddScaled":
      return { kind: "map", op, numbers: [0, 0, node.number("scale", 1)], inputs, outputs };
    case "ReduceMean":
    case "ReduceSum":
      return reduce(node);
    case "Softmax":
      if (AXES.at(node.number("axis", -1)) !== "channels") node.refuse("across channels");
      return { kind: "softmax", ...unary };
    case "GroupNorm":
    case "GroupNormalization":
    case "InstanceNormalization": {
      const [gains, biases] = [1, 2].map((input) => [...node.constant(input).values]);
      const groups = node.number("num_groups", gains.length);
      const frames = node.number("frames", 0);
      return { kind: "normalise", frames, groups, epsilon: node.number("epsilon", 1e-5), gains, biases, ...unary };
    }
    case "Resize":
    case "Upsample":
      return { kind: "resize", node: op === "Resize" && opset >= 11 ? node : earlyResize(node), ...unary };
    case "rescale.Enlarge":
      return { kind: "resize", node: BILINEAR_DOUBLING, ...unary };
    case "rescale.AdaptiveMean32":
      return { kind: "pool", side: 32, ...unary };
    case "rescale.Halve":
      return { kind: "halve", ...unary };
    case "rescale.Warp":
      return { kind: "warp", inputs, outputs };
    case "rescale.Degrade3":
      return { kind: "degrade", inputs, outputs };
    case "rescale.Undegrade3":
      return { kind: "undegrade", inputs, outputs };
    case "rescale.Haar4":
      return { kind: "haar", ...unary };
    case "rescale.InverseHaar4":
      return { kind: "inverse_haar", inputs, outputs };
  }
  const mapped = MAP_OPS.find((name) => name === op);
  if (!mapped) throw unsupported(`the operator ${op}`);
  return { kind: "map", op: mapped, numbers: [], inputs, outputs };
}

const resizing = (attributes: object): NodeReader => new NodeReader(nodeOf("Resize", [], [], attributes), new Map());

const BILINEAR_DOUBLING = resizing({ mode: "linear", scales: [1, 1, 2, 2] });

/** As opsets up to 10 have it. */
function earlyResize(node: NodeReader): NodeReader {
  const scales = node.parameter("scales", 1);
  if (scales.some((scale) => scale < 1)) node.refuse("one that enlarges, in this opset");
  const mode = node.text("mode", "nearest");
  return resizing({ mode, scales, coordinate_transformation_mode: "asymmetric", nearest_mode: "floor" });
}

/** A Reshape between frames and channels, which a convolution's fusing can see through. */
function regroup(node: NodeReader): Step | undefined {
  if (node.op !== "Reshape" || !node.isKnown(1) || node.number("allowzero", 0) !== 0) return undefined;
  const [frames, channels, ...rest] = node.parameter("shape", 1);
  if (rest.join() !== "0,0" || frames < 1 || channels < 1) return undefined;
  return { kind: "regroup", inputs: [node.inputs[0]], outputs: node.outputs, frames, channels };
}

function reduce(node: NodeReader): Step {
  const named = node.parameter("axes", 1).map((axis) => AXES.at(axis));
  const axes = named.filter((axis) => axis !== undefined && axis !== "frames");
  if (axes.length === 0 || axes.length < named.length || node.number("keepdims", 1) !== 1)
    node.refuse("one that stays inside each frame and keeps its axes");
  return { kind: "reduce", inputs: [node.inputs[0]], outputs: node.outputs, axes, mean: node.op === "ReduceMean" };
}
