import { Float16Array } from "@petamoriken/float16";
import { PbfReader } from "pbf";
import { messageOf, RescaleError } from "../support/errors.ts";
import { product } from "../support/product.ts";

// The few fields of onnx.proto that we need. The numbers are that file's field numbers.

export interface Constant {
  dims: number[];
  /** Absent for a rare type, and for external data. */
  values?: Float32Array;
  /** Its type is an integer or a truth value. */
  isWhole?: boolean;
  /** Where its values start in the file, if they are stored as raw bytes. */
  offset?: number;
}

export type Attribute = number[] | string | Constant;

export interface Node {
  /** May be empty. */
  name: string;
  /** With its domain, unless that is the standard one: `Conv`, `rescale.Haar4`. */
  op: string;
  inputs: string[];
  outputs: string[];
  attributes: Map<string, Attribute>;
}

export interface Graph {
  /** The version of the standard operators. */
  opset: number;
  /** Without the Constant nodes, which are among the `constants`. */
  nodes: Node[];
  constants: Map<string, Constant>;
  inputs: string[];
  outputs: string[];
  /** Of the inputs and outputs. An axis of any length is undefined. */
  shapes: Map<string, (number | undefined)[]>;
}

const TYPES = { float: 1, int32: 6, int64: 7, bool: 9, float16: 10, double: 11 };

export const isFloatType = (type: number): boolean => [TYPES.float, TYPES.float16, TYPES.double].includes(type);

const DECODERS: Record<number, ((raw: ArrayBuffer) => Float32Array) | undefined> = {
  [TYPES.float]: (raw) => new Float32Array(raw),
  [TYPES.int32]: (raw) => new Float32Array(new Int32Array(raw)),
  [TYPES.int64]: (raw) => Float32Array.from(new BigInt64Array(raw), Number),
  [TYPES.bool]: (raw) => new Float32Array(new Uint8Array(raw)),
  [TYPES.float16]: (raw) => new Float32Array(new Float16Array(raw)),
  [TYPES.double]: (raw) => new Float32Array(new Float64Array(raw)),
};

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
  let isExternal = false;
  readMessage(reader, {
    1: () => reader.readPackedVarint(dims),
    2: () => (type = reader.readVarint()),
    4: () => reader.readPackedFloat(listed),
    5: () => reader.readPackedVarint(listed, true),
    7: () => reader.readPackedVarint(listed, true),
    8: () => (name = reader.readString()),
    9: () => {
      raw = new Uint8Array(reader.readBytes()).buffer;
      offset = reader.pos - raw.byteLength;
    },
    10: () => reader.readPackedDouble(listed),
    14: () => (isExternal = reader.readVarint() === 1),
  });
  const decode = DECODERS[type];
  if (!decode || isExternal) return [name, { dims }];
  // A list of float16 holds their bits.
  if (type === TYPES.float16) raw ??= Uint16Array.from(listed).buffer;
  const values = raw ? decode(raw) : Float32Array.from(listed);
  if (values.length !== product(dims)) {
    throw new RangeError(`the tensor ${name} does not hold as many values as its shape says`);
  }
  return [name, { dims, values, offset, isWhole: !isFloatType(type) }];
}

function readAttribute(reader: PbfReader): [string, Attribute] {
  const numbers: number[] = [];
  let name = "";
  let other: string | Constant | undefined;
  readMessage(reader, {
    1: () => (name = reader.readString()),
    2: () => numbers.push(reader.readFloat()),
    3: () => numbers.push(reader.readVarint(true)),
    4: () => (other = reader.readString()),
    5: () => ([, other] = readConstant(reader)),
    7: () => reader.readPackedFloat(numbers),
    8: () => reader.readPackedVarint(numbers, true),
  });
  return [name, other ?? numbers];
}

/** What a Constant node gives. */
function constantOf({ attributes }: Node): Constant {
  const [[name, value] = ["", ""]] = attributes;
  if (typeof value === "string") return { dims: [] };
  if (!Array.isArray(value)) return value;
  const dims = name.endsWith("s") ? [value.length] : [];
  return { dims, values: Float32Array.from(value), isWhole: name.startsWith("value_int") };
}

const isStandard = (domain: string): boolean => domain === "" || domain === "ai.onnx";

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
  return isStandard(domain) ? node : { ...node, op: `${domain}.${node.op}` };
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

export function readOnnx(bytes: Uint8Array): Graph {
  const reader = new PbfReader(bytes);
  const graph: Graph = { opset: 1, nodes: [], constants: new Map(), inputs: [], outputs: [], shapes: new Map() };
  const readNameInto = (names: string[]) => () => {
    const [name, shape] = readPort(reader);
    names.push(name);
    graph.shapes.set(name, shape);
  };
  const graphFields: Handlers = {
    1: () => {
      const node = readNode(reader);
      if (node.op === "Constant") graph.constants.set(node.outputs[0], constantOf(node));
      else graph.nodes.push(node);
    },
    5: () => graph.constants.set(...readConstant(reader)),
    11: readNameInto(graph.inputs),
    12: readNameInto(graph.outputs),
  };
  function readOpset(): void {
    let domain = "";
    let version = 0;
    readMessage(reader, { 1: () => (domain = reader.readString()), 2: () => (version = reader.readVarint()) });
    if (isStandard(domain)) graph.opset = version;
  }
  try {
    readMessage(reader, { 7: () => readMessage(reader, graphFields), 8: readOpset }, bytes.length);
    if (graph.outputs.length === 0) throw new RangeError("it has no output");
  } catch (error) {
    throw new RescaleError("invalid-model", `the model's graph is not valid ONNX: ${messageOf(error)}`);
  }
  return { ...graph, inputs: graph.inputs.filter((name) => !graph.constants.has(name)) };
}
