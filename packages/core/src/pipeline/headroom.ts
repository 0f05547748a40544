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
import { fromRgba, toRgba } from "../video/rgba.ts";

/** These are levels at 8 bits. */
const BLACK = 16;
const WHITE = 235;
/** An excess has a sign, and is held around this level. */
const ZERO = 128;
/** A result takes all of an excess within this many levels of RGB's limit, and none of it from twice as far. */
const NEAR_LIMIT = 16;

/** Rounds, and limits each value to the samples' range. */
function frameOf(values: Float64Array, format: FrameFormat): Bytes {
  if (format.depth === 8) return new Uint8Array(new Uint8ClampedArray(values).buffer);
  const peak = peakOf(format);
  return new Uint8Array(Uint16Array.from(values, (value) => Math.min(Math.max(Math.round(value), 0), peak)).buffer);
}

/** Calls `visit` with each sample of a frame, and the pixel that it lies on. */
function eachSample(format: FrameFormat, visit: (sample: number, pixel: number) => void): void {
  const { width, height, stepX, stepY } = chromaPlane(format);
  let sample = 0;
  for (; sample < format.width * format.height; sample++) visit(sample, sample);
  for (let row = 0; row < 2 * height; row++) {
    const first = (row % height) * stepY * format.width;
    for (let x = 0; x < width; x++) visit(sample++, first + x * stepX);
  }
}

/** What RGB takes from a frame, in the layout of `to`. Undefined for one whose luma is all in range. */
function excessOf(frame: Bytes, from: FrameFormat, to: FrameFormat, clipsColours?: boolean): Bytes | undefined {
  const step = stepOf(from);
  const isOutside = (luma: number): boolean => luma < step * BLACK || luma > step * WHITE;
  const [lumas] = samplePlanesOf(frame, from);
  if (!lumas.some(isOutside)) return undefined;
  const relaid = from.layout === to.layout ? frame : fromRgba(toRgba(frame, from, IDENTITY), to, IDENTITY);
  const whole = samplesOf(relaid, to);
  const clipped = samplesOf(fromRgba(toRgba(frame, from), to), to);
  const excess = new Float64Array(whole.length).fill(step * ZERO);
  eachSample(to, (sample, pixel) => {
    if (!clipsColours || isOutside(lumas[pixel])) excess[sample] += whole[sample] - clipped[sample];
  });
  return frameOf(excess, to);
}

/** Only where `frame` is at RGB's limit, or the excess of a sharp or moving shape would show beside it. */
function addExcess(frame: Bytes, excessFrame: Bytes, share: number, format: FrameFormat): Bytes {
  const step = stepOf(format);
  const zero = step * ZERO;
  const peak = peakOf(format);
  const pixels = pixelsOf(toRgba(frame, format));
  const excess = samplesOf(excessFrame, format);
  const sum = new Float64Array(samplesOf(frame, format));
  eachSample(format, (sample, pixel) => {
    if (excess[sample] === zero) return;
    const red = channelOf(pixels[pixel], 0, format.depth);
    const green = channelOf(pixels[pixel], 1, format.depth);
    const blue = channelOf(pixels[pixel], 2, format.depth);
    const belowTop = excess[pixel] < zero ? peak : peak - Math.max(red, green, blue);
    const aboveBottom = excess[pixel] > zero ? peak : Math.min(red, green, blue);
    const distance = Math.min(belowTop, aboveBottom) / step;
    sum[sample] += share * Math.min(Math.max(2 - distance / NEAR_LIMIT, 0), 1) * (excess[sample] - zero);
  });
  return frameOf(sum, format);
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
