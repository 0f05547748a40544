// The runs of a variable frame rate grow with the clip, so a tag holds many of them deflated, in Base64.

import { deflateSync, inflateSync, strFromU8, strToU8 } from "fflate";
import type { Timing } from "../video/timing.ts";

const MOST_PLAIN_RUNS = 500;
/** Days of video take less. A few bytes could inflate to far more. */
const MAX_BYTES = 2 ** 26;
/** Deflate's greatest ratio. */
const MAX_GROWTH = 1032;

/** A few runs stay as they are. */
export function packRuns(runs: Timing["runs"]): Timing["runs"] | string {
  if (runs.length <= MOST_PLAIN_RUNS) return runs;
  // Like numbers side by side deflate better than pairs do.
  const columns = [0, 1].map((column) => runs.map((run) => run[column]));
  return btoa(strFromU8(deflateSync(strToU8(JSON.stringify(columns)), { level: 9 }), true));
}

/** What is not packed, or cannot be unpacked, is left for the tag's schema to judge. */
export function unpackRuns(stored: unknown): unknown {
  if (typeof stored !== "string") return stored;
  try {
    const out = new Uint8Array(Math.min(MAX_GROWTH * stored.length, MAX_BYTES));
    const [frames, ticks]: number[][] = JSON.parse(strFromU8(inflateSync(strToU8(atob(stored), true), { out })));
    return frames.map((count, run) => [count, ticks[run]]);
  } catch {
    return stored;
  }
}
