// What a model that halves the frame rate must beat: dropping every other frame, and making it up again.

import { exactFormatOf, framesOf } from "../backend/group.ts";
import { WEIGHTLESS } from "./classical.ts";
import type { Model } from "./model.ts";

export const BLEND: Model = {
  info: {
    ...WEIGHTLESS,
    id: "blend",
    title: "Drop and blend",
    summary: "Drops every other frame, and restores it as the mean of its neighbours.",
    scale: 1,
    temporalFactor: 2,
    framesPerGroup: 2,
    framesAhead: { down: 0, up: 1 },
    changesSource: false,
    macsPerPixel: { down: 0, up: 0 },
  },
  prepare: async () => {},
  async run(direction, input, backend) {
    if (direction === "down") return backend.gather(framesOf(input).filter(({ frame }) => frame % 2 === 0));
    const format = exactFormatOf(input);
    const kept = await backend.download(input, format);
    const frames = kept
      .slice(1)
      .flatMap((later, pair) => [kept[pair], kept[pair].map((value, at) => (value + later[at] + 1) >> 1)]);
    return backend.upload(frames, format, input.pixelFormat.channels);
  },
};

export const MINTERPOLATE: Model = {
  ...BLEND,
  info: {
    ...BLEND.info,
    id: "minterpolate",
    title: "Drop and minterpolate",
    summary: "Drops every other frame, and restores it with ffmpeg's motion interpolation.",
    usesInterpolation: true,
  },
};
