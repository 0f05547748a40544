// Gives `virtual:live-weights`: the weights in `live`'s graphs, as whole numbers that compress to about a byte each.

import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Plugin } from "vite";
import type { Manifest } from "../core/src/model/manifest.ts";
import { weightsIn } from "../core/src/model/weight-change.ts";

const NAME = "virtual:live-weights";
const FOLDER = join(import.meta.dirname, "../../models/live");
/** The trainer rounds every weight to a multiple of this. */
const STEP = 1 / 512;

/** It puts zero amid the range of a low digit, and of a high one. */
const BIAS = 32 * 64 + 32;

/** Each level is two digits to the base 64. With the high ones apart from the low ones, they compress best. */
function pack(levels: number[]): string[] {
  const digits = (shift: number): string =>
    levels.map((level) => String.fromCharCode(48 + (((level + BIAS) >> shift) & 63))).join("");
  if (levels.some((level) => Math.abs(level) > 2000)) throw new Error("a weight of live is too large for the player");
  return [digits(6), digits(0)];
}

const UNPACK = `([high, low]) =>
  Array.from(high, (_, at) => 64 * (high.charCodeAt(at) - 48) + low.charCodeAt(at) - 48 - ${BIAS})`;

function describeLive(): object {
  const { graphs, adaptation, maxScale }: Manifest = JSON.parse(readFileSync(join(FOLDER, "model.json"), "utf8"));
  const levelsIn = (file: string): number[] =>
    Array.from(weightsIn(readFileSync(join(FOLDER, file)), adaptation?.tensors ?? []), (weight) =>
      Math.round(weight / STEP),
    );
  return {
    hash: createHash("sha256")
      .update([graphs.up, ...graphs.ranges].map(({ sha256 }) => sha256).join(""))
      .digest("hex"),
    step: STEP,
    ranges: [...graphs.ranges, { ...graphs.up, upTo: maxScale }].map(({ upTo, file }) => ({
      upTo,
      levels: pack(levelsIn(file)),
    })),
  };
}

const moduleOf = (packed: object): string => `
  const live = ${JSON.stringify(packed)};
  for (const range of live.ranges) range.levels = (${UNPACK})(range.levels);
  export default live;`;

export function liveWeights(): Plugin {
  return {
    name: NAME,
    resolveId: (id) => (id === NAME ? `\0${NAME}` : undefined),
    load: (id) => (id === `\0${NAME}` ? moduleOf(describeLive()) : undefined),
  };
}
