// YUV planes as cells of 2×2 pixels. A graph takes three channels, so a frame's cells are two RGBA frames of half the
// size: the first three lumas in raster order, and then the fourth with U and V.

import { Simd } from "@rescale/simd";
import { type Bytes, bytesPerSample, chromaPlane, type FrameFormat, planesOf, type Size } from "./frame.ts";

export function cellsAcross({ width, height }: Size): Size {
  return { width: Math.ceil(width / 2), height: Math.ceil(height / 2) };
}

/** An odd side repeats its edge. Chroma that is finer than 4:2:0 gives each cell its first sample. */
export function toCells(frame: Bytes, format: FrameFormat): Bytes[] {
  const cells = cellsAcross(format);
  const bytes = 4 * cells.width * cells.height;
  const { width, stepX, stepY } = chromaPlane(format);
  const simd = new Simd(format.depth);
  const planes = planesOf(frame, format).map((plane) => simd.put(plane));
  const halves = [simd.reserve(bytes), simd.reserve(bytes)];
  simd.run.planesToCells(...planes, format.width, format.height, 2 / stepX, (2 / stepY) * width, ...halves);
  return halves.map((half) => simd.bytes(half, bytes).slice());
}

/** Chroma that is finer than 4:2:0 stays that of `original`. */
export function fromCells(halves: Bytes[], original: Bytes, format: FrameFormat): Bytes {
  const lumas = bytesPerSample(format) * format.width * format.height;
  const cells = (bytesPerSample(format) * halves[0].length) / 4;
  const simd = new Simd(format.depth);
  const planes = simd.reserve(Math.max(original.length, lumas + 2 * cells));
  const given = halves.map((half) => simd.put(half));
  simd.run.cellsToPlanes(...given, format.width, format.height, planes, planes + lumas, planes + lumas + cells);
  const frame = simd.bytes(planes, original.length).slice();
  if (format.layout !== "yuv420p") frame.set(original.subarray(lumas), lumas);
  return frame;
}
