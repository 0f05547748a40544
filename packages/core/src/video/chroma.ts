// Chroma at full size for deep sources, with the filters of the 8-bit kernels in packages/simd.

import { chromaPlane, type FrameFormat } from "./frame.ts";

/** An axis's weights add up to 64, so a filtered sample is 2 to this power times too large. */
export const CHROMA_SHIFT = 12;

/** A row has this many samples to spare at each end. */
const MARGIN = 2;

const clamp = (value: number, last: number): number => Math.min(Math.max(value, 0), last);

function repeatEdges(row: Int32Array): void {
  row.fill(row[MARGIN], 0, MARGIN);
  row.fill(row[row.length - MARGIN - 1], row.length - MARGIN);
}

/** Gives a function that makes a row of the plane at full size. Each row overwrites the last. */
export function growingRows(plane: Uint8Array | Uint16Array, format: FrameFormat): (y: number) => Int32Array {
  const { width, height, stepX, stepY } = chromaPlane(format);
  const row = new Int32Array(width + 2 * MARGIN);
  const grown = new Int32Array(stepX * width);
  return (y) => {
    if (stepY === 1) {
      for (let x = 0; x < width; x++) row[MARGIN + x] = 64 * plane[y * width + x];
    } else {
      const towards = y % 2 ? 1 : -1;
      const startOf = (rows: number): number => clamp((y >> 1) + rows * towards, height - 1) * width;
      const behind = startOf(-1);
      const own = startOf(0);
      const next = startOf(1);
      const far = startOf(2);
      for (let x = 0; x < width; x++)
        row[MARGIN + x] = 54 * plane[own + x] + 16 * plane[next + x] - 4 * plane[behind + x] - 2 * plane[far + x];
    }
    repeatEdges(row);
    for (let x = 0, at = MARGIN; x < width; x++, at++) {
      grown[stepX * x] = 64 * row[at];
      if (stepX > 1) grown[2 * x + 1] = 36 * (row[at] + row[at + 1]) - 4 * (row[at - 1] + row[at + 2]);
    }
    return grown;
  };
}
