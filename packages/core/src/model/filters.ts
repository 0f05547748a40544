// A plain filter is either half of a method.

import { type Frames, StoredFrames, select, toGroup } from "../backend/frames.ts";
import { numbersIn } from "../video/clip.ts";
import type { Filter } from "../video/filters.ts";
import { type Bytes, type FrameFormat, type Size, samePlanes, sameSize } from "../video/frame.ts";
import { planeResampler } from "../video/resample.ts";
import {
  channelsFor,
  type Direction,
  FRAME_BY_FRAME,
  type Half,
  type HalfInfo,
  type Restorer,
  type RestorerInfo,
  type Shrinker,
  type ShrinkerInfo,
} from "./half.ts";
import { inGroups } from "./in-groups.ts";
import { MAX_SCALE } from "./manifest.ts";
import { type Model, pair } from "./model.ts";

const FILTERS: Record<Filter, { title: string; taps: number }> = {
  bicubic: { title: "Bicubic", taps: 4 },
  lanczos: { title: "Lanczos", taps: 6 },
};

/** The card of a model without a package. */
export const WEIGHTLESS = { version: 1, hash: null, score: null, temporalFactor: 1, trainedFor: null, parameters: 0 };

/** Three colours and two passes, of which one runs on rows of the small size. */
const macsOf = (filter: Filter, scale: number): number => 3 * FILTERS[filter].taps * (1 + 1 / scale);

/** The input's samples for each of the output's. A whole scale pads the frame, and any other stretches it. */
export function samplingRatio(direction: Direction, scale: number, from: Size, to: Size): Size {
  const along = (side: keyof Size): number => {
    if (direction === "down") return Number.isInteger(scale) ? scale : from[side] / to[side];
    return (Number.isInteger(scale) ? scale : to[side] / from[side]) ** -1;
  };
  return { width: along("width"), height: along("height") };
}

/** Scales YUV planes as they are stored where they stay planes of that kind, and groups otherwise. */
function filtering(direction: Direction, filter: Filter, scale: number, info: HalfInfo): Half["run"] {
  const onGroups = inGroups(direction, { scale, temporalFactor: 1 }, info, async (input, size, { blur }, device) => {
    if (sameSize(input, size) && blur === undefined) return toGroup(device.backend, input, "rgb");
    // With a blur it stands beside an upscaler, and must make the small video that the upscaler gets.
    if (direction === "down" && blur !== undefined) return device.backend.resample(input, size, "bicubic", blur);
    return device.backend.resample(input, size, filter);
  });
  /** Its tables serve a whole clip. */
  let latest: { key: string; resample(frame: Bytes): Bytes } | undefined;

  return async (input, wanted, conditions, device) => {
    const { format } = wanted;
    const keepsPlanes = format && input instanceof StoredFrames && samePlanes(input.format, format);
    if (!keepsPlanes || info.channels === "rgb" || conditions.blur !== undefined)
      return onGroups(input, wanted, conditions, device);
    const ratio = samplingRatio(direction, scale, input, wanted);
    const key = JSON.stringify([input.format, format, ratio]);
    if (latest?.key !== key) latest = { key, resample: planeResampler(input.format, format, filter, ratio) };
    return new StoredFrames(input.bytes.slice(0, wanted.count).map(latest.resample), format, wanted);
  };
}

function isStoredAs(frames: Frames, format?: FrameFormat): boolean {
  const isStored = format !== undefined && frames instanceof StoredFrames;
  return isStored && frames.format.layout === format.layout && sameSize(frames.format, format);
}

/** Leaves one frame in `temporalFactor` as it is. Full size must be the plain encode that it stands for. */
export function keepingShrinker(temporalFactor = 1, needs: Partial<ShrinkerInfo> = {}): Shrinker {
  const info = { ...FRAME_BY_FRAME, group: temporalFactor, fillsTo: 1, ...needs };
  return {
    info,
    async run(input, wanted, conditions, { backend }) {
      const numbers = numbersIn({ start: 0, count: wanted.count });
      const places = numbers.map((frame) => Math.min(temporalFactor * frame, input.count - 1));
      if (isStoredAs(input, wanted.format)) return select(backend, [input], places);
      using kept = select(backend, [input], places);
      return toGroup(backend, kept, channelsFor(info, wanted, conditions));
    },
  };
}

export function filterShrinker(filter: Filter, scale: number, needs: Partial<ShrinkerInfo> = {}): Shrinker {
  const info = { ...FRAME_BY_FRAME, fillsTo: 1, macsPerPixel: macsOf(filter, scale), filter, ...needs };
  if (scale === 1 && info.channels !== "rgb") return keepingShrinker(1, info);
  return { info, run: filtering("down", filter, scale, info) };
}

export function filterRestorer(filter: Filter, scale: number, needs: Partial<RestorerInfo> = {}): Restorer {
  const info = { ...FRAME_BY_FRAME, macsPerPixel: macsOf(filter, scale), ...needs };
  return { info, run: filtering("up", filter, scale, info) };
}

export function filterModel(filter: Filter, scale: number): Model {
  const { title } = FILTERS[filter];
  const summary = `Plain ${title} scaling down and up, with no network.`;
  const card = { ...WEIGHTLESS, id: filter, title, summary, scale, maxScale: MAX_SCALE };
  return {
    ...pair(card, filterShrinker(filter, scale), filterRestorer(filter, scale)),
    atScale: (other) => filterModel(filter, other),
  };
}

/** All upscalers of a scale have it, so that they enlarge the very same small video. */
export function upscalersShrinker(scale: number, macsPerPixel = macsOf("bicubic", scale)): Shrinker {
  return filterShrinker("bicubic", scale, { channels: "rgb", macsPerPixel });
}

export const BICUBIC_LANCZOS = "bicubic-lanczos";

/** Lanczos in an upscaler's place. */
export function bicubicLanczos(scale: number): Model {
  const summary = "Plain Lanczos scaling up, of the small video that an upscaler gets.";
  const card = {
    ...WEIGHTLESS,
    id: BICUBIC_LANCZOS,
    title: "Lanczos after bicubic",
    summary,
    scale,
    maxScale: MAX_SCALE,
  };
  return { ...pair(card, upscalersShrinker(scale), filterRestorer("lanczos", scale)), atScale: bicubicLanczos };
}

/** The baseline that leaves everything to the codec. */
export const FULL_SIZE: Model = pair(
  { ...WEIGHTLESS, id: "full-size", title: "Full size", summary: "The clip encoded at its own size.", scale: 1 },
  keepingShrinker(),
  // It only takes the padding off.
  filterRestorer("bicubic", 1, { channels: "either", macsPerPixel: 0 }),
);
