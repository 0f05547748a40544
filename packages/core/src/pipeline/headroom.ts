// Limited-range video has headroom above 235 and footroom below 16, and RGB has neither. Networks work in RGB, so
// what it clips from such a frame goes around them: that excess is scaled with a plain filter, and added to their result.

import { Simd } from "@rescale/simd";
import { IDENTITY, rgbToYuv, yuvToRgb } from "../video/colour.ts";
import {
  type Bytes,
  chromaPlane,
  type FrameFormat,
  type Size,
  samePlanes,
  samplePlanesOf,
  samplesPerFrame,
  stepOf,
} from "../video/frame.ts";
import { planeResampler } from "../video/resample.ts";
import { fromRgba, matrixOf, toRgba } from "../video/rgba.ts";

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

/** Puts a frame into the kernels' memory, as planes and as RGB pixels. `room` is for converting either way. */
function putBothWays(simd: Simd, frame: Bytes, format: FrameFormat): Record<"planes" | "pixels" | "room", number> {
  const { width, height } = format;
  const planes = simd.put(frame);
  const room = simd.reserve(4 * (height + 3) * (width + 32));
  const pixels = simd.reserve(4 * width * height);
  simd.run.yuvToPixels(planes, ...sizesOf(format), simd.put(matrixOf(yuvToRgb(format))), room, pixels);
  return { planes, pixels, room };
}

/** What RGB takes from a frame, in the layout of `to`. Undefined for one whose luma is all in range. */
function excessOf(frame: Bytes, from: FrameFormat, to: FrameFormat, clipsColours?: boolean): Bytes | undefined {
  const [black, white, zero] = [BLACK, WHITE, ZERO].map((level) => level * stepOf(from));
  const [lumas] = samplePlanesOf(frame, from);
  let inRange = 0;
  while (inRange < lumas.length && lumas[inRange] >= black && lumas[inRange] <= white) inRange++;
  if (inRange === lumas.length) return undefined;
  const whole = from.layout === to.layout ? frame : fromRgba(toRgba(frame, from, IDENTITY), to, IDENTITY);
  const simd = new Simd(from.depth);
  const { planes, pixels, room } = putBothWays(simd, frame, from);
  const excess = simd.reserve(whole.length);
  simd.run.pixelsToYuv(pixels, ...sizesOf(to), simd.put(matrixOf(rgbToYuv(to))), room, excess);
  simd.run.subtractPlanes(whole === frame ? planes : simd.put(whole), excess, samplesPerFrame(to), zero);
  if (clipsColours) simd.run.keepOutside(excess, ...sizesOf(to), planes, black, white, zero);
  return simd.bytes(excess, whole.length).slice();
}

/** Only where `frame` is at RGB's limit, or the excess of a sharp or moving shape would show beside it. */
function addExcess(frame: Bytes, excess: Bytes, share: number, format: FrameFormat): Bytes {
  const [zero, near] = [ZERO, NEAR_LIMIT].map((level) => level * stepOf(format));
  const simd = new Simd(format.depth);
  const { planes, pixels } = putBothWays(simd, frame, format);
  const shares = simd.reserve(4 * samplesPerFrame(format));
  const made = simd.reserve(frame.length);
  simd.run.addExcess(planes, ...sizesOf(format), pixels, simd.put(excess), zero, share, near, shares, made);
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
