// Between YUV planes and cells of 2×2 pixels, which core's `cells.ts` describes.

import { loadSample, storeSample } from "./lanes";

function pixelOf(first: u32, second: u32, third: u32): u32 {
  return first | (second << DEPTH) | (third << (2 * DEPTH));
}

/** A cell's chroma lies `across` samples after the last cell's, and `down` after that of the cell above. */
export function planesToCells(
  luma: usize,
  u: usize,
  v: usize,
  width: i32,
  height: i32,
  across: i32,
  down: i32,
  first: usize,
  second: usize,
): void {
  for (let y = 0, cell = 0; y < height; y += 2) {
    const top = y * width;
    const bottom = min(y + 1, height - 1) * width;
    for (let x = 0, colour = (y >> 1) * down; x < width; x += 2, colour += across, cell += 4) {
      const right = min(x + 1, width - 1);
      store<u32>(
        first + cell,
        pixelOf(loadSample(luma, top + x), loadSample(luma, top + right), loadSample(luma, bottom + x)),
      );
      store<u32>(
        second + cell,
        pixelOf(loadSample(luma, bottom + right), loadSample(u, colour), loadSample(v, colour)),
      );
    }
  }
}

/** Gives chroma as 4:2:0. */
export function cellsToPlanes(
  first: usize,
  second: usize,
  width: i32,
  height: i32,
  luma: usize,
  u: usize,
  v: usize,
): void {
  for (let y = 0, cell = 0; y < height; y += 2) {
    const top = y * width;
    const bottom = min(y + 1, height - 1) * width;
    for (let x = 0; x < width; x += 2, cell++) {
      const right = min(x + 1, width - 1);
      const lumas = load<u32>(first + 4 * cell);
      const rest = load<u32>(second + 4 * cell);
      // At an odd edge two samples share a place, and the one that is written last is the real one.
      storeSample(luma, bottom + right, rest);
      storeSample(luma, bottom + x, lumas >> (2 * DEPTH));
      storeSample(luma, top + right, lumas >> DEPTH);
      storeSample(luma, top + x, lumas);
      storeSample(u, cell, rest >> DEPTH);
      storeSample(v, cell, rest >> (2 * DEPTH));
    }
  }
}
