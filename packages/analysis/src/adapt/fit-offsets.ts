// Fits the offsets of luma's levels that an adapted network's input gets.

import { LUMA_LEVELS, MAX_LEVEL } from "@rescale/core/model";
import { samplePlanesOf, stepOf } from "@rescale/core/video";
import type { Patches } from "./patches.ts";

/** About what an offset takes that differs from the one before. */
const BITS = 6;
/** So many samples without an error are added to each level, so that a rare one stays where it is. */
const DOUBT = 20;

/** Each level's mean error, where that is worth its bits. Undefined if it nowhere is. */
export function fitLumaOffsets({ patches, format }: Patches, decibelsPerBit: number): Int8Array | undefined {
  const step = stepOf(format);
  const counts = new Float64Array(LUMA_LEVELS);
  const errors = new Float64Array(LUMA_LEVELS);
  let squared = 0;
  for (const { plain, source, weight } of patches) {
    const [[given], [wanted]] = [plain, source].map((patch) => samplePlanesOf(patch, format));
    for (let at = 0; at < given.length; at++) {
      const level = Math.min(Math.round(given[at] / step), LUMA_LEVELS - 1);
      const error = (wanted[at] - given[at]) / step;
      counts[level] += weight;
      errors[level] += weight * error;
      squared += weight * error * error;
    }
  }
  const price = (BITS * decibelsPerBit * squared * Math.LN10) / 10;
  const offsets = Int8Array.from(counts, (count, level) => {
    const offset = Math.min(Math.max(Math.round(errors[level] / (count + DOUBT)), -MAX_LEVEL), MAX_LEVEL);
    return offset * (2 * errors[level] - offset * count) > price ? offset : 0;
  });
  return offsets.some(Boolean) ? offsets : undefined;
}
