// Adds to an ONNX graph, and changes its inputs and outputs. The numbers are the field numbers of onnx.proto.

import type { Bytes } from "../video/frame.ts";
import { FLOAT } from "./half-floats.ts";
import { type Field, field, fieldsOf, joinBytes, messageIn, messageOfFields, numberIn, without } from "./protobuf.ts";

const MODEL = { irVersion: 1, graph: 7 };
const GRAPH = { node: 1, initializer: 5, input: 11, output: 12, valueInfo: 13 };
const INT64 = 7;
/** Before it, every initializer had to be an input too. */
const FIRST_FREE_IR = 4;

/** A name stands for any length. */
export type Shape = (number | string)[];

export interface Port {
  name: string;
  /** Without it, the type is left open too. */
  shape?: Shape;
}

type Attributes = Record<string, number | number[] | string>;

function attribute([name, value]: [string, Attributes[string]]): Field {
  if (typeof value === "string") return field(5, [field(1, name), field(4, value), field(20, 3)]);
  if (typeof value === "number") return field(5, [field(1, name), field(3, value), field(20, 2)]);
  return field(5, [field(1, name), ...value.map((one) => field(8, one)), field(20, 7)]);
}

function port(id: number, { name, shape }: Port): Field {
  const axes = shape?.map((length) => field(1, [field(typeof length === "number" ? 1 : 2, length)]));
  const type = axes ? [field(2, [field(1, [field(1, FLOAT), field(2, axes)])])] : [];
  return field(id, [field(1, name), ...type]);
}

/** Nodes and constants that are to go into a graph. Each call gives the name of its result. */
export class Additions {
  readonly fields: Field[] = [];

  constructor(private readonly prefix: string) {}

  node(op: string, inputs: string[], attributes: Attributes = {}, output = this.#nextName()): string {
    const ports = [...inputs.map((input) => field(1, input)), field(2, output)];
    this.fields.push(field(GRAPH.node, [...ports, field(4, op), ...Object.entries(attributes).map(attribute)]));
    return output;
  }

  constant(dims: number[], values: Float32Array<ArrayBuffer> | BigInt64Array<ArrayBuffer>): string {
    const name = this.#nextName();
    const type = field(2, values instanceof Float32Array ? FLOAT : INT64);
    const tensor = [...dims.map((length) => field(1, length)), type, field(8, name)];
    this.fields.push(field(GRAPH.initializer, [...tensor, field(9, new Uint8Array(values.buffer))]));
    return name;
  }

  #nextName(): string {
    return `${this.prefix}/${this.fields.length}`;
  }
}

export interface Surroundings {
  input: Port;
  outputs: Port[];
  before?: Additions;
  after?: Additions;
}

/** The graph with these ports in place of its own. The shapes that it states of inner tensors go too. */
export function surrounded(onnx: Bytes, { input, outputs, before, after }: Surroundings): Bytes {
  const model = fieldsOf(onnx);
  const graph = [
    ...(before?.fields ?? []),
    ...without(messageIn(model, MODEL.graph), GRAPH.input, GRAPH.output, GRAPH.valueInfo),
    ...(after?.fields ?? []),
    port(GRAPH.input, input),
    ...outputs.map((output) => port(GRAPH.output, output)),
  ];
  return messageOfFields([
    field(MODEL.irVersion, Math.max(FIRST_FREE_IR, numberIn(model, MODEL.irVersion) ?? 0)),
    ...without(model, MODEL.irVersion, MODEL.graph),
    field(MODEL.graph, graph),
  ]);
}

export const shapeOutputOf = (tensor: string): string => `rescale/shape/${tensor}`;

/** The graph, giving the shapes of these tensors too. Protobuf merges a message that is repeated, so they are appended. */
export function withShapesOf(onnx: Bytes, tensors: string[]): Bytes {
  const more = new Additions("rescale/shape");
  const outputs = tensors.map((tensor) =>
    port(GRAPH.output, { name: more.node("Shape", [tensor], {}, shapeOutputOf(tensor)) }),
  );
  return joinBytes([onnx, ...field(MODEL.graph, [...more.fields, ...outputs]).encoded]);
}
