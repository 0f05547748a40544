import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ffmpeg, noise, probe, ROOT } from "../../../testing/media.ts";
import { packWeights } from "../../core/src/model/weight-change.ts";

/** A copy of an export of `live` with random weights and luma offsets, which grow with each set. The last biases brighten the full exit. */
export function withSets(small, copy, stretches, ...options) {
  const tag = JSON.parse(probe(small).format.tags.comment.slice("rescale:".length));
  const manifest = join(ROOT, "models", tag.model.version === 1 ? "live" : `live-${tag.model.version}`, "model.json");
  const count = JSON.parse(readFileSync(manifest, "utf8")).adaptation.tensors.reduce((sum, own) => sum + own.count, 0);
  const sets = Array.from({ length: 1 + Math.max(...stretches.map(({ set }) => set)) }, (_, set) => ({
    levels: Int8Array.from(noise(count, set + 1), (value) => Number(value > 223) - Number(value < 32)).fill(64, -6, -2),
    step: 4 ** set / 64,
    lumaOffsets: Int8Array.from({ length: 256 }, (_, level) => ((set + 1) * (128 - level)) / 32),
  }));
  const comment = `rescale:${JSON.stringify({ ...tag, format: 4, weights: packWeights({ sets, stretches }) })}`;
  ffmpeg("-i", small, "-c", "copy", "-metadata", `comment=${comment}`, ...options, copy);
  return copy;
}
