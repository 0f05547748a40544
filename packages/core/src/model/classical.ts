import { cut } from "../backend/backend.ts";
import type { Filter } from "../video/filters.ts";
import { scaleSize } from "../video/frame.ts";
import { planeResampler } from "../video/resample.ts";
import { MAX_SCALE } from "./manifest.ts";
import { type Model, NO_LOSS } from "./model.ts";

const FILTERS: Record<Filter, { title: string; taps: number }> = {
  bicubic: { title: "Bicubic", taps: 4 },
  lanczos: { title: "Lanczos", taps: 6 },
};

export const WEIGHTLESS = {
  version: 1,
  hash: null,
  score: null,
  kind: "rescaler" as const,
  temporalFactor: 1,
  framesPerGroup: 1,
  framesAhead: { down: 0, up: 0 },
  fillsTo: 1,
  contextFrames: 0,
  channels: { down: "yuv", up: "rgb" } as const,
  drawsSamples: false,
  cell: 1,
  seesWholeFrame: false,
  qpRange: null,
  blurRange: null,
  trainedFor: null,
  parameters: 0,
};

export function filterModel(filter: Filter, scale: number): Model {
  const { title, taps } = FILTERS[filter];
  // Three colours and two passes, of which one runs on rows of the small size.
  const macs = 3 * taps * (1 + 1 / scale);
  return {
    info: {
      ...WEIGHTLESS,
      id: filter,
      title,
      summary: `Plain ${title} scaling down and up, with no network.`,
      scale,
      maxScale: MAX_SCALE,
      // As ffmpeg does. RGB would clip the overshoots, and a baseline weaker than the real thing flatters every model.
      channels: { down: "yuv", up: "yuv" },
      changesSource: scale > 1,
      macsPerPixel: { down: macs, up: macs },
    },
    atScale: (other) => filterModel(filter, other),
    prepare: async () => {},
    async run(direction, input, backend, _signal, { blur, size } = NO_LOSS) {
      if (direction === "up") return backend.resample(input, size ?? scaleSize(input, scale), filter);
      // With a blur it is an upscaler's baseline, and must get the small video that the upscaler gets.
      return backend.resample(
        input,
        size ?? scaleSize(input, 1 / scale),
        blur === undefined ? filter : "bicubic",
        blur,
      );
    },
    onPlanes: ({ from, to, ratio }, { blur }) =>
      blur === undefined ? planeResampler(from, to, filter, ratio) : undefined,
  };
}

/** The baseline that leaves everything to the codec. */
export const FULL_SIZE: Model = {
  info: {
    ...WEIGHTLESS,
    id: "full-size",
    title: "Full size",
    summary: "The clip encoded at its own size.",
    scale: 1,
    changesSource: false,
    macsPerPixel: { down: 0, up: 0 },
  },
  prepare: async () => {},
  run: async (_direction, input, backend) => cut(backend, input, input),
  onPlanes: ({ from, to, ratio }) => planeResampler(from, to, "bicubic", ratio),
};
