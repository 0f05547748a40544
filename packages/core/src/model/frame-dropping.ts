// What a model that halves the frame rate must beat: dropping every other frame, and making it up again.

import { toGroup } from "../backend/frames.ts";
import { exactFormatOf, framesOf } from "../backend/group.ts";
import { RescaleError } from "../support/errors.ts";
import { channelOf, packPixel } from "../video/depth.ts";
import { type Bytes, type FrameFormat, pixelsOf, samplesOf } from "../video/frame.ts";
import { keepingShrinker, WEIGHTLESS } from "./filters.ts";
import { channelsFor, FRAME_BY_FRAME, type Restorer, type RestorerInfo } from "./half.ts";
import { inGroups } from "./in-groups.ts";
import { type Model, pair } from "./model.ts";

const HALF_RATE = { scale: 1, temporalFactor: 2 };

const BETWEEN_TWO: RestorerInfo = {
  ...FRAME_BY_FRAME,
  group: 2,
  neighbours: { before: 0, after: 1 },
  channels: "either",
};

function meanOf(first: Bytes, second: Bytes, format: FrameFormat): Bytes {
  if (format.layout !== "rgba") {
    const others = samplesOf(second, format);
    return new Uint8Array(samplesOf(first, format).map((value, at) => (value + others[at] + 1) >> 1).buffer);
  }
  const { depth } = format;
  const others = pixelsOf(second);
  const means = pixelsOf(first).map((pixel, at) => {
    const mean = (channel: number): number =>
      (channelOf(pixel, channel, depth) + channelOf(others[at], channel, depth) + 1) >> 1;
    return packPixel(mean(0), mean(1), mean(2), depth);
  });
  return new Uint8Array(means.buffer);
}

const blending: Restorer = {
  info: BETWEEN_TWO,
  run: inGroups("up", HALF_RATE, BETWEEN_TWO, async (input, _size, _conditions, { backend }) => {
    const format = exactFormatOf(input);
    const [earlier, later] = await backend.download(input, format);
    return backend.upload([earlier, meanOf(earlier, later, format)], format, input.pixelFormat.channels);
  }),
};

const interpolating: Restorer = {
  info: { ...BETWEEN_TWO, takes: { interpolation: true } },
  async run(input, wanted, conditions, { backend }) {
    const interpolated = await conditions.window?.interpolated?.();
    if (!interpolated) throw new RescaleError("not-restorable", "minterpolate needs a video file");
    const channels = channelsFor(BETWEEN_TWO, wanted, conditions);
    // Kept frames come from the file itself, since the interpolation may have changed their colours.
    using kept = toGroup(backend, input, channels);
    using made = toGroup(backend, interpolated, channels);
    return backend.gather(framesOf(made).map((own) => (own.frame % 2 ? own : { group: kept, frame: own.frame / 2 })));
  },
};

export const BLEND: Model = pair(
  {
    ...WEIGHTLESS,
    ...HALF_RATE,
    id: "blend",
    title: "Drop and blend",
    summary: "Drops every other frame, and restores it as the mean of its neighbours.",
  },
  keepingShrinker(2),
  blending,
);

export const MINTERPOLATE: Model = pair(
  {
    ...WEIGHTLESS,
    ...HALF_RATE,
    id: "minterpolate",
    title: "Drop and minterpolate",
    summary: "Drops every other frame, and restores it with ffmpeg's motion interpolation.",
  },
  keepingShrinker(2),
  interpolating,
);
