// From a graph's nodes to layers: each convolution takes in the padding, the activations and the sum around it.

import type { Constant, Graph, Node } from "../../../core/src/model/onnx.ts";
import { messageOf } from "../../../core/src/support/errors.ts";
import { CELLS_BUFFER, type KernelProgram, type Layer, type Operand, type Stencil } from "../program.ts";
import { stencilOf } from "./stencil.ts";
import type { WeightTable } from "./weight-table.ts";

/** A graph takes and gives a frame's cells as two frames of three channels. It works on them as one frame of six. */
const CELL_CHANNELS = 6;
const SHAPES = { joined: [1, CELL_CHANNELS, 0, 0], split: [2, CELL_CHANNELS / 2, 0, 0] };

/** What a tensor's name stands for. */
interface Value extends Operand {
  channels: number;
  /** How far the edge is repeated around it. */
  margin?: number;
  stencil?: Stencil;
  /** Set while the layer that gives it has no other reader, so that the next node can become part of that layer. */
  openLayer?: Layer;
}

function check(holds: unknown, fault: string): asserts holds {
  if (!holds) throw new Error(fault);
}

function numbersOf({ attributes }: Node, name: string, fallback: number): number[] {
  const value = attributes.get(name);
  return Array.isArray(value) ? value : [fallback];
}

class Fuser {
  readonly program: KernelProgram = { channels: [CELL_CHANNELS], layers: [] };
  readonly #values = new Map<string, Value>();

  constructor(
    private readonly graph: Graph,
    private readonly table: WeightTable,
  ) {}

  take(node: Node): void {
    const [name] = node.outputs;
    check(node.op === "Reshape" || name !== this.graph.outputs[0], "the output must be a Reshape of the cells");
    const value = this.#evaluate(node);
    if (this.#readersOf(name).length > 1) value.openLayer = undefined;
    this.#values.set(name, value);
  }

  #evaluate(node: Node): Value {
    switch (node.op) {
      case "Reshape":
        return this.#reshape(node);
      case "Pad":
        return this.#pad(node);
      case "Conv":
        return this.#convolve(node);
      case "Relu":
        return this.#activate(node, 0);
      case "LeakyRelu":
        return this.#activate(node, numbersOf(node, "alpha", 0.01)[0]);
      case "Add":
        return this.#add(node);
      default:
        throw new Error("the generator does not know this operator");
    }
  }

  /** A node that reads it twice is listed twice. */
  #readersOf(name: string): Node[] {
    return this.graph.nodes.flatMap((node) => node.inputs.filter((input) => input === name).map(() => node));
  }

  #value({ op, inputs }: Node, input: number): Value {
    const value = this.#values.get(inputs[input]);
    check(value, `its input ${inputs[input]} is not computed from the cells`);
    check(op === "Conv" || !value.margin, "only a Conv can follow a Pad");
    return value;
  }

  #constant({ inputs }: Node, input: number): Constant {
    const constant = this.graph.constants.get(inputs[input]);
    check(constant?.values, `its input ${inputs[input]} is not a constant`);
    return constant;
  }

  #reshape(node: Node): Value {
    const shape = this.#constant(node, 1).values?.join();
    if (node.inputs[0] === this.graph.inputs[0] && shape === SHAPES.joined.join())
      return { buffer: CELLS_BUFFER, slope: 1, channels: CELL_CHANNELS };
    const isOutput = node.outputs[0] === this.graph.outputs[0] && shape === SHAPES.split.join();
    check(isOutput, `only the input and the output can be reshaped, to [${SHAPES.joined}] and [${SHAPES.split}]`);
    const value = this.#value(node, 0);
    const last = this.program.layers.at(-1);
    const isResult = value.buffer === last?.output && value.slope === 1 && value.channels === CELL_CHANNELS;
    check(
      isResult,
      `the output must be the ${CELL_CHANNELS} channels of the last Conv, or their sum with another tensor`,
    );
    check(last.input.buffer !== CELLS_BUFFER, "the last Conv overwrites the cells, so it cannot also convolve them");
    return value;
  }

  #pad(node: Node): Value {
    const value = this.#value(node, 0);
    const pads = this.#constant(node, 1).values ?? [];
    const margin = pads[2];
    const isAround = pads.join() === [0, 0, margin, margin, 0, 0, margin, margin].join() && !node.inputs[3];
    check(
      value.buffer === CELLS_BUFFER && node.attributes.get("mode") === "edge" && isAround && margin > 0,
      "a Pad can only repeat the edge of the cells, equally on all four sides",
    );
    return { ...value, margin };
  }

  #convolve(node: Node): Value {
    const { buffer, slope, channels, margin, stencil } = this.#value(node, 0);
    const weights = this.#constant(node, 1);
    const biases = node.inputs[2] ? this.#constant(node, 2) : undefined;
    const [outputs, , side] = weights.dims;
    for (const name of ["group", "strides", "dilations"])
      check(
        numbersOf(node, name, 1).every((value) => value === 1),
        `its ${name} must be 1`,
      );
    check(
      side % 2 === 1 && weights.dims.join() === [outputs, channels, side, side].join(),
      `its kernel must be square, have an odd side and take ${channels} channels`,
    );
    const radius = (side - 1) / 2;
    const keepsSize =
      (margin ?? radius) === radius && numbersOf(node, "pads", 0).every((pad) => pad === (margin ? 0 : radius));
    const hasOwnPads = (node.attributes.get("auto_pad") ?? "NOTSET") === "NOTSET";
    check(keepsSize && hasOwnPads, "it must keep the frame's size, either by its pads or by a Pad before it");

    const isFixed = !this.table.has(weights) && !(biases && this.table.has(biases));
    const feedsConvs = this.#readersOf(node.outputs[0]).every(({ op }) => op === "Conv");
    const asStencil = margin && isFixed && feedsConvs && stencilOf(weights, biases);
    if (asStencil) return { buffer, slope, channels: outputs, stencil: asStencil };

    const layer: Layer = {
      input: { buffer, slope },
      stencil,
      side,
      padding: margin ? "edge" : "zeros",
      weights: this.table.add(weights),
      biases: biases && this.table.add(biases),
      activation: [],
      output: this.program.channels.push(outputs) - 1,
    };
    this.program.layers.push(layer);
    return { buffer: layer.output, slope: 1, channels: outputs, openLayer: layer };
  }

  #activate(node: Node, slope: number): Value {
    check(slope >= 0, "its slope must not be negative");
    const value = this.#value(node, 0);
    // Two leaky ReLUs in a row are one, with the product of their slopes.
    if (!value.openLayer) return { ...value, slope: value.slope * slope };
    value.openLayer.activation.push({ slope });
    return { ...value };
  }

  #shift(value: Value, shift: number): Value {
    check(value.openLayer, "a constant can only be added to a Conv, or its activation, that nothing else reads");
    value.openLayer.activation.push({ shift });
    return { ...value };
  }

  #add(node: Node): Value {
    for (const [input, name] of node.inputs.entries()) {
      const values = this.graph.constants.get(name)?.values;
      if (values?.length === 1) return this.#shift(this.#value(node, 1 - input), values[0]);
    }
    const [earlier, later] = [0, 1]
      .map((input) => this.#value(node, input))
      .sort((first, second) => first.buffer - second.buffer);
    check(earlier.channels === later.channels, "its inputs must have the same channels");
    check(later.openLayer, "the later of its inputs must come from a Conv that nothing else reads");
    later.openLayer.residual = { buffer: earlier.buffer, slope: earlier.slope };
    return { ...later, openLayer: undefined };
  }
}

/** Each layer writes a buffer of its own. The weights that the layers use are added to `table`. */
export function fuse(graph: Graph, table: WeightTable): KernelProgram {
  const fuser = new Fuser(graph, table);
  for (const node of graph.nodes) {
    try {
      fuser.take(node);
    } catch (error) {
      throw new Error(`at the ${node.op} node "${node.name || node.outputs[0]}", ${messageOf(error)}`);
    }
  }
  return fuser.program;
}
