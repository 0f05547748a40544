// Between RGBA and the three planes of 0..1 that a network takes and gives.

import { channel, PEAK, rounded, storePixels } from "./lanes";

export function pixelsToFloats(pixels: usize, count: i32, planes: usize): void {
  for (let index = 0; index < 3; index++) {
    for (let at = 0; at < 4 * count; at += 16) {
      const levels = f32x4.convert_i32x4_s(channel(v128.load(pixels + at), index));
      v128.store(planes + 4 * count * index + at, f32x4.div(levels, f32x4.splat(<f32>PEAK)));
    }
  }
}

function levelsAt(at: usize): v128 {
  return rounded(f32x4.mul(v128.load(at), f32x4.splat(<f32>PEAK)));
}

export function floatsToPixels(planes: usize, count: i32, pixels: usize): void {
  for (let at = 0; at < 4 * count; at += 16)
    storePixels(
      pixels + at,
      levelsAt(planes + at),
      levelsAt(planes + 4 * count + at),
      levelsAt(planes + 8 * count + at),
    );
}
