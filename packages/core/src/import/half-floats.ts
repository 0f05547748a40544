// Turns every 16-bit float of a graph into float32, which holds each exactly.

import { Float16Array } from "@petamoriken/float16";
import type { Bytes } from "../video/frame.ts";
import { allBytes, allNumbers, type Field, field, numberIn, textIn, without } from "./protobuf.ts";
import { walk } from "./walk.ts";

export const FLOAT = 1;

/** By ONNX's numbers for float16 and bfloat16. */
const WIDENERS: Record<number, ((bits: Uint16Array<ArrayBuffer>) => ArrayBuffer) | undefined> = {
  10: (bits) => new Float32Array(new Float16Array(bits.buffer)).buffer,
  16: (bits) => Uint32Array.from(bits, (high) => high << 16).buffer,
};

/** If the field of this number names a 16-bit float. */
function retyped(fields: Field[], id: number): Field[] | undefined {
  return WIDENERS[numberIn(fields, id) ?? 0] && fields.map((one) => (one.id === id ? field(id, FLOAT) : one));
}

export function inFloat32(onnx: Bytes, name: string): Bytes {
  return walk(onnx, name, {
    tensorType: (type) => retyped(type, 1),
    attribute: (attribute) => (["to", "dtype"].includes(textIn(attribute, 1)) ? retyped(attribute, 3) : undefined),
    tensor(tensor) {
      const widen = WIDENERS[numberIn(tensor, 2) ?? 0];
      if (!widen) return undefined;
      const raw = allBytes(tensor, 9).at(-1);
      const bits = raw ? new Uint16Array(new Uint8Array(raw).buffer) : Uint16Array.from(allNumbers(tensor, 5));
      return [...without(tensor, 2, 5, 9), field(2, FLOAT), field(9, new Uint8Array(widen(bits)))];
    },
  });
}
