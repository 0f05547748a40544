import { toRgba } from "../cpu/colour.ts";
import { nearestBlur } from "../settings.ts";
import { type Clip, ClipReader } from "../video/clip.ts";
import type { Bytes, Size } from "../video/frame.ts";
import { frameCount } from "../video/timing.ts";

/** Near the start, since some containers can only be decoded from there. */
const SAMPLED_FRAMES = [0, 12, 24];

/**
 * The `sharpness` that three in four training clips exceed after a blur and a shrink by 3. With the median, half of all
 * suggestions would be too wide, and that rings.
 */
const SHARPNESS_BY_BLUR = [
  [0.768, 0.2],
  [0.72, 0.6],
  [0.641, 1],
  [0.547, 1.5],
  [0.461, 2],
  [0.391, 2.5],
  [0.339, 3],
];

/** How quickly green bends, against how steep it is. Fourth powers let the strongest edges decide. NaN if it is flat. */
function sharpness(frames: Bytes[], { width, height }: Size): number {
  let [bends, slopes] = [0, 0];
  for (const rgba of frames) {
    for (const step of [4, 4 * width]) {
      for (let y = 1; y < height - 1; y++) {
        for (let x = 1, at = 4 * (y * width + 1) + 1; x < width - 1; x++, at += 4) {
          const bend = (rgba[at + step] + rgba[at - step] - 2 * rgba[at]) ** 2;
          const slope = (rgba[at + step] - rgba[at - step]) ** 2;
          bends += bend * bend;
          slopes += slope * slope;
        }
      }
    }
  }
  return (bends / slopes) ** (1 / 4);
}

/** A guess at the σ that a small video was blurred with. A soft lens looks the same, and counts as blur. */
export async function suggestBlur(clip: Clip): Promise<number> {
  const { format, timing } = clip.video;
  await using reader = new ClipReader(clip);
  const frames = await reader.pick(SAMPLED_FRAMES.filter((frame) => frame < frameCount(timing)));
  const measured = sharpness(
    frames.map((frame) => toRgba(frame, format)),
    format,
  );
  const below = SHARPNESS_BY_BLUR.findLastIndex(([value]) => value > measured);
  const [from, to] = [SHARPNESS_BY_BLUR[below], SHARPNESS_BY_BLUR[below + 1]];
  if (!from || !to) return (from ?? to)[1];
  return nearestBlur(from[1] + ((to[1] - from[1]) * (from[0] - measured)) / (from[0] - to[0]));
}
