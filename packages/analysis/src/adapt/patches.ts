// Squares of a clip, as its source and as the plain upscale show them. Their number does not grow with the clip.

import { filterModel } from "@rescale/core/model";
import type { Context, SmallVideo, SourceVideo } from "@rescale/core/pipeline";
import {
  type Bytes,
  bytesPerFrame,
  chromaPlane,
  type FrameFormat,
  planesOf,
  type Samples,
  type Size,
  type Span,
  samplePlanesOf,
  samplesOf,
} from "@rescale/core/video";
import { meanSquaredError } from "@rescale/metrics";
import { sum } from "../report/metrics.ts";
import { type Random, seededRandom, spreadStarts } from "./random.ts";

const MAX_FRAMES = 120;
const HELD_OUT_EVERY = 5;
const PATCHES = { training: 4096, heldOut: 384 };
/** In pixels. There the network sees the patch's edge, so the margin counts only as much as a frame's edges do. */
const MARGIN = { width: 6, weight: 0.1 };

export interface Patch {
  source: Bytes;
  plain: Bytes;
  /** Patches with large errors are picked more often, and this makes up for it. */
  weight: number;
}

export interface Patches {
  format: FrameFormat;
  /** How much each cell of 2×2 pixels counts. */
  mask: Float32Array;
  patches: Patch[];
  /** Luma's mean squared error after the plain upscale, on the whole frames that the patches are from. */
  plainError: number;
}

/** The two come from different frames, unless there is only one. */
type Use = keyof typeof PATCHES;

interface Corner {
  x: number;
  y: number;
}

/** In 4:2:0. Past the frame's edges, these repeat. */
function cutPatch(frame: Bytes, from: FrameFormat, corner: Corner, to: FrameFormat): Bytes {
  const patch = new Uint8Array(bytesPerFrame(to));
  const sources = samplePlanesOf(frame, from);
  for (const [index, target] of samplePlanesOf(patch, to).entries()) {
    const { width, height, stepX, stepY } = index ? chromaPlane(from) : { ...from, stepX: 1, stepY: 1 };
    const source = sources[index];
    const spacing = index ? 2 : 1;
    const side = to.width / spacing;
    for (let y = 0; y < side; y++) {
      const row = Math.min((corner.y + spacing * y) / stepY, height - 1) * width;
      for (let x = 0; x < side; x++)
        target[y * side + x] = source[row + Math.min((corner.x + spacing * x) / stepX, width - 1)];
    }
  }
  return patch;
}

/** A grid at a random offset, so that no pixel is always in a margin. */
function cornersIn({ width, height }: Size, side: number, random: Random): Corner[] {
  const pitch = side - 2 * MARGIN.width;
  const along = (length: number): number[] => {
    const last = Math.max(0, length - side) & ~1;
    const offset = Math.floor(random() * pitch) & ~1;
    const places = Array.from({ length: Math.ceil((last + offset) / pitch) + 1 }, (_, index) => index * pitch - offset);
    return [...new Set(places.map((place) => Math.min(Math.max(place, 0), last)))];
  };
  const columns = along(width);
  return along(height).flatMap((y) => columns.map((x) => ({ x, y })));
}

/** Of luma, from every other row. */
function roughError(first: Samples, second: Samples, { width, height }: Size, corner: Corner, side: number): number {
  let total = 0;
  const length = Math.min(side, width);
  for (let y = corner.y; y < Math.min(corner.y + side, height); y += 2) {
    for (let at = y * width + corner.x, end = at + length; at < end; at++) total += (first[at] - second[at]) ** 2;
  }
  return total;
}

/** Half of them go where the errors are. The rest show where a network would do harm. */
function pickCorners(
  corners: Corner[],
  errors: number[],
  count: number,
  random: Random,
): (Corner & { weight: number })[] {
  if (count >= corners.length) return corners.map((corner) => ({ ...corner, weight: 1 }));
  const mean = sum(errors) / errors.length;
  const chances = errors.map((error) => (mean > 0 ? (1 + error / mean) / 2 : 1));
  let due = random();
  return corners.flatMap((corner, index) => {
    due += (chances[index] * count) / corners.length;
    const times = Math.floor(due);
    due -= times;
    return Array(times).fill({ ...corner, weight: 1 / chances[index] });
  });
}

function maskOf(frame: Size, side: number): Float32Array {
  const along = (place: number, length: number): number => {
    if (place >= length) return 0;
    return length > side && (place < MARGIN.width || place >= side - MARGIN.width) ? MARGIN.weight : 1;
  };
  const cells = side / 2;
  return Float32Array.from({ length: cells ** 2 }, (_, cell) =>
    Math.min(along(2 * (cell % cells), frame.width), along(2 * Math.floor(cell / cells), frame.height)),
  );
}

/** The squared errors of a patch's plain upscale, or of other planes, in levels. */
export function errorsIn(
  { source, plain, weight }: Patch,
  { format, mask }: Patches,
  planes = planesOf(plain, format),
): { luma: number; chroma: number } {
  const [luma, u, v] = samplePlanesOf(source, format).map((wanted, place) => {
    const made = samplesOf(planes[place], format);
    const toCells = place ? 0 : 1;
    const side = format.width >> (1 - toCells);
    let total = 0;
    for (let y = 0, at = 0; y < side; y++) {
      const cells = ((y >> toCells) * format.width) / 2;
      for (let x = 0; x < side; x++, at++) total += mask[cells + (x >> toCells)] * (wanted[at] - made[at]) ** 2;
    }
    return weight * total;
  });
  return { luma, chroma: u + v };
}

/** Spread over the spans. They are the same for every stream of a clip. */
function framesFor(use: Use, spans: Span[]): number[] {
  const total = sum(spans.map(({ count }) => count));
  const count = Math.min(total, MAX_FRAMES);
  const heldOutEvery = Math.min(count, HELD_OUT_EVERY);
  let span = 0;
  let passed = 0;
  const frames = spreadStarts(total, count).map((place) => {
    while (place >= passed + spans[span].count) passed += spans[span++].count;
    return spans[span].start + place - passed;
  });
  return frames.filter((_, index) => count === 1 || ((index + 1) % heldOutEvery === 0) === (use === "heldOut"));
}

/** `side` is in pixels. */
export async function samplePatches(
  source: SourceVideo,
  video: SmallVideo,
  spans: Span[],
  use: Use,
  side: number,
  context: Context,
): Promise<Patches> {
  const random = seededRandom();
  const whole = video.enlargedFormat;
  const format: FrameFormat = { ...whole, width: side, height: side, layout: "yuv420p" };
  const filter = filterModel("lanczos", video.method.info.scale);
  const frames = framesFor(use, spans);
  const task = use === "training" ? "Picking patches to learn from" : "Picking patches to test on";
  const patches: Patch[] = [];
  let plainError = 0;
  for (const [done, start] of frames.entries()) {
    context.signal.throwIfAborted();
    context.onProgress({ task, done, total: frames.length });
    const [[wanted], [plain]] = await Promise.all([
      source.framesIn(whole, { start, count: 1 }, context),
      video.frames({ start, count: 1 }, whole, context, filter),
    ]);
    plainError += meanSquaredError(planesOf(wanted, whole)[0], planesOf(plain, whole)[0], whole.depth) / frames.length;
    const corners = cornersIn(whole, side, random);
    const errors = corners.map((corner) =>
      roughError(samplesOf(wanted, whole), samplesOf(plain, whole), whole, corner, side),
    );
    for (const { weight, ...corner } of pickCorners(
      corners,
      errors,
      Math.floor(PATCHES[use] / frames.length),
      random,
    )) {
      const [own, upscaled] = [wanted, plain].map((frame) => cutPatch(frame, whole, corner, format));
      patches.push({ source: own, plain: upscaled, weight });
    }
  }
  return { format, mask: maskOf(whole, side), patches, plainError };
}
