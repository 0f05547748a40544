// Protobuf messages as lists of fields, so that one can be changed and all that we do not know stays as it is.
// What this writes is hashed, so the same fields must give the same bytes in every release.

import { PbfReader, PbfWriter } from "pbf";
import type { Bytes } from "../video/frame.ts";

export interface Field {
  id: number;
  /** A whole number, or else the field's bytes. */
  value: number | Bytes;
  /** The field as a file holds it, in pieces. */
  encoded: Uint8Array[];
}

const VARINT = 0;
const DELIMITED = 2;

export function fieldsOf(message: Bytes): Field[] {
  const reader = new PbfReader(message);
  const fields: Field[] = [];
  while (reader.pos < message.length) {
    const start = reader.pos;
    const tag = reader.readVarint();
    if (tag < 8) throw new RangeError("a field has no number");
    let value: Field["value"] = 0;
    if (tag % 8 === VARINT) value = reader.readVarint(true);
    else if (tag % 8 === DELIMITED) value = reader.readBytes() as Bytes;
    else reader.skip(tag);
    if (reader.pos > message.length) throw new RangeError("a field runs past the end of the file");
    fields.push({ id: Math.floor(tag / 8), value, encoded: [message.subarray(start, reader.pos)] });
  }
  return fields;
}

export function joinBytes(pieces: Uint8Array[]): Bytes {
  const joined = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const piece of pieces) {
    joined.set(piece, at);
    at += piece.length;
  }
  return joined;
}

export const messageOfFields = (fields: Field[]): Bytes => joinBytes(fields.flatMap(({ encoded }) => encoded));

/** A list of fields is an embedded message. */
export function field(id: number, given: number | string | Bytes | Field[]): Field {
  if (typeof given === "string") return field(id, new TextEncoder().encode(given));
  if (Array.isArray(given)) return field(id, messageOfFields(given));
  const isNumber = typeof given === "number";
  const head = new PbfWriter();
  head.writeTag(id, isNumber ? VARINT : DELIMITED);
  head.writeVarint(isNumber ? given : given.length);
  return { id, value: given, encoded: isNumber ? [head.finish()] : [head.finish(), given] };
}

export const without = (fields: Field[], ...ids: number[]): Field[] => fields.filter(({ id }) => !ids.includes(id));

/** Every string, run of bytes or embedded message with this number. */
export function allBytes(fields: Field[], wanted: number): Bytes[] {
  return fields.flatMap(({ id, value }) => (id === wanted && typeof value !== "number" ? [value] : []));
}

/** A repeated whole number, packed or not. */
export function allNumbers(fields: Field[], wanted: number): number[] {
  return fields.flatMap(({ id, value }) => {
    if (id !== wanted) return [];
    if (typeof value === "number") return [value];
    const reader = new PbfReader(value);
    const numbers: number[] = [];
    while (reader.pos < value.length) numbers.push(reader.readVarint(true));
    return numbers;
  });
}

export const numberIn = (fields: Field[], id: number): number | undefined => allNumbers(fields, id).at(-1);

export const textIn = (fields: Field[], id: number): string => new TextDecoder().decode(allBytes(fields, id).at(-1));

/** Protobuf merges an embedded message that is repeated. */
export const messageIn = (fields: Field[], id: number): Field[] => allBytes(fields, id).flatMap(fieldsOf);
