// Pictures of where two frames differ.

import { SSIM_WINDOW, ssimMap } from "@rescale/metrics";
import type { RgbaFrame } from "./hidden-detail.ts";

/** Black where the two agree. */
export function difference(first: RgbaFrame, second: RgbaFrame, gain: number): RgbaFrame {
  const levels = new Uint8ClampedArray(first.data.length);
  for (let i = 0; i < levels.length; i++)
    levels[i] = i % 4 === 3 ? 255 : gain * Math.abs(first.data[i] - second.data[i]);
  return { ...first, data: new Uint8Array(levels.buffer) };
}

/**
 * From black at an SSIM-Y of 1, through red and yellow, to white at `worst`. The edges repeat the nearest whole window,
 * and a frame without one has no map.
 */
export function ssimHeatMap(first: RgbaFrame, second: RgbaFrame, worst: number): RgbaFrame | undefined {
  const { width, height } = first;
  const { values, columns, rows } = ssimMap(first, second);
  if (values.length === 0) return undefined;
  const windowAt = (pixel: number, count: number): number =>
    Math.min(Math.max(pixel - (SSIM_WINDOW.length >> 1), 0), count - 1);
  const levels = new Uint8ClampedArray(4 * width * height).fill(255);
  for (let y = 0, i = 0; y < height; y++) {
    for (let x = 0; x < width; x++, i += 4) {
      const heat = (3 * (1 - values[windowAt(y, rows) * columns + windowAt(x, columns)])) / (1 - worst);
      for (let channel = 0; channel < 3; channel++) levels[i + channel] = 255 * (heat - channel);
    }
  }
  return { width, height, data: new Uint8Array(levels.buffer) };
}
