import { MAX_BLUR } from "../model/manifest.ts";
import { nearestBlur } from "../model/model.ts";
import type { Clip } from "../video/clip.ts";
import { ClipReader } from "../video/clip-reader.ts";
import { forDisplay } from "../video/conversion.ts";
import type { Bytes, Size } from "../video/frame.ts";
import { frameCount } from "../video/timing.ts";

/** Near the start, since some containers can only be decoded from there. */
const SAMPLED_FRAMES = [0, 12, 24];

/**
 * σ is linear in the logarithms of these filters' strengths. The weights are a least-squares fit to the training clips,
 * blurred by σ 0.2 to 3 and shrunk by 3, where it is off by 0.26 on average. They add up to 0, so contrast is no matter.
 */
const FILTERS = [
  { taps: [1, 0, -1], weight: -0.48 },
  { taps: [1, -2, 1], weight: -4.08 },
  { taps: [1, 0, -2, 0, 1], weight: 4.56 },
];
const INTERCEPT = -1.8;
const LEAST_BLUR = 0.2;

/** Of green, along rows and columns. Fourth powers let the strongest edges decide. */
function logStrength(frames: Bytes[], { width, height }: Size, taps: number[]): number {
  let sum = 0;
  for (const rgba of frames) {
    for (const step of [4, 4 * width]) {
      for (let y = 2; y < height - 2; y++) {
        for (let x = 2; x < width - 2; x++) {
          const first = 4 * (y * width + x) + 1 - step * (taps.length >> 1);
          let value = 0;
          for (let tap = 0; tap < taps.length; tap++) value += taps[tap] * rgba[first + tap * step];
          sum += value * value * value * value;
        }
      }
    }
  }
  return Math.log(sum) / 4;
}

const suggestions = new WeakMap<Clip, number>();

/** A guess at the σ that a small video was blurred with. A soft lens looks the same, and counts as blur. */
export async function suggestBlur(clip: Clip): Promise<number> {
  const blur = suggestions.get(clip) ?? (await estimateBlur(clip));
  suggestions.set(clip, blur);
  return blur;
}

async function estimateBlur(clip: Clip): Promise<number> {
  const { format, timing } = clip.video;
  await using reader = new ClipReader(clip);
  const frames = await reader.pick(SAMPLED_FRAMES.filter((frame) => frame < frameCount(timing)));
  const pictures = frames.map((frame) => forDisplay(frame, format));
  const blur = FILTERS.reduce((sum, { taps, weight }) => sum + weight * logStrength(pictures, format, taps), INTERCEPT);
  // A flat picture gives no number.
  return Number.isFinite(blur) ? nearestBlur(Math.min(Math.max(blur, LEAST_BLUR), MAX_BLUR)) : LEAST_BLUR;
}
