// What exporters spell out in several nodes, and what has a simpler equal. The nodes that it replaces stay where others
// read them.

import type { Node } from "@rescale/core/model";
import { product } from "@rescale/core/support";
import { range } from "../tensors.ts";
import type { Known } from "./arrays.ts";
import { asSubPixelConv, windowsOf } from "./convolutions.ts";
import { type NodeReader, nodeOf } from "./node-reader.ts";

export interface Surroundings {
  producers: Map<string, NodeReader>;
  constants: Map<string, Known>;
}

/** A list is an operator and its inputs. A name is any tensor, the same wherever it recurs. A number is that constant. */
type Pattern = string | number | Pattern[];
type Names = Record<string, string>;

/** Gives the tensors by the pattern's names. Each operator's output goes by the operator's name. */
function* matches(pattern: Pattern, name: string, around: Surroundings, found: Names = {}): Generator<Names> {
  if (typeof pattern === "number") {
    if (scalarOf(name, around) === pattern) yield found;
  } else if (typeof pattern === "string") {
    if ((found[pattern] ?? name) === name) yield { ...found, [pattern]: name };
  } else {
    const node = around.producers.get(name);
    if (node) yield* matchesNode(pattern, node, around, found);
  }
}

function matchesNode([op, ...parts]: Pattern[], node: NodeReader, around: Surroundings, found: Names = {}): Names[] {
  if (node.op !== op || node.inputs.length < parts.length) return [];
  const orders = op === "Add" || op === "Mul" ? [node.inputs, node.inputs.toReversed()] : [node.inputs];
  return orders.flatMap((inputs) =>
    parts.reduce<Names[]>(
      (all, part, at) => all.flatMap((names) => [...matches(part, inputs[at], around, names)]),
      [{ ...found, [node.op]: node.outputs[0] }],
    ),
  );
}

function scalarOf(name: string, { constants }: Surroundings): number | undefined {
  const { dims, values } = constants.get(name) ?? {};
  return dims && dims.length <= 4 && values?.length === 1 ? values[0] : undefined;
}

const isPerChannel = (known?: Known): boolean => known?.dims.at(-3) === product(known?.dims ?? []);

/** PyTorch's, before opset 21: each group is laid out as one channel, normalised, and put back. */
function groupNorm(names: Names, { outputs }: NodeReader, { constants, producers }: Surroundings): Node[] | undefined {
  const [grouping, ones, zeros] = [names.grouping, names.ones, names.zeros].map((name) => constants.get(name)?.values);
  const isPlain = ones?.every((value) => value === 1) && zeros?.every((value) => value === 0);
  const affine = [names.gains, names.biases];
  if (grouping?.length !== 3 || grouping[1] !== ones?.length || !isPlain) return undefined;
  if (!affine.every((name) => isPerChannel(constants.get(name)))) return undefined;
  const epsilon = producers.get(names.InstanceNormalization)?.numbers("epsilon", [1e-5]);
  const attributes = { num_groups: [grouping[1]], frames: [grouping[0]], epsilon };
  const normalised = `${outputs[0]} normalised`;
  return [
    nodeOf("GroupNorm", [names.x, ...affine], [normalised], attributes),
    nodeOf("Reshape", [normalised, names.shape], outputs),
  ];
}

/** The convolution's kernel pads with zeros, or repeats the edges, as it reads. */
function paddedConv(names: Names, conv: NodeReader, { producers }: Surroundings): Node[] | undefined {
  const pad = producers.get(names.Pad) as NodeReader;
  if (pad.inputs[3] || !range(1, pad.inputs.length).every((at) => !pad.inputs[at] || pad.isKnown(at))) return undefined;
  const [frames, channels, top, left, moreFrames, moreChannels, bottom, right] = pad.parameter("pads", 1);
  const own = windowsOf(conv);
  const ownPads = [own.down.before, own.across.before, own.down.after, own.across.after];
  const mode = pad.text("mode", "constant");
  const fits = mode === "edge" ? !ownPads.some(Boolean) : mode === "constant" && !pad.parameter("value", 2)[0];
  const added = [top, left, bottom, right];
  if (!fits || frames || channels || moreFrames || moreChannels || !added.every((amount) => amount >= 0))
    return undefined;
  const pads = added.map((amount, at) => amount + ownPads[at]);
  const attributes = { ...Object.fromEntries(conv.node.attributes), auto_pad: "NOTSET", pads, mode };
  return [nodeOf("Conv", conv.inputs.with(0, names.x), conv.outputs, attributes)];
}

function scaledSum(names: Names, { outputs }: NodeReader, around: Surroundings): Node[] | undefined {
  const scale = scalarOf(names.scale, around);
  if (scale === undefined) return undefined;
  return [nodeOf("AddScaled", [names.other, names.x], outputs, { scale: [scale] })];
}

type Rewrite = (names: Names, node: NodeReader, around: Surroundings) => Node[] | undefined;

const oneNode =
  (op: string, ...inputs: string[]): Rewrite =>
  (names, { outputs }) => {
    const tensors = inputs.map((name) => names[name]);
    return [nodeOf(op, tensors, outputs)];
  };

const NORMALISED: Pattern = ["InstanceNormalization", ["Reshape", "x", "grouping"], "ones", "zeros"];

const IDIOMS: [Pattern[], Rewrite][] = [
  [["Mul", "x", ["Sigmoid", "x"]], oneNode("Silu", "x")],
  [["Mul", "x", ["Tanh", ["Softplus", "x"]]], oneNode("Mish", "x")],
  [["Mul", ["Add", "x", "other"], ["Sub", ["Sigmoid", "x"], 0.5]], oneNode("Attend", "other", "x")],
  [["Add", ["Mul", ["Reshape", NORMALISED, "shape"], "gains"], "biases"], groupNorm],
  [["Add", "other", ["Mul", "x", "scale"]], scaledSum],
  [["Conv", ["Pad", "x"]], paddedConv],
  [["ConvTranspose"], (_, node, { constants }) => asSubPixelConv(node, constants)],
];

/** The nodes that take this one's place, if any do. */
export function rewrite(node: NodeReader, around: Surroundings): Node[] | undefined {
  for (const [pattern, replace] of IDIOMS) {
    for (const names of matchesNode(pattern, node, around)) {
      const nodes = replace(names, node, around);
      if (nodes) return nodes;
    }
  }
  return undefined;
}
