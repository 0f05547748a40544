// Brings a file's frames to the source's size and colours.

import type { Context } from "@rescale/core/pipeline";
import {
  atDepth,
  type Bytes,
  type FrameFormat,
  planeResampler,
  type Size,
  samePlanes,
  sameSize,
} from "@rescale/core/video";
import { describeArea, putOnBlack, resized, sameArea, wholeOf, windowScaler } from "./areas.ts";
import type { Registration } from "./registration.ts";

/** Shapes this near differ only by the rounding of a side. */
const SAME_SHAPE = 0.02;

export type FrameConverter = (frame: Bytes, context: Context) => Promise<Bytes>;

/** With a bicubic filter, as players scale. */
export function converter(from: FrameFormat, to: FrameFormat): FrameConverter {
  if (from.depth !== to.depth) {
    const convert = converter({ ...from, depth: to.depth }, to);
    return (frame, context) => convert(atDepth(frame, from, to.depth), context);
  }
  const ratio = { width: from.width / to.width, height: from.height / to.height };
  const onPlanes = samePlanes(from, to) ? planeResampler(from, to, "bicubic", ratio) : undefined;
  return async (frame, { backend }) => {
    if (onPlanes) return onPlanes(frame);
    using own = backend.upload([frame], from, "yuv");
    using scaled = sameSize(from, to) ? undefined : backend.resample(own, to, "bicubic");
    return (await backend.download(scaled ?? own, to))[0];
  };
}

/** With a `registration`, what the file does not hold is black. */
export function conformer(from: FrameFormat, to: FrameFormat, registration?: Registration): FrameConverter {
  if (!registration) return converter(from, to);
  const { area, window } = registration;
  const scale = windowScaler(from, window, area);
  const convert = converter(resized(from, area), resized(to, area));
  return async (frame, context) => putOnBlack(await convert(scale(frame), context), to, area);
}

const describeCoding = ({ matrix, fullRange }: FrameFormat): string =>
  `${matrix.replace("bt", "BT.")} in ${fullRange ? "full" : "limited"} range`;

function hasOtherCoding(from: FrameFormat, to: FrameFormat): boolean {
  return from.layout !== "rgba" && to.layout !== "rgba" && describeCoding(from) !== describeCoding(to);
}

function describeScaling(subject: string, from: Size, to: Size): string[] {
  const [own, wanted] = [from, to].map(({ width, height }) => `${Math.round(width)}×${Math.round(height)}`);
  const way = from.width * from.height > to.width * to.height ? "shrunk" : "enlarged";
  const notes: string[] = [];
  if (own !== wanted)
    notes.push(`${subject} is ${own}, and was ${way} to ${wanted} with a bicubic filter, as a player would`);
  if (Math.abs((from.width * to.height) / (from.height * to.width) - 1) > SAME_SHAPE)
    notes.push(`${subject} has another shape than the source's, and was stretched`);
  return notes;
}

function describeRegistration(from: FrameFormat, to: FrameFormat, { area, window }: Registration): string {
  const x = Math.round(window.x);
  const y = Math.round(window.y);
  const own = {
    x,
    y,
    width: Math.round(window.x + window.width) - x,
    height: Math.round(window.y + window.height) - y,
  };
  const isCropped = !sameArea(area, wholeOf(to));
  const isPadded = !sameArea(own, wholeOf(from));
  const changes = [
    isCropped && `holds only the source's ${describeArea(area)}, as after a crop of bars or of picture`,
    isPadded && `has bars or more picture around its ${describeArea(own)}`,
  ];
  return `It ${changes.filter(Boolean).join(", and ") || "is shifted"}, so it is scored on the picture that both hold`;
}

/** What `conformer` does, in words. */
export function describeConforming(from: FrameFormat, to: FrameFormat, registration?: Registration): string[] {
  const notes = registration
    ? [
        describeRegistration(from, to, registration),
        ...describeScaling("That picture", registration.window, registration.area),
      ]
    : describeScaling("It", from, to);
  if (hasOtherCoding(from, to))
    notes.push(`It is ${describeCoding(from)}, and was converted to the source's ${describeCoding(to)}`);
  return notes;
}
