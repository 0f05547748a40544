import { type Filter, filterTaps, type Taps } from "./filters.ts";
import { type Bytes, pixelsOf, type Size } from "./frame.ts";

/** Scales RGBA frames of one size. */
export function resampler(from: Size, to: Size, filter: Filter, blur?: number): (rgba: Bytes) => Bytes {
  const across = filterTaps(filter, from.width, to.width, blur);
  const down = filterTaps(filter, from.height, to.height, blur);
  return (rgba) => resampleRgba(rgba, from, to, across, down);
}

function addRow(pixels: Int32Array, weight: number, sums: Float32Array): void {
  for (let x = 0, at = 0; x < pixels.length; x++, at += 3) {
    const pixel = pixels[x];
    sums[at] += weight * (pixel & 255);
    sums[at + 1] += weight * ((pixel >> 8) & 255);
    sums[at + 2] += weight * ((pixel >> 16) & 255);
  }
}

/** Filters down the columns and then along the rows, and rounds only at the end. */
function resampleRgba(rgba: Bytes, from: Size, to: Size, across: Taps, down: Taps): Bytes {
  const output = new Uint8ClampedArray(4 * to.width * to.height);
  const pixels = pixelsOf(rgba);
  const row = new Float32Array(3 * from.width);
  for (let y = 0, i = 0; y < to.height; y++) {
    row.fill(0);
    for (let tap = y * down.length; tap < (y + 1) * down.length; tap++) {
      const start = down.positions[tap] * from.width;
      addRow(pixels.subarray(start, start + from.width), down.weights[tap], row);
    }
    for (let x = 0; x < to.width; x++, i += 4) {
      let red = 0;
      let green = 0;
      let blue = 0;
      for (let tap = x * across.length; tap < (x + 1) * across.length; tap++) {
        const at = 3 * across.positions[tap];
        const weight = across.weights[tap];
        red += weight * row[at];
        green += weight * row[at + 1];
        blue += weight * row[at + 2];
      }
      output[i] = red;
      output[i + 1] = green;
      output[i + 2] = blue;
      output[i + 3] = 255;
    }
  }
  return new Uint8Array(output.buffer);
}
