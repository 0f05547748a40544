// What a model has learnt from a clip, as the text that a tag carries. docs/formats.md gives the layout.

import { deflateSync, inflateSync, strFromU8, strToU8 } from "fflate";
import { RescaleError } from "../support/errors.ts";
import type { Bytes } from "../video/frame.ts";

/** What a model has learnt from a clip. */
export interface WeightChange {
  /** What is added to each adaptable weight, in multiples of `step`. */
  levels: Int8Array;
  step: number;
}

/** Where some adaptable weights lie in a graph's file. */
export interface WeightPlace {
  offset: number;
  count: number;
  gain: number;
}

/** The checksum, and the step. */
const HEADER_BYTES = 8;
/** No sound change comes near it. */
const MAX_STEP = 1;

/** FNV-1a. */
function checksum(bytes: Uint8Array): number {
  return bytes.reduce((hash, byte) => Math.imul(hash ^ byte, 0x01000193), 0x811c9dc5) >>> 0;
}

/** Most levels take under two bits. Deflate spends at least one on a byte, so two levels share each. */
export function packChange({ levels, step }: WeightChange): string {
  const half = Math.ceil(levels.length / 2);
  const nibbles = new Uint8Array(2 * half);
  levels.forEach((level, index) => {
    const folded = level < 0 ? -2 * level - 1 : 2 * level;
    const shift = 4 * (index % 2);
    nibbles[index >> 1] |= (folded % 16) << shift;
    nibbles[half + (index >> 1)] |= (folded >> 4) << shift;
  });
  const deflated = deflateSync(nibbles, { level: 9 });
  const bytes = new Uint8Array(HEADER_BYTES + deflated.length);
  bytes.set(deflated, HEADER_BYTES);
  const header = new DataView(bytes.buffer);
  header.setFloat32(4, step, true);
  header.setUint32(0, checksum(bytes.subarray(4)), true);
  return btoa(strFromU8(bytes, true));
}

/** `count` is how many weights the model lets change. */
export function unpackChange(text: string, count: number, fileName: string): WeightChange {
  const refusal = (why: string): RescaleError =>
    new RescaleError("damaged-export", `the adapted weights in ${fileName} are ${why}`);
  if (text.length > 2 * count + 100) throw refusal("larger than its model can take");
  const half = Math.ceil(count / 2);
  let nibbles = new Uint8Array();
  let step = Number.NaN;
  try {
    const bytes = strToU8(atob(text), true);
    const header = new DataView(bytes.buffer, bytes.byteOffset);
    if (header.getUint32(0, true) === checksum(bytes.subarray(4))) step = header.getFloat32(4, true);
    // The spare byte shows a stream that is too long.
    nibbles = inflateSync(bytes.subarray(HEADER_BYTES), { out: new Uint8Array(2 * half + 1) }) as Bytes;
  } catch {
    throw refusal("damaged");
  }
  if (!(step > 0 && step <= MAX_STEP)) throw refusal("damaged");
  if (nibbles.length !== 2 * half) throw refusal("not as many as its model has");
  const levels = Int8Array.from({ length: count }, (_, index) => {
    const nibble = (at: number): number => (nibbles[at] >> (4 * (index % 2))) % 16;
    const folded = nibble(index >> 1) + 16 * nibble(half + (index >> 1));
    return folded % 2 ? -(folded + 1) / 2 : folded / 2;
  });
  return { levels, step };
}

/** For each adaptable weight, in order. */
function placesIn(onnx: Uint8Array, places: WeightPlace[]): { at: number; gain: number }[] {
  if (places.some(({ offset, count }) => offset + 4 * count > onnx.length))
    throw new RescaleError("invalid-model", "model.json places adaptable weights outside the model's graph");
  return places.flatMap(({ offset, count, gain }) =>
    Array.from({ length: count }, (_, index) => ({ at: offset + 4 * index, gain })),
  );
}

/** Without their gains, as a change counts them. */
export function weightsIn(onnx: Uint8Array, places: WeightPlace[]): Float32Array {
  const view = new DataView(onnx.buffer, onnx.byteOffset);
  return Float32Array.from(placesIn(onnx, places), ({ at, gain }) => view.getFloat32(at, true) / gain);
}

/** A copy of a graph's file, with the change added to its weights. */
export function applyChange(onnx: Uint8Array, places: WeightPlace[], { levels, step }: WeightChange): Bytes {
  const changed = new Uint8Array(onnx);
  const view = new DataView(changed.buffer);
  for (const [index, { at, gain }] of placesIn(onnx, places).entries())
    view.setFloat32(at, view.getFloat32(at, true) + gain * step * levels[index], true);
  return changed;
}
