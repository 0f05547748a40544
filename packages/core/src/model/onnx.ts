import { PbfReader, PbfWriter } from "pbf";
import { messageOf, RescaleError } from "../support/errors.ts";
import type { Bytes } from "../video/frame.ts";

// The few fields of onnx.proto that we need. The numbers are that file's field numbers.

export interface Constant {
  dims: number[];
  /** Float32 and int64 only; absent for any other type. */
  values?: Float32Array;
  /** Where its values start in the file, if they are stored as raw bytes. */
  offset?: number;
}

export interface Node {
  /** May be empty. */
  name: string;
  /** With its domain, unless that is the standard one: `Conv`, `rescale.Haar4`. */
  op: string;
  inputs: string[];
  outputs: string[];
  attributes: Map<string, number[] | string>;
}

export interface Graph {
  nodes: Node[];
  constants: Map<string, Constant>;
  inputs: string[];
  outputs: string[];
  /** Of the inputs and outputs. An axis of any length is undefined. */
  shapes: Map<string, (number | undefined)[]>;
}

const FLOAT = 1;
const INT64 = 7;

type Handlers = Record<number, () => unknown>;

/** Reads the embedded message at the reader's position. Fields without a handler are skipped. */
function readMessage(reader: PbfReader, handlers: Handlers, end = reader.readVarint() + reader.pos): void {
  if (end > reader.length) throw new RangeError("a field runs past the end of the file");
  reader.readFields((field) => handlers[field]?.(), undefined, end);
}

function readConstant(reader: PbfReader): [string, Constant] {
  const dims: number[] = [];
  const listed: number[] = [];
  let name = "";
  let type = 0;
  let raw: ArrayBuffer | undefined;
  let offset: number | undefined;
  readMessage(reader, {
    1: () => reader.readPackedVarint(dims),
    2: () => (type = reader.readVarint()),
    4: () => reader.readPackedFloat(listed),
    7: () => reader.readPackedVarint(listed, true),
    8: () => (name = reader.readString()),
    9: () => {
      raw = new Uint8Array(reader.readBytes()).buffer;
      offset = reader.pos - raw.byteLength;
    },
  });
  if (type !== FLOAT && type !== INT64) return [name, { dims }];
  let values = Float32Array.from(listed);
  if (raw) values = type === FLOAT ? new Float32Array(raw) : Float32Array.from(new BigInt64Array(raw), Number);
  if (values.length !== dims.reduce((product, size) => product * size, 1)) {
    throw new RangeError(`the tensor ${name} does not hold as many values as its shape says`);
  }
  return [name, { dims, values, offset }];
}

function readAttribute(reader: PbfReader): [string, number[] | string] {
  const numbers: number[] = [];
  let name = "";
  let text: string | undefined;
  readMessage(reader, {
    1: () => (name = reader.readString()),
    2: () => numbers.push(reader.readFloat()),
    3: () => numbers.push(reader.readVarint(true)),
    4: () => (text = reader.readString()),
    8: () => reader.readPackedVarint(numbers, true),
  });
  return [name, text ?? numbers];
}

function readNode(reader: PbfReader): Node {
  const node: Node = { name: "", op: "", inputs: [], outputs: [], attributes: new Map() };
  let domain = "";
  readMessage(reader, {
    1: () => node.inputs.push(reader.readString()),
    2: () => node.outputs.push(reader.readString()),
    3: () => (node.name = reader.readString()),
    4: () => (node.op = reader.readString()),
    5: () => node.attributes.set(...readAttribute(reader)),
    7: () => (domain = reader.readString()),
  });
  return domain ? { ...node, op: `${domain}.${node.op}` } : node;
}

function readPort(reader: PbfReader): [string, (number | undefined)[]] {
  const shape: (number | undefined)[] = [];
  let name = "";
  const inside = (field: number, read: () => unknown) => () => readMessage(reader, { [field]: read });
  const readAxis = (): void => {
    const axis = shape.push(undefined) - 1;
    readMessage(reader, { 1: () => (shape[axis] = reader.readVarint()) });
  };
  readMessage(reader, { 1: () => (name = reader.readString()), 2: inside(1, inside(2, inside(1, readAxis))) });
  return [name, shape];
}

/** The same model, giving these tensors too. Protobuf merges a message that is repeated, so they are appended. */
export function withOutputs(onnx: Bytes, names: string[]): Bytes {
  const writer = new PbfWriter();
  const writePort = (name: string, port: PbfWriter): void => port.writeStringField(1, name);
  writer.writeMessage(7, (all: string[], graph) => all.map((name) => graph.writeMessage(12, writePort, name)), names);
  const more = writer.finish();
  const joined = new Uint8Array(onnx.length + more.length);
  joined.set(onnx);
  joined.set(more, onnx.length);
  return joined;
}

export function readOnnx(bytes: Uint8Array): Graph {
  const reader = new PbfReader(bytes);
  const graph: Graph = { nodes: [], constants: new Map(), inputs: [], outputs: [], shapes: new Map() };
  const readNameInto = (names: string[]) => () => {
    const [name, shape] = readPort(reader);
    names.push(name);
    graph.shapes.set(name, shape);
  };
  const graphFields: Handlers = {
    1: () => graph.nodes.push(readNode(reader)),
    5: () => graph.constants.set(...readConstant(reader)),
    11: readNameInto(graph.inputs),
    12: readNameInto(graph.outputs),
  };
  try {
    readMessage(reader, { 7: () => readMessage(reader, graphFields) }, bytes.length);
    if (graph.outputs.length === 0) throw new RangeError("it has no output");
  } catch (error) {
    throw new RescaleError("invalid-model", `the model's graph is not valid ONNX: ${messageOf(error)}`);
  }
  return { ...graph, inputs: graph.inputs.filter((name) => !graph.constants.has(name)) };
}
