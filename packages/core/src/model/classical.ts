import { cut } from "../backend.ts";
import { scaleSize } from "../video/frame.ts";
import type { Filter } from "./filters.ts";
import type { Model } from "./model.ts";

const FILTERS: Record<Filter, { label: string; taps: number }> = {
  bicubic: { label: "Bicubic", taps: 4 },
  lanczos: { label: "Lanczos", taps: 6 },
};

export const FILTER_IDS = Object.keys(FILTERS) as Filter[];

export const WEIGHTLESS = {
  version: 1,
  hash: null,
  score: null,
  job: "rescale" as const,
  temporalFactor: 1,
  framesPerGroup: 1,
  framesAhead: { down: 0, up: 0 },
  fillsTo: 1,
  contextFrames: 0,
  drawsSamples: false,
  cell: 1,
  seesWholeFrame: false,
  qpRange: null,
  blurRange: null,
  trainedFor: null,
  parameters: 0,
};

export function isFilter(id: string): id is Filter {
  return Object.hasOwn(FILTERS, id);
}

export function filterModel(filter: Filter, scale: number): Model {
  const { label, taps } = FILTERS[filter];
  // Three colours and two passes, of which one runs on rows of the small size.
  const macs = 3 * taps * (1 + 1 / scale);
  return {
    info: {
      ...WEIGHTLESS,
      id: filter,
      label,
      summary: `Plain ${label} scaling down and up, with no network.`,
      spatialFactor: scale,
      changesSource: scale > 1,
      macsPerPixel: { down: macs, up: macs },
    },
    prepare: async () => {},
    async run(direction, input, backend, _signal, { blur } = {}) {
      if (direction === "up") return backend.resample(input, scaleSize(input, scale), filter);
      // With a blur it is an upscaler's baseline, and must get the small video that the upscaler gets.
      return backend.resample(input, scaleSize(input, 1 / scale), blur === undefined ? filter : "bicubic", blur);
    },
  };
}

/** A model is compared with Lanczos at its own factor, or at 2 if it keeps the size. */
export function lanczosFactorFor(spatialFactor: number): number {
  return Math.max(2, spatialFactor);
}

/** The baseline that leaves everything to the codec. */
export const FULL_SIZE: Model = {
  info: {
    ...WEIGHTLESS,
    id: "full-size",
    label: "Full size",
    summary: "The clip encoded at its own size.",
    spatialFactor: 1,
    changesSource: false,
    macsPerPixel: { down: 0, up: 0 },
  },
  prepare: async () => {},
  run: async (_direction, input, backend) => cut(backend, input, input),
};
