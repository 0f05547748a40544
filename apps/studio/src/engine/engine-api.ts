// The engine as the page calls it.

import { difference, ssimHeatMap } from "@rescale/analysis/inspect";
import { chooseBackend } from "@rescale/core/backend";
import type { Span } from "@rescale/core/video";
import { browserBackends, browserMedia, warmFfmpeg, withServedEncoder } from "@rescale/library/browser";
import { transfer } from "comlink";
import { displayed } from "./display.ts";
import { createEngine } from "./engine.ts";
import { type CachedFrame, FrameCache } from "./frame-cache.ts";
import { openFrameRing } from "./frame-ring.ts";
import { models } from "./models.ts";
import { profilesOf } from "./profile.ts";
import {
  DIFFERENCE_GAIN,
  HEAT_MAP_WORST,
  type Profiles,
  type Side,
  type Track,
  type ViewerBitmaps,
} from "./protocol.ts";

openFrameRing().then(
  (ring) => Object.assign(FrameCache, { overflow: ring }),
  () => {},
);

// Nearly every job needs it, and it loads while the clip opens.
warmFfmpeg();

const { media, isServed } = withServedEncoder(browserMedia);
const encoder = { isServed: () => isServed };

const engine = createEngine(
  () => models.catalogue(),
  media,
  (choice, needed, onFallback) => chooseBackend(choice, needed, browserBackends, onFallback),
  // On the channel of the replies, so that the page hears both in the order in which they happened.
  (status) => postMessage({ status }),
);

/** Bitmaps cross to the page without a copy, and it draws them without touching a pixel. */
function toBitmap({ data: { buffer, byteOffset, length }, width }: CachedFrame): Promise<ImageBitmap> {
  const image = new ImageData(new Uint8ClampedArray(buffer, byteOffset, length), width);
  return createImageBitmap(image, { colorSpaceConversion: "none" });
}

function handOver<T extends ViewerBitmaps | Profiles>(made: T): T {
  return transfer(
    made,
    Object.values(made.bitmaps).filter((bitmap) => bitmap !== undefined),
  );
}

async function bitmaps(frame: number, tracks: Track[]): Promise<ViewerBitmaps> {
  const found = await engine.project.pictures(frame, tracks);
  const frames: Partial<Record<Track, CachedFrame>> = {};
  for (const track of tracks) {
    const picture = found?.frames[track];
    frames[track] = picture && displayed(picture);
  }
  const [left, right] = tracks.map((track) => frames[track]);
  if (left && right && tracks.includes("difference")) frames.difference = difference(left, right, DIFFERENCE_GAIN);
  if (left && right && tracks.includes("ssim")) frames.ssim = ssimHeatMap(left, right, HEAT_MAP_WORST);
  const pictures: ViewerBitmaps = { frame, bitmaps: {}, preview: found?.preview ?? false };
  for (const track of new Set(tracks)) {
    const picture = frames[track];
    if (picture) pictures.bitmaps[track] = await toBitmap(picture);
  }
  return handOver(pictures);
}

async function profileBitmaps(row: number, span: Span): Promise<Profiles> {
  const profiles: Profiles = { span, bitmaps: {} };
  const sidesAt = async (frame: number) => (await engine.project.pictures(frame))?.frames ?? {};
  for (const [side, picture] of Object.entries(await profilesOf(sidesAt, row, span)))
    if (picture) profiles.bitmaps[side as Side] = await toBitmap(picture);
  return handOver(profiles);
}

export const api = { ...engine, encoder, viewer: { bitmaps, profiles: profileBitmaps } };
