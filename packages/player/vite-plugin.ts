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
      levels: levelsIn(file),
    })),
  };
}

export function liveWeights(): Plugin {
  return {
    name: NAME,
    resolveId: (id) => (id === NAME ? `\0${NAME}` : undefined),
    load: (id) => (id === `\0${NAME}` ? `export default JSON.parse('${JSON.stringify(describeLive())}');` : undefined),
  };
}
