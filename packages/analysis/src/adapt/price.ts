// What adapted weights must gain to be worth their bytes.

import type { Gain } from "./gain.ts";

/** What luma usually gains when a stream's bytes double, in dB. */
export const USUAL_SLOPE = 3.5;
/** Of harm to chroma, beside luma: U and V each weigh a sixth of luma, as in the codecs' own tests. */
const CHROMA_WEIGHT = 1 / 3;
/** A tag holds Base64. */
const BITS_PER_BYTE = 6;
/** At a smaller stream's price no weight would start to move, though a drawing may gain many dB. */
const LEAST_BYTES = 30_000;

/** A stream's place on its curve. */
export interface Price {
  videoBytes: number;
  slope: number;
}

/** The gain, less what the same bytes would have gained in the stream. Chroma counts only where it is harmed. */
export function meritOf({ luma, chroma }: Gain, bytes: number, { videoBytes, slope }: Price): number {
  return luma + CHROMA_WEIGHT * Math.min(0, chroma) - slope * Math.log2(1 + bytes / videoBytes);
}

/** What a bit of the weights costs while they are learnt. */
export function decibelsPerBit({ videoBytes, slope }: Price): number {
  return slope / (Math.LN2 * Math.max(videoBytes, LEAST_BYTES) * BITS_PER_BYTE);
}
