// Subsampled chroma sits where MPEG puts it: on the even columns, and halfway between two rows. It is doubled with
// HEVC's own four-tap filters and halved with Lanczos. Softer ones would part our bytes and scores from ffmpeg's.
// Past a plane's edges, they repeat. The taps are written out, since these loops run for every pixel of every frame.

import { chromaPlane, type FrameFormat } from "./frame.ts";

/** An axis's weights add up to 64, so a filtered sample is 2 to this power times too large. */
export const CHROMA_SHIFT = 12;

/** A row has this many samples to spare at each end. */
export const MARGIN = 5;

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
      const [behind, own, next, far] = [startOf(-1), startOf(0), startOf(1), startOf(2)];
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

/** `row` is at full width, between its margins. */
export function shrinkRow(row: Int32Array, target: Int32Array, stepX: number): void {
  repeatEdges(row);
  for (let x = 0, at = MARGIN; x < target.length; x++, at += stepX) {
    target[x] =
      stepX === 1
        ? 64 * row[at]
        : 32 * row[at] + 20 * (row[at - 1] + row[at + 1]) - 5 * (row[at - 3] + row[at + 3]) + row[at - 5] + row[at + 5];
  }
}

/** From rows that `shrinkRow` made, to the plane's samples with `shift` bits dropped. */
export function shrinkColumns(rows: Int32Array, target: Uint8ClampedArray, format: FrameFormat, shift: number): void {
  const { width, height, stepY } = chromaPlane(format);
  if (stepY === 1) {
    for (let i = 0; i < width * height; i++) target[i] = (64 * rows[i]) >> shift;
    return;
  }
  for (let y = 0; y < height; y++) {
    const [a, b, c, d, e, f, g, h, i, j] = Array.from(
      { length: 10 },
      (_, tap) => clamp(2 * y - 4 + tap, format.height - 1) * width,
    );
    for (let x = 0; x < width; x++) {
      const near = 28 * (rows[e + x] + rows[f + x]) + 9 * (rows[d + x] + rows[g + x]);
      const far = rows[a + x] + rows[j + x] - 2 * (rows[b + x] + rows[i + x]) - 4 * (rows[c + x] + rows[h + x]);
      target[y * width + x] = (near + far) >> shift;
    }
  }
}
