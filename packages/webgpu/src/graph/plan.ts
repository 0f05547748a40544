import type { Graph, Node } from "@rescale/core/model";
import { NodeReader } from "./node-reader.ts";
import { plainSteps } from "./plain-steps.ts";
import type { Combination, ConvStep, GraphPlan, MapOp, Step } from "./steps.ts";
import { unsupported } from "./unsupported.ts";

const ACTIVATIONS: MapOp[] = ["LeakyRelu", "Sigmoid", "Tanh", "Exp", "Sin"];

/** Turns a graph's nodes into steps, and fuses what it can into the convolutions. */
export function planGraph(graph: Graph): GraphPlan {
  if (graph.outputs.length !== 1) throw unsupported("a graph with several outputs");
  const planner = new GraphPlanner(graph);
  for (const node of graph.nodes) planner.add(new NodeReader(node, graph));
  const steps = [...planner.steps];
  const constants: GraphPlan["constants"] = new Map();
  for (const name of steps.flatMap(({ inputs }) => inputs)) {
    const { dims, values } = graph.constants.get(name) ?? {};
    if (!dims) continue;
    if (!values?.length || dims.length > 4) throw unsupported(`the constant ${name}`);
    const [frames, channels, height, width] = [1, 1, 1, 1, ...dims].slice(-4);
    constants.set(name, { frames, channels, height, width, values });
  }
  return { inputs: graph.inputs, output: graph.outputs[0], steps, constants };
}

class GraphPlanner {
  /** In the order in which they run. */
  readonly steps = new Set<Step>();
  readonly #producers = new Map<string, Step>();
  /** Undefined stands for the graph's own output. */
  readonly #readers = new Map<string, (Node | undefined)[]>();
  /** Edge paddings that wait for their convolution, by the padded tensor's name. */
  readonly #paddings = new Map<string, { source: string; amount: number }>();

  constructor(graph: Graph) {
    this.#readers.set(graph.outputs[0], [undefined]);
    for (const node of graph.nodes)
      for (const name of node.inputs) this.#readers.set(name, [...(this.#readers.get(name) ?? []), node]);
  }

  add(node: NodeReader): void {
    if (node.op === "Pad") this.#pad(node);
    else if (node.op === "Conv") this.#append(this.#conv(node));
    else if (!this.#fuseCombination(node))
      for (const step of plainSteps(node)) this.#append(this.#fuseActivation(step) ?? step);
  }

  /** A step that is here already moves to the end. */
  #append(step: Step): void {
    this.steps.delete(step);
    this.steps.add(step);
    this.#producers.set(step.outputs[0], step);
  }

  #conv(node: NodeReader): ConvStep {
    const { dims, values: weights } = node.constant(1);
    const [outputChannels, inputChannels, kernel, kernelWidth] = dims;
    const padding = this.#paddings.get(node.inputs[0]);
    const plain =
      dims.length === 4 &&
      (kernel === 1 || kernel === 3) &&
      kernel === kernelWidth &&
      ["strides", "dilations", "group"].every((name) => node.numbers(name, 1).every((value) => value === 1)) &&
      node.text("auto_pad", "NOTSET") === "NOTSET" &&
      node.numbers("pads", 0).every((pad) => pad === (padding ? 0 : (kernel - 1) / 2)) &&
      (!padding || padding.amount === (kernel - 1) / 2);
    if (!plain) throw unsupported("a Conv other than a plain 1×1 or 3×3 that keeps the size");
    return {
      kind: "conv",
      inputs: [padding?.source ?? node.inputs[0]],
      outputs: node.outputs,
      inputChannels,
      outputChannels,
      kernel,
      weights,
      biases: node.inputs[2] ? node.constant(2).values : undefined,
      repeatEdges: padding !== undefined,
    };
  }

  #pad(node: NodeReader): void {
    const pads = node.values(1);
    const amount = pads[2];
    const even = pads.join() === [0, 0, amount, amount, 0, 0, amount, amount].join();
    const feedsConvs = this.#readers.get(node.outputs[0])?.every((reader) => reader?.op === "Conv");
    if (node.text("mode", "constant") !== "edge" || node.inputs[3] || !even || !feedsConvs) {
      throw unsupported("a Pad other than one that repeats the edges for a Conv");
    }
    this.#paddings.set(node.outputs[0], { source: node.inputs[0], amount });
  }

  /** Gives the convolution that takes the step over, if one does. */
  #fuseActivation(step: Step): ConvStep | undefined {
    if (step.kind !== "map" || !ACTIVATIONS.includes(step.op)) return undefined;
    const conv = this.#soleProducer(step.inputs[0]);
    if (conv?.kind !== "conv" || conv.combine || conv.activation) return undefined;
    return Object.assign(conv, { activation: { op: step.op, slope: step.numbers[0] }, outputs: step.outputs });
  }

  /** A gate, residual sum or coupling update: `other op Conv`. A regrouping may follow the Conv. */
  #fuseCombination({ op, inputs, outputs }: NodeReader): boolean {
    if (!isCombination(op)) return false;
    for (const [other, result] of op === "Sub" ? [inputs] : [inputs, inputs.toReversed()]) {
      const last = this.#soleProducer(result);
      const conv = last?.kind === "regroup" ? this.#soleProducer(last.inputs[0]) : last;
      if (conv?.kind !== "conv" || conv.combine) continue;
      if (last?.kind === "regroup") {
        conv.regrouped = last;
        this.steps.delete(last);
      }
      conv.inputs.push(other);
      conv.combine = op;
      conv.outputs = outputs;
      // `other` may be made later than the convolution was.
      this.#append(conv);
      return true;
    }
    return false;
  }

  /** The step that makes a tensor, if only one node reads that tensor: only then may the two be fused. */
  #soleProducer(name: string): Step | undefined {
    return this.#readers.get(name)?.length === 1 ? this.#producers.get(name) : undefined;
  }
}

const isCombination = (op: string): op is Combination => ["Add", "Sub", "Mul"].includes(op);
