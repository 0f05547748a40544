// Limited-range video has headroom above 235 and footroom below 16, and RGB has neither. Networks work in RGB, so
// what it clips from such a frame goes around them: that excess is scaled with a plain filter, and added to their result.

import { IDENTITY } from "../video/colour.ts";
import { channelOf } from "../video/depth.ts";
import {
  type Bytes,
  chromaPlane,
  type FrameFormat,
  peakOf,
  pixelsOf,
  type Size,
  samePlanes,
  samplePlanesOf,
  samplesOf,
  stepOf,
} from "../video/frame.ts";
import { planeResampler } from "../video/resample.ts";
import { fromRgba, lostInRgb, toRgba } from "../video/rgba.ts";

/** These are levels at 8 bits. */
const BLACK = 16;
const WHITE = 235;
/** An excess has a sign, and is held around this level. */
const ZERO = 128;
/** A result takes all of an excess within this many levels of RGB's limit, and none of it from twice as far. */
const NEAR_LIMIT = 16;

/** Gives the pixel that each sample of a frame lies on. */
function pixelFinder(format: FrameFormat): (sample: number) => number {
  const { width, height, stepX, stepY } = chromaPlane(format);
  const lumas = format.width * format.height;
  return (sample) => {
    if (sample < lumas) return sample;
    const at = (sample - lumas) % (width * height);
    return Math.floor(at / width) * stepY * format.width + (at % width) * stepX;
  };
}

function isOutside(luma: number, step: number): boolean {
  return luma < step * BLACK || luma > step * WHITE;
}

/** What RGB takes from a frame, in the layout of `to`. Undefined for one whose luma is all in range. */
function excessOf(frame: Bytes, from: FrameFormat, to: FrameFormat, clipsColours?: boolean): Bytes | undefined {
  const step = stepOf(from);
  const [lumas] = samplePlanesOf(frame, from);
  let inRange = 0;
  while (inRange < lumas.length && !isOutside(lumas[inRange], step)) inRange++;
  if (inRange === lumas.length) return undefined;
  const whole = from.layout === to.layout ? frame : fromRgba(toRgba(frame, from, IDENTITY), to, IDENTITY);
  const made = lostInRgb(frame, from, whole, to, step * ZERO);
  if (!clipsColours) return made;
  const excess = samplesOf(made, to);
  const pixelOf = pixelFinder(to);
  for (let sample = 0; sample < excess.length; sample++)
    if (!isOutside(lumas[pixelOf(sample)], step)) excess[sample] = step * ZERO;
  return made;
}

/** Only where `frame` is at RGB's limit, or the excess of a sharp or moving shape would show beside it. */
function addExcess(frame: Bytes, excessFrame: Bytes, share: number, format: FrameFormat): Bytes {
  const { depth } = format;
  const step = stepOf(format);
  const zero = step * ZERO;
  const peak = peakOf(format);
  const pixels = pixelsOf(toRgba(frame, format));
  const excess = samplesOf(excessFrame, format);
  const pixelOf = pixelFinder(format);
  const made = frame.slice();
  // A clamped array rounds and limits by itself, but has only 8 bits.
  const sum = depth === 8 ? new Uint8ClampedArray(made.buffer) : samplesOf(made, format);
  for (let sample = 0; sample < excess.length; sample++) {
    if (excess[sample] === zero) continue;
    const pixel = pixelOf(sample);
    const red = channelOf(pixels[pixel], 0, depth);
    const green = channelOf(pixels[pixel], 1, depth);
    const blue = channelOf(pixels[pixel], 2, depth);
    const belowTop = excess[pixel] < zero ? peak : peak - Math.max(red, green, blue);
    const aboveBottom = excess[pixel] > zero ? peak : Math.min(red, green, blue);
    const distance = Math.min(belowTop, aboveBottom) / step;
    const level = sum[sample] + share * Math.min(Math.max(2 - distance / NEAR_LIMIT, 0), 1) * (excess[sample] - zero);
    sum[sample] = depth === 8 ? level : Math.min(Math.max(Math.round(level), 0), peak);
  }
  return made;
}

/** A step from YUV frames to YUV frames by way of RGB. */
export interface RgbStep {
  from: FrameFormat;
  to: FrameFormat;
  /** The input's samples for each of the output's. */
  ratio: Size;
  /** Leaves every pixel whose luma is in range as RGB gives it, even if its colour lies outside RGB. */
  clipsColours?: boolean;
}

/** Whether RGB may clip luma that both formats can hold. */
export function hasHeadroom(from: FrameFormat, to: FrameFormat): boolean {
  return from.layout !== "rgba" && !from.fullRange && samePlanes(to, { ...from, layout: to.layout });
}

/** Gives `results` their headroom back. Each has its `inputs`: its own frame, or the two around a dropped one. */
export function withHeadroom(results: Bytes[], inputs: Bytes[][], { from, to, ratio, clipsColours }: RgbStep): Bytes[] {
  const unscaled = { ...from, layout: to.layout };
  const scale = planeResampler(unscaled, to, "bicubic", ratio);
  const frames = [...results];
  for (const input of new Set(inputs.flat())) {
    const unscaledExcess = excessOf(input, from, unscaled, clipsColours);
    if (!unscaledExcess) continue;
    const excess = scale(unscaledExcess);
    for (const [index, own] of inputs.entries()) {
      const share = own.filter((frame) => frame === input).length / own.length;
      if (share > 0) frames[index] = addExcess(frames[index], excess, share, to);
    }
  }
  return frames;
}
