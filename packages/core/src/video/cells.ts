// YUV planes as cells of 2×2 pixels. A graph takes three channels, so a frame's cells are two RGBA frames of half the
// size: the first three lumas in raster order, and then the fourth with U and V.

import { type Bytes, chromaPlane, type FrameFormat, pixelsOf, planesOf, type Size } from "./frame.ts";

export function cellsAcross({ width, height }: Size): Size {
  return { width: Math.ceil(width / 2), height: Math.ceil(height / 2) };
}

/** An odd side repeats its edge. Chroma that is finer than 4:2:0 gives each cell its first sample. */
export function toCells(frame: Bytes, format: FrameFormat): Bytes[] {
  const [luma, u, v] = planesOf(frame, format);
  const { width, height } = cellsAcross(format);
  const chroma = chromaPlane(format);
  const across = 2 / chroma.stepX;
  const halves = [0, 1].map(() => new Uint8Array(4 * width * height));
  const [first, second] = halves.map(pixelsOf);
  for (let y = 0; y < height; y++) {
    const top = 2 * y * format.width;
    const bottom = Math.min(2 * y + 1, format.height - 1) * format.width;
    const colours = ((2 * y) / chroma.stepY) * chroma.width;
    for (let x = 0, cell = y * width; x < width; x++, cell++) {
      const right = Math.min(2 * x + 1, format.width - 1);
      const colour = colours + across * x;
      first[cell] = luma[top + 2 * x] | (luma[top + right] << 8) | (luma[bottom + 2 * x] << 16);
      second[cell] = luma[bottom + right] | (u[colour] << 8) | (v[colour] << 16);
    }
  }
  return halves;
}

/** Chroma that is finer than 4:2:0 stays that of `original`. */
export function fromCells(halves: Bytes[], original: Bytes, format: FrameFormat): Bytes {
  const frame = new Uint8Array(original);
  const [luma, u, v] = planesOf(frame, format);
  const { width, height } = cellsAcross(format);
  const [first, second] = halves.map(pixelsOf);
  for (let y = 0; y < height; y++) {
    const top = 2 * y * format.width;
    const bottom = Math.min(2 * y + 1, format.height - 1) * format.width;
    // At an odd edge two samples share a place, and the one that is written last is the real one.
    for (let x = 0, cell = y * width; x < width; x++, cell++) {
      const right = Math.min(2 * x + 1, format.width - 1);
      luma[bottom + right] = second[cell];
      luma[bottom + 2 * x] = first[cell] >> 16;
      luma[top + right] = first[cell] >> 8;
      luma[top + 2 * x] = first[cell];
    }
  }
  if (format.layout !== "yuv420p") return frame;
  for (let cell = 0; cell < second.length; cell++) {
    u[cell] = second[cell] >> 8;
    v[cell] = second[cell] >> 16;
  }
  return frame;
}
