import { UnsupportedGraphError } from "@rescale/core";
import type { Constant, Graph, Node } from "./onnx.ts";

type Combination = "Add" | "Sub" | "Mul";

interface Wiring {
  inputs: string[];
  outputs: string[];
}

/** Its inputs are the features and, with `combine`, the tensor that the result updates. */
export interface ConvStep extends Wiring {
  kind: "conv";
  inputChannels: number;
  outputChannels: number;
  kernel: number;
  weights: Float32Array;
  biases?: Float32Array;
  repeatEdges: boolean;
  negativeSlope: number;
  sigmoid: boolean;
  combine?: Combination;
}

/** Moves frames into channels or back, which changes no memory. */
interface RegroupStep extends Wiring {
  kind: "regroup";
  frames: number;
  channels: number;
}

/** SpaceToDepth, or DepthToSpace. */
export interface FoldStep extends Wiring {
  kind: "fold" | "unfold";
  side: number;
}

export type Step = ConvStep | RegroupStep | FoldStep | (Wiring & { kind: "haar" | "inverse_haar" });

export interface Plan {
  /** The frames, and perhaps a QP plane. */
  inputs: string[];
  output: string;
  steps: Step[];
}

/** Fuses a graph's nodes into one step for each kernel launch. */
export function planGraph(graph: Graph): Plan {
  if (graph.outputs.length !== 1) {
    throw new UnsupportedGraphError("a graph with several outputs");
  }
  const planner = new Planner(graph);
  for (const node of graph.nodes) planner.add(node);
  return { inputs: graph.inputs, output: graph.outputs[0], steps: planner.steps };
}

class Planner {
  steps: Step[] = [];
  /** Edge paddings that wait for their convolution, by the padded tensor's name. */
  readonly #paddings = new Map<string, { source: string; amount: number }>();

  constructor(private readonly graph: Graph) {}

  add(node: Node): void {
    const { op, inputs, outputs } = node;
    if (op === "Conv") this.#conv(node);
    else if (op === "Pad") this.#pad(node);
    else if (op === "LeakyRelu" || op === "Sigmoid") this.#activate(node);
    else if (op === "Add" || op === "Sub" || op === "Mul") this.#combine(node, op);
    else if (op === "Reshape") this.#regroup(node);
    else if (op === "SpaceToDepth" || op === "DepthToSpace") this.#fold(node);
    else if (op === "rescale.Haar4") this.steps.push({ kind: "haar", inputs, outputs });
    else if (op === "rescale.InverseHaar4") this.steps.push({ kind: "inverse_haar", inputs, outputs });
    else throw new UnsupportedGraphError(`the operator ${op}`);
  }

  #conv(node: Node): void {
    const { dims, values: weights } = this.#constant(node, 1);
    const [outputChannels, inputChannels, kernel, kernelWidth] = dims;
    const padding = this.#paddings.get(node.inputs[0]);
    const plain =
      dims.length === 4 &&
      (kernel === 1 || kernel === 3) &&
      kernel === kernelWidth &&
      ["strides", "dilations", "group"].every((name) => numbers(node, name, 1).every((value) => value === 1)) &&
      (node.attributes.get("auto_pad") ?? "NOTSET") === "NOTSET" &&
      numbers(node, "pads", 0).every((pad) => pad === (padding ? 0 : (kernel - 1) / 2)) &&
      (!padding || padding.amount === (kernel - 1) / 2);
    if (!plain) throw new UnsupportedGraphError("a Conv other than a plain 1×1 or 3×3 that keeps the size");
    this.steps.push({
      kind: "conv",
      inputs: [padding?.source ?? node.inputs[0]],
      outputs: node.outputs,
      inputChannels,
      outputChannels,
      kernel,
      weights,
      biases: node.inputs[2] ? this.#constant(node, 2).values : undefined,
      repeatEdges: padding !== undefined,
      negativeSlope: 1,
      sigmoid: false,
    });
  }

  #pad(node: Node): void {
    const pads = this.#constant(node, 1).values;
    const amount = pads[2];
    const even = pads.join() === [0, 0, amount, amount, 0, 0, amount, amount].join();
    const feedsConvs = this.#readersOf(node.outputs[0]).every((reader) => reader?.op === "Conv");
    if (node.attributes.get("mode") !== "edge" || node.inputs[3] || !even || !feedsConvs) {
      throw new UnsupportedGraphError("a Pad other than one that repeats the edges for a Conv");
    }
    this.#paddings.set(node.outputs[0], { source: node.inputs[0], amount });
  }

  #activate(node: Node): void {
    const conv = this.#soleProducer(node.inputs[0]);
    if (conv?.kind !== "conv" || conv.combine || conv.sigmoid || conv.negativeSlope !== 1) {
      throw new UnsupportedGraphError(`a ${node.op} that does not follow a Conv`);
    }
    if (node.op === "Sigmoid") conv.sigmoid = true;
    else conv.negativeSlope = numbers(node, "alpha", 0.01)[0];
    conv.outputs = node.outputs;
  }

  /** A gate, residual sum or coupling update: `other op Conv`. A regrouping may follow the Conv. */
  #combine(node: Node, op: Combination): void {
    const orders = op === "Sub" ? [node.inputs] : [node.inputs, node.inputs.toReversed()];
    for (const [other, result] of orders) {
      const last = this.#soleProducer(result);
      const conv = last?.kind === "regroup" ? this.#soleProducer(last.inputs[0]) : last;
      if (!last || conv?.kind !== "conv" || conv.combine || this.graph.constants.has(other)) continue;
      conv.inputs.push(other);
      conv.combine = op;
      last.outputs = node.outputs;
      // `other` may be made later than the convolution was.
      const fused = new Set([conv, last]);
      this.steps = [...this.steps.filter((step) => !fused.has(step)), ...fused];
      return;
    }
    throw new UnsupportedGraphError(`${op} other than of a tensor and a Conv`);
  }

  #regroup(node: Node): void {
    const [frames, channels, ...rest] = this.#constant(node, 1).values;
    if (rest.join() !== "0,0" || frames < 1 || channels < 1 || numbers(node, "allowzero", 0)[0] !== 0) {
      throw new UnsupportedGraphError("a Reshape other than between frames and channels");
    }
    this.steps.push({ kind: "regroup", inputs: [node.inputs[0]], outputs: node.outputs, frames, channels });
  }

  #fold(node: Node): void {
    const [side] = numbers(node, "blocksize", 0);
    if (side < 1 || (node.attributes.get("mode") ?? "DCR") !== "DCR") {
      throw new UnsupportedGraphError(`a ${node.op} other than in DCR order`);
    }
    this.steps.push({
      kind: node.op === "SpaceToDepth" ? "fold" : "unfold",
      inputs: node.inputs,
      outputs: node.outputs,
      side,
    });
  }

  #constant(node: Node, input: number): Required<Constant> {
    const { dims, values } = this.graph.constants.get(node.inputs[input]) ?? {};
    if (!dims || !values) throw new UnsupportedGraphError(`a ${node.op} whose parameters are not float32 constants`);
    return { dims, values };
  }

  /** The nodes that read a tensor, and undefined for the graph's own output. */
  #readersOf(name: string): (Node | undefined)[] {
    const nodes = this.graph.nodes.flatMap((node) => node.inputs.filter((input) => input === name).map(() => node));
    return this.graph.outputs.includes(name) ? [...nodes, undefined] : nodes;
  }

  /** The step that makes a tensor, if only one node reads that tensor: only then may the two be fused. */
  #soleProducer(name: string): Step | undefined {
    return this.#readersOf(name).length === 1 ? this.steps.find((step) => step.outputs[0] === name) : undefined;
  }
}

function numbers(node: Node, name: string, fallback: number): number[] {
  const value = node.attributes.get(name);
  return Array.isArray(value) ? value : [fallback];
}
