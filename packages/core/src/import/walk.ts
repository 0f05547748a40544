// Visits every tensor, attribute and type of an ONNX file, in subgraphs and functions too.

import { messageOf, RescaleError } from "../support/errors.ts";
import type { Bytes } from "../video/frame.ts";
import { type Field, field, fieldsOf, messageOfFields } from "./protobuf.ts";

type Kind =
  | "model"
  | "function"
  | "graph"
  | "node"
  | "attribute"
  | "sparse"
  | "tensor"
  | "port"
  | "type"
  | "container"
  | "tensorType";

/** What each message of onnx.proto holds, by field number. */
const PARTS: Record<Kind, Record<number, Kind>> = {
  model: { 7: "graph", 25: "function" },
  function: { 7: "node", 11: "attribute", 12: "port" },
  graph: { 1: "node", 5: "tensor", 11: "port", 12: "port", 13: "port", 15: "sparse" },
  node: { 5: "attribute" },
  attribute: { 5: "tensor", 6: "graph", 10: "tensor", 11: "graph", 22: "sparse", 23: "sparse" },
  sparse: { 1: "tensor", 2: "tensor" },
  tensor: {},
  port: { 2: "type" },
  type: { 1: "tensorType", 4: "container", 9: "container" },
  container: { 1: "type" },
  tensorType: {},
};

/** Each gives a message's new fields, or nothing to leave it. */
type Edits = Partial<Record<Kind, (fields: Field[]) => Field[] | undefined>>;

function edited(message: Bytes, kind: Kind, edits: Edits): Bytes {
  const before = fieldsOf(message);
  const inner = before.map((one) => {
    const part = PARTS[kind][one.id];
    if (!part || typeof one.value === "number") return one;
    const value = edited(one.value, part, edits);
    return value === one.value ? one : field(one.id, value);
  });
  const after = edits[kind]?.(inner);
  return after || inner.some((one, index) => one !== before[index]) ? messageOfFields(after ?? inner) : message;
}

/** Gives the very same bytes if no edit changes anything. `name` is the file's, for messages. */
export function walk(onnx: Bytes, name: string, edits: Edits): Bytes {
  try {
    return edited(onnx, "model", edits);
  } catch (error) {
    if (error instanceof RescaleError) throw error;
    throw new RescaleError("invalid-model", `${name} is not valid ONNX: ${messageOf(error)}`);
  }
}
