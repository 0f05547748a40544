import { numbersIn, type Span } from "@rescale/core/video";
import { displayed } from "./display.ts";
import type { CachedFrame } from "./frame-cache.ts";
import { isFileSide, type Side } from "./protocol.ts";

const SIDES: Side[] = ["source", "restored", "plain", "full", "rival"];

/** For each side, a picture whose lines are one row of every frame of the span. */
export async function profilesOf(
  picturesAt: (frame: number) => Promise<Partial<Record<Side, CachedFrame>>>,
  row: number,
  span: Span,
): Promise<Partial<Record<Side, CachedFrame>>> {
  const profiles: Partial<Record<Side, CachedFrame>> = {};
  for (const frame of numbersIn(span)) {
    const frames = await picturesAt(frame);
    for (const side of [...SIDES, ...Object.keys(frames).filter(isFileSide)]) {
      const picture = frames[side];
      if (!picture) continue;
      const { width, height, data } = picture;
      const start = 4 * width * Math.min(row, height - 1);
      profiles[side] ??= { width, height: span.count, data: new Uint8Array(4 * width * span.count) };
      const line = displayed({ ...picture, height: 1, data: data.subarray(start, start + 4 * width), id: undefined });
      profiles[side].data.set(line.data, 4 * width * (frame - span.start));
    }
  }
  return profiles;
}
