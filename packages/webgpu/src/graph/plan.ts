import type { Graph } from "@rescale/core/model";
import { canEvaluate } from "./onnx/arithmetic.ts";
import type { Known } from "./onnx/arrays.ts";
import { convStep } from "./onnx/convolutions.ts";
import type { NodeReader } from "./onnx/node-reader.ts";
import { plainStep } from "./onnx/plain-steps.ts";
import { type SimpleGraph, simplify } from "./onnx/simplify.ts";
import { type ConvStep, type GraphPlan, isActivation, isCombination, type MapStep, type Step } from "./steps.ts";
import type { Shape } from "./tensors.ts";
import { unsupported } from "./unsupported.ts";

function shapeOf({ dims }: Known): Shape {
  const [frames, channels, height, width] = [1, 1, 1, 1, ...dims].slice(-4);
  return { frames, channels, height, width };
}

/** Turns a graph's nodes into steps, and fuses what it can into the convolutions. */
export function planGraph(graph: Graph): GraphPlan {
  if (graph.outputs.length !== 1) throw unsupported("a graph with several outputs");
  const simple = simplify(graph);
  const planner = new GraphPlanner(simple, graph);
  for (const node of simple.nodes) planner.add(node);
  const steps = [...planner.steps];
  const constants: GraphPlan["constants"] = new Map();
  for (const name of steps.flatMap(({ inputs }) => inputs)) {
    const known = simple.constants.get(name);
    if (!known) continue;
    if (known.values.length === 0 || known.dims.length > 4) throw unsupported(`the constant ${name}`);
    constants.set(name, { ...shapeOf(known), values: Float32Array.from(known.values) });
  }
  return { inputs: graph.inputs, output: graph.outputs[0], steps, constants };
}

class GraphPlanner {
  /** In the order in which they run. */
  readonly steps = new Set<Step>();
  readonly #producers = new Map<string, Step>();
  /** The graph's own output counts as one. */
  readonly #readers = new Map<string, number>();

  constructor(
    private readonly simple: SimpleGraph,
    private readonly graph: Graph,
  ) {
    for (const name of [...graph.outputs, ...simple.nodes.flatMap(({ inputs }) => inputs)])
      this.#readers.set(name, (this.#readers.get(name) ?? 0) + 1);
  }

  add(node: NodeReader): void {
    const step = this.#stepOf(node);
    this.#append((step.kind === "map" && (this.#fuseActivation(step) ?? this.#fuseCombination(step))) || step);
  }

  #stepOf(node: NodeReader): Step {
    const { op, inputs, outputs } = node;
    if (op === "Conv") return convStep(node);
    if (op === "Shape" && !this.#isKnown(inputs[0])) return { kind: "shape", node, inputs, outputs };
    if (canEvaluate(op) && inputs.every((name) => !name || this.#isKnown(name)))
      return { kind: "arithmetic", node, inputs: [], outputs };
    return plainStep(node, this.graph.opset);
  }

  /** Whether it follows from the constants and the frames' size. */
  #isKnown(name: string): boolean {
    const kind = this.#producers.get(name)?.kind;
    return this.simple.constants.has(name) || kind === "shape" || kind === "arithmetic";
  }

  /** A step that is here already moves to the end, since what it has taken over may read a tensor that is made later. */
  #append(step: Step): void {
    this.steps.delete(step);
    this.steps.add(step);
    for (const name of step.outputs) this.#producers.set(name, step);
  }

  /** Each gives the convolution that takes the step over, if one does. */
  #fuseActivation({ op, numbers, inputs: [input, slopes = ""], outputs }: MapStep): ConvStep | undefined {
    const conv = this.#soleProducer(input);
    if (conv?.kind !== "conv" || conv.combine || conv.activation) return undefined;
    if (!isActivation(op) && !(op === "PRelu" && this.#isEvenConstant(slopes))) return undefined;
    return Object.assign(conv, { activation: { op, numbers }, inputs: conv.inputs.with(2, slopes), outputs });
  }

  /** A gate, residual sum or coupling update: `other op Conv`. A regrouping may follow the Conv. */
  #fuseCombination({ op, numbers, inputs, outputs }: MapStep): ConvStep | undefined {
    if (!isCombination(op)) return undefined;
    for (const [other, result] of op === "Add" || op === "Mul" ? [inputs, inputs.toReversed()] : [inputs]) {
      const last = this.#soleProducer(result);
      const conv = last?.kind === "regroup" ? this.#soleProducer(last.inputs[0]) : last;
      if (conv?.kind !== "conv" || conv.combine) continue;
      if (last?.kind === "regroup") {
        conv.regrouped = last;
        this.steps.delete(last);
      }
      return Object.assign(conv, { combine: { op, numbers }, inputs: conv.inputs.with(1, other), outputs });
    }
    return undefined;
  }

  /** The same for every pixel. */
  #isEvenConstant(name: string): boolean {
    const known = this.simple.constants.get(name);
    return known !== undefined && shapeOf(known).width * shapeOf(known).height === 1;
  }

  /** The step that makes a tensor, if only one node reads that tensor: only then may the two be fused. */
  #soleProducer(name: string): Step | undefined {
    return this.#readers.get(name) === 1 ? this.#producers.get(name) : undefined;
  }
}
