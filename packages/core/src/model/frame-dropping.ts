// What a model that halves the frame rate must beat: dropping every other frame, and making it up again.

import { framesOf } from "../backend.ts";
import { rgbaFormat } from "../video/frame.ts";
import { WEIGHTLESS } from "./classical.ts";
import type { Model } from "./model.ts";

export const BLEND: Model = {
  info: {
    ...WEIGHTLESS,
    id: "blend",
    label: "Drop and blend",
    summary: "Drops every other frame, and restores it as the mean of its neighbours.",
    spatialFactor: 1,
    temporalFactor: 2,
    framesPerGroup: 2,
    framesAhead: { down: 0, up: 1 },
    changesSource: false,
    macsPerPixel: { down: 0, up: 0 },
  },
  prepare: async () => {},
  async run(direction, input, backend) {
    if (direction === "down") return backend.gather(framesOf(input).filter(({ frame }) => frame % 2 === 0));
    const kept = await backend.download(input, rgbaFormat(input));
    const frames = kept
      .slice(1)
      .flatMap((later, pair) => [kept[pair], kept[pair].map((value, at) => (value + later[at] + 1) >> 1)]);
    return backend.upload(frames, rgbaFormat(input));
  },
};

export const MINTERPOLATE: Model = {
  ...BLEND,
  info: {
    ...BLEND.info,
    id: "minterpolate",
    label: "Drop and minterpolate",
    summary: "Drops every other frame, and restores it with ffmpeg's motion interpolation.",
  },
  restoreClip: (file, { codec, signal }) => codec.interpolate(file, signal),
};
