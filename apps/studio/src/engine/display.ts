// The caches hold exact pixels, for scores and exports. Only here do they become what a screen shows.

import { forDisplay, rgbaFormat } from "@rescale/core/video";
import { type CachedFrame, FrameCache } from "./frame-cache.ts";

/** The page asks for the frame at the playhead again with every report of progress. */
const shown = new FrameCache(256 * 2 ** 20);

/** In 8-bit SDR. */
export function displayed(picture: CachedFrame): CachedFrame {
  const { width, height, data, depth = 8, transfer, id } = picture;
  if (depth === 8 && !transfer) return picture;
  const known = id && shown.get(id, 0);
  if (known) return known;
  const made = { width, height, data: forDisplay(data, { ...rgbaFormat(picture, depth), transfer }) };
  return id ? shown.set(id, 0, made) : made;
}
