// Subsampled chroma sits where MPEG puts it: on the even columns, and halfway between two rows. It is doubled with
// HEVC's own four-tap filters and halved with Lanczos. Softer ones would part our bytes and scores from ffmpeg's.

import { chromaPlane, type FrameFormat, type Size } from "../video/frame.ts";

/** An axis's weights add up to 64, so a filtered plane is 2 to this power times too large. */
export const CHROMA_SHIFT = 12;

/** For an output sample: the first input sample that it reads, and the weights from there on. */
type Taps = (index: number) => [first: number, weights: number[]];

const WHOLE = [64];
const HALF = [-4, 36, 36, -4];
const QUARTER = [-4, 54, 16, -2];
const THREE_QUARTERS = QUARTER.toReversed();
const HALVE_ON_SAMPLE = [1, 0, -5, 0, 20, 32, 20, 0, -5, 0, 1];
const HALVE_BETWEEN_SAMPLES = [1, -2, -4, 9, 28, 28, 9, -4, -2, 1];

const keep: Taps = (index) => [index, WHOLE];
const doubleColumns: Taps = (x) => (x % 2 ? [(x >> 1) - 1, HALF] : [x >> 1, WHOLE]);
const doubleRows: Taps = (y) => (y % 2 ? [(y >> 1) - 1, QUARTER] : [(y >> 1) - 2, THREE_QUARTERS]);
const halveColumns: Taps = (x) => [2 * x - 5, HALVE_ON_SAMPLE];
const halveRows: Taps = (y) => [2 * y - 4, HALVE_BETWEEN_SAMPLES];

/** Past the plane's edges, they repeat. */
function filter(plane: Int32Array, from: Size, to: Size, acrossColumns: Taps, acrossRows: Taps): Int32Array {
  const columns = Array.from({ length: to.width }, (_, x) => acrossColumns(x));
  const result = new Int32Array(to.width * to.height);
  const row = new Int32Array(from.width);
  for (let y = 0; y < to.height; y++) {
    const [top, rowWeights] = acrossRows(y);
    row.fill(0);
    rowWeights.forEach((weight, tap) => {
      const start = Math.min(Math.max(top + tap, 0), from.height - 1) * from.width;
      for (let x = 0; x < from.width; x++) row[x] += weight * plane[start + x];
    });
    for (let x = 0; x < to.width; x++) {
      const left = columns[x][0];
      const weights = columns[x][1];
      let sum = 0;
      for (let tap = 0; tap < weights.length; tap++) {
        sum += weights[tap] * row[Math.min(Math.max(left + tap, 0), from.width - 1)];
      }
      result[y * to.width + x] = sum;
    }
  }
  return result;
}

export function growChroma(plane: Int32Array, format: FrameFormat): Int32Array {
  const chroma = chromaPlane(format);
  return filter(plane, chroma, format, chroma.stepX > 1 ? doubleColumns : keep, chroma.stepY > 1 ? doubleRows : keep);
}

export function shrinkChroma(plane: Int32Array, format: FrameFormat): Int32Array {
  const chroma = chromaPlane(format);
  return filter(plane, format, chroma, chroma.stepX > 1 ? halveColumns : keep, chroma.stepY > 1 ? halveRows : keep);
}
