import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ffmpeg, noise, probe, ROOT } from "../../../testing/media.ts";
import { packWeights } from "../../core/src/model/weight-change.ts";

/** Random weights and luma offsets for a version of `live`, which grow with `set`. The last biases brighten the full exit. */
export function randomSet({ version }, set) {
  const manifest = join(ROOT, "models", version === 1 ? "live" : `live-${version}`, "model.json");
  const count = JSON.parse(readFileSync(manifest, "utf8")).adaptation.tensors.reduce((sum, own) => sum + own.count, 0);
  return {
    levels: Int8Array.from(noise(count, set + 1), (value) => Number(value > 223) - Number(value < 32)).fill(64, -6, -2),
    step: 4 ** set / 64,
    lumaOffsets: Int8Array.from({ length: 256 }, (_, level) => ((set + 1) * (128 - level)) / 32),
  };
}

/** A copy of an export of `live` with such sets. */
export function withSets(small, copy, stretches, ...options) {
  const tag = JSON.parse(probe(small).format.tags.comment.slice("rescale:".length));
  const length = 1 + Math.max(...stretches.map(({ set }) => set));
  const sets = Array.from({ length }, (_, set) => randomSet(tag.model, set));
  const comment = `rescale:${JSON.stringify({ ...tag, format: 4, weights: packWeights({ sets, stretches }) })}`;
  ffmpeg("-i", small, "-c", "copy", "-metadata", `comment=${comment}`, ...options, copy);
  return copy;
}
