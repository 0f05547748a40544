// Limited-range video has headroom above 235 and footroom below 16, and RGB has neither. Networks work in RGB, so
// what it clips from such a frame goes around them: that excess is scaled with a plain filter, and added to their result.

import { Simd } from "@rescale/simd";
import { rgbToYuv, yuvToRgb } from "../video/colour.ts";
import {
  type Bytes,
  bytesPerFrame,
  chromaPlane,
  type FrameFormat,
  type Size,
  samePlanes,
  samplePlanesOf,
  samplesOf,
  stepOf,
} from "../video/frame.ts";
import { planeResampler } from "../video/resample.ts";
import { matrixOf } from "../video/rgba.ts";

/** These are levels at 8 bits. */
const BLACK = 16;
const WHITE = 235;
/** An excess has a sign, and is held around this level. */
const ZERO = 128;
/** A result takes all of an excess within this many levels of RGB's limit, and none of it from twice as far. */
const NEAR_LIMIT = 16;

function sizesOf(format: FrameFormat): number[] {
  const { stepX, stepY } = chromaPlane(format);
  return [format.width, format.height, stepX, stepY];
}

/** What RGB takes from a frame, in the layout of `to`. Undefined for one whose luma is all in range. */
function excessOf(frame: Bytes, from: FrameFormat, to: FrameFormat, clipsColours?: boolean): Bytes | undefined {
  const [black, white, zero] = [BLACK, WHITE, ZERO].map((level) => level * stepOf(from));
  const [lumas] = samplePlanesOf(frame, from);
  let inRange = 0;
  while (inRange < lumas.length && lumas[inRange] >= black && lumas[inRange] <= white) inRange++;
  if (inRange === lumas.length) return undefined;
  const simd = new Simd(from.depth);
  const [toRgb, toYuv] = [yuvToRgb(from), rgbToYuv(from)].map((transform) => simd.put(matrixOf(transform)));
  const spared = clipsColours ? [black, white] : [0, -1];
  const planes = simd.put(frame);
  const room = simd.reserve(20 * (from.width + 32));
  const excess = simd.reserve(bytesPerFrame(to));
  samplesOf(simd.bytes(excess, bytesPerFrame(to)), to).fill(zero);
  const { stepX, stepY } = chromaPlane(to);
  simd.run.findExcess(planes, ...sizesOf(from), toRgb, toYuv, ...spared, room, zero, stepX, stepY, excess);
  return simd.bytes(excess, bytesPerFrame(to)).slice();
}

/** Only where `frame` is at RGB's limit, or the excess of a sharp or moving shape would show beside it. */
function addExcess(frame: Bytes, excess: Bytes, share: number, format: FrameFormat): Bytes {
  const [zero, near] = [ZERO, NEAR_LIMIT].map((level) => level * stepOf(format));
  const simd = new Simd(format.depth);
  const planes = simd.put(frame);
  const made = simd.put(frame);
  const toRgb = simd.put(matrixOf(yuvToRgb(format)));
  const room = simd.reserve(12 * (format.width + 32));
  simd.run.addExcess(planes, ...sizesOf(format), toRgb, simd.put(excess), zero, share, near, room, made);
  return simd.bytes(made, frame.length).slice();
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

let scaler: { key: string; scale(excess: Bytes): Bytes } | undefined;

/** The last one is kept, since working out its taps takes half as long as scaling a frame. */
function scalerFor(from: FrameFormat, to: FrameFormat, ratio: Size): (excess: Bytes) => Bytes {
  const key = JSON.stringify([from, to, ratio]);
  if (scaler?.key !== key) scaler = { key, scale: planeResampler(from, to, "bicubic", ratio) };
  return scaler.scale;
}

/** Whether RGB may clip luma that both formats can hold. */
export function hasHeadroom(from: FrameFormat, to: FrameFormat): boolean {
  return from.layout !== "rgba" && !from.fullRange && samePlanes(to, { ...from, layout: to.layout });
}

/** Gives `results` their headroom back. Each has its `inputs`: its own frame, or the two around a dropped one. */
export function withHeadroom(results: Bytes[], inputs: Bytes[][], { from, to, ratio, clipsColours }: RgbStep): Bytes[] {
  const unscaled = { ...from, layout: to.layout };
  const frames = [...results];
  for (const input of new Set(inputs.flat())) {
    const unscaledExcess = excessOf(input, from, unscaled, clipsColours);
    if (!unscaledExcess) continue;
    const excess = scalerFor(unscaled, to, ratio)(unscaledExcess);
    for (const [index, own] of inputs.entries()) {
      const share = own.filter((frame) => frame === input).length / own.length;
      if (share > 0) frames[index] = addExcess(frames[index], excess, share, to);
    }
  }
  return frames;
}
