// What a model has learnt from a clip, and the text that a tag carries it as. docs/formats.md gives the layout.

import { inflateSync, strFromU8, strToU8 } from "fflate";
import { RescaleError } from "../support/errors.ts";
import type { Bytes } from "../video/frame.ts";
import { type RangeCoder, RangeReader, RangeWriter } from "./range-coder.ts";

export interface WeightChange {
  /** What is added to each adaptable weight, in multiples of `step`. */
  levels: Int8Array;
  step: number;
  /** What is added to each 8-bit level of luma before the network sees it. */
  lumaOffsets?: Int8Array;
}

/** The frames from `start` up to the next stretch take the set of this index. */
export interface Stretch {
  start: number;
  set: number;
}

/** A set of weights for each group of like scenes. */
export interface ClipWeights {
  sets: WeightChange[];
  /** The first starts at frame 0. */
  stretches: Stretch[];
}

export const LUMA_LEVELS = 256;
export const MAX_SETS = 64;
export const MAX_STRETCHES = 20_000;
export const MAX_LEVEL = 127;
/** A step is a whole number of these, and at most 1. No sound change comes near that. */
export const STEP_UNIT = 1 / 4096;

/** It is no letter of Base64, with which the layout of tag formats 2 and 3 starts. */
const MARK = "*";
const CHECKSUM_BYTES = 4;
/** How far back the levels lie that tell most about the next: in its filter, and at its place in earlier filters. */
const NEIGHBOURS = [1, 1, 2, 3, 3, 9, 9, 18, 27, 36, 144, 288];
const CONTEXTS = { busy: 8, lately: 8, size: 4 };
/** Past those of the levels. */
const OFFSET_CONTEXTS = 512;

export function forWholeClip(change: WeightChange): ClipWeights {
  return { sets: [change], stretches: [{ start: 0, set: 0 }] };
}

export function setAt({ stretches }: Pick<ClipWeights, "stretches">, frame: number): number {
  return stretches.findLast(({ start }) => start <= frame)?.set ?? 0;
}

/** FNV-1a. */
function checksum(bytes: Uint8Array): number {
  return bytes.reduce((hash, byte) => Math.imul(hash ^ byte, 0x01000193), 0x811c9dc5) >>> 0;
}

/** Each level is its size in unary, and then its sign. Most are zero, and the others lie close together. */
function codeLevels(coder: RangeCoder, given: Int8Array): Int8Array {
  const levels = new Int8Array(given.length);
  const signs = CONTEXTS.busy * CONTEXTS.lately * CONTEXTS.size;
  /** 4,096 times the mean size of about the last 64 levels. */
  let mean = 0;
  for (let at = 0; at < levels.length; at++) {
    let near = 0;
    for (const back of NEIGHBOURS) if (back <= at) near += Math.abs(levels[at - back]);
    const busy = Math.min(near < 4 ? near : 33 - Math.clz32(near), CONTEXTS.busy - 1);
    const lately = Math.min(32 - Math.clz32(mean >> 6), CONTEXTS.lately - 1);
    const first = CONTEXTS.size * (CONTEXTS.lately * busy + lately);
    let size = 0;
    while (size <= MAX_LEVEL && coder.bit(first + Math.min(size, CONTEXTS.size - 1), Math.abs(given[at]) > size))
      size++;
    if (size > 0) {
      const before = 3 * Math.sign(levels[at - 1] ?? 0) + Math.sign(levels[at - 3] ?? 0);
      levels[at] = coder.bit(signs + 4 + before, given[at] < 0) ? -size : size;
    }
    mean += 64 * size - (mean >> 6);
  }
  return levels;
}

/** Each is coded as its difference from the one before. That is 0 where nothing moves, and -1 where levels are gathered. */
function codeOffsets(coder: RangeCoder, given?: Int8Array): Pick<WeightChange, "lumaOffsets"> {
  if (!coder.bit(OFFSET_CONTEXTS, given !== undefined)) return {};
  const lumaOffsets = new Int8Array(LUMA_LEVELS);
  for (let level = 0, before = 0; level < LUMA_LEVELS; level++) {
    const rise = (given?.[level] ?? 0) - before;
    if (coder.bit(OFFSET_CONTEXTS + (before ? 1 : 2), rise !== 0))
      before += (coder.bit(OFFSET_CONTEXTS + 3, rise < 0) ? -1 : 1) * (1 + coder.number(Math.abs(rise) - 1));
    lumaOffsets[level] = before;
  }
  return { lumaOffsets };
}

function writeSets({ sets, stretches }: ClipWeights): Bytes {
  const writer = new RangeWriter();
  for (const number of [sets[0].levels.length, sets.length - 1, stretches.length - 1]) writer.number(number);
  for (const [index, { start, set }] of stretches.entries()) {
    if (index > 0) writer.number(start - stretches[index - 1].start - 1);
    writer.number(set);
  }
  for (const { levels, step, lumaOffsets } of sets) {
    writer.number(Math.round(step / STEP_UNIT) - 1);
    codeLevels(writer, levels);
    codeOffsets(writer, lumaOffsets);
  }
  const bytes = Uint8Array.from([0, 0, 0, 0, ...writer.finish()]);
  new DataView(bytes.buffer).setUint32(0, checksum(bytes.subarray(CHECKSUM_BYTES)), true);
  return bytes;
}

const asText = (bytes: Uint8Array): string => MARK + btoa(strFromU8(bytes, true));

export const packWeights = (weights: ClipWeights): string => asText(writeSets(weights));

/** As a file of its own, beside a playlist. */
export const packSet = (change: WeightChange): Bytes => writeSets(forWholeClip(change));

export function unpackSet(bytes: Uint8Array, count: number, fileName: string): WeightChange {
  return unpackWeights(asText(bytes), count, fileName).sets[0];
}

/** Undefined if they are for another `count` of weights. */
function readSets(bytes: Uint8Array, count: number): ClipWeights | undefined {
  const reader = new RangeReader(bytes);
  function below(limit: number): number {
    const number = reader.number(0);
    if (number >= limit) throw new RangeError();
    return number;
  }
  if (reader.number(0) !== count) return undefined;
  const sets = below(MAX_SETS) + 1;
  let start = 0;
  const stretches = Array.from({ length: below(MAX_STRETCHES) + 1 }, (_, index): Stretch => {
    if (index > 0) start += reader.number(0) + 1;
    return { start, set: below(sets) };
  });
  return {
    stretches,
    sets: Array.from({ length: sets }, () => ({
      step: (below(1 / STEP_UNIT) + 1) * STEP_UNIT,
      levels: codeLevels(reader, new Int8Array(count)),
      ...codeOffsets(reader),
    })),
  };
}

/** The layout of tag formats 2 and 3. */
function readDeflated(bytes: Uint8Array, count: number): ClipWeights | undefined {
  const step = new DataView(bytes.buffer, bytes.byteOffset).getFloat32(0, true);
  if (!(step > 0 && step <= 1)) throw new RangeError();
  const half = Math.ceil(count / 2);
  // The spare byte shows a stream that is too long.
  const nibbles = inflateSync(bytes.subarray(4), { out: new Uint8Array(2 * half + 1) });
  if (nibbles.length !== 2 * half) return undefined;
  const levels = Int8Array.from({ length: count }, (_, index) => {
    const nibble = (at: number): number => (nibbles[at] >> (4 * (index % 2))) % 16;
    const folded = nibble(index >> 1) + 16 * nibble(half + (index >> 1));
    return folded % 2 ? -(folded + 1) / 2 : folded / 2;
  });
  return forWholeClip({ levels, step });
}

/** `count` is how many weights the model lets change. */
export function unpackWeights(text: string, count: number, fileName: string): ClipWeights {
  const refusal = (why: string): RescaleError =>
    new RescaleError("damaged-export", `the adapted weights in ${fileName} are ${why}`);
  const hasSets = text.startsWith(MARK);
  if (text.length > (hasSets ? MAX_SETS : 1) * (2 * count + 100)) throw refusal("larger than its model can take");
  let weights: ClipWeights | undefined;
  try {
    const bytes = strToU8(atob(hasSets ? text.slice(1) : text), true);
    const rest = bytes.subarray(CHECKSUM_BYTES);
    if (new DataView(bytes.buffer, bytes.byteOffset).getUint32(0, true) !== checksum(rest)) throw new RangeError();
    weights = (hasSets ? readSets : readDeflated)(rest, count);
  } catch {
    throw refusal("damaged");
  }
  if (!weights) throw refusal("not as many as its model has");
  return weights;
}
