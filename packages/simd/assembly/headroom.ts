// What RGB clips from limited-range video: its excess, which core's `headroom.ts` describes. It is held around `zero`.

import { channel, loadSample, loadSamples, PEAK, storeSample, storeSamples } from "./lanes";

/** `second` becomes the first plane less itself. */
export function subtractPlanes(first: usize, second: usize, count: i32, zero: i32): void {
  for (let at = 0; at < count; at += 4)
    storeSamples(second, at, i32x4.add(i32x4.sub(loadSamples(first, at), loadSamples(second, at)), i32x4.splat(zero)));
}

/** Keeps only the excess of the pixels whose luma is below `black` or above `white`. */
export function keepOutside(
  excess: usize,
  width: i32,
  height: i32,
  stepX: i32,
  stepY: i32,
  luma: usize,
  black: u32,
  white: u32,
  zero: u32,
): void {
  for (let plane = 0, at = 0; plane < 3; plane++) {
    for (let y = 0; y < height; y += plane ? stepY : 1) {
      for (let x = 0; x < width; x += plane ? stepX : 1, at++)
        if (loadSample(luma, y * width + x) - black <= white - black) storeSample(excess, at, zero);
    }
  }
}

/**
 * `made` is the frame with a `share` of the excess where its `pixels` are within `near` of RGB's limit, and none from
 * twice as far. `shares` is room for a float a sample.
 */
export function addExcess(
  frame: usize,
  width: i32,
  height: i32,
  stepX: i32,
  stepY: i32,
  pixels: usize,
  excess: usize,
  zero: i32,
  share: f32,
  near: f32,
  shares: usize,
  made: usize,
): void {
  const lumas = width * height;
  const peak = i32x4.splat(PEAK);
  const zeros = i32x4.splat(zero);
  for (let at = 0; at < lumas; at += 4) {
    const four = v128.load(pixels + 4 * at);
    const red = channel(four, 0);
    const green = channel(four, 1);
    const blue = channel(four, 2);
    const own = loadSamples(excess, at);
    const belowTop = i32x4.sub(peak, i32x4.max_s(red, i32x4.max_s(green, blue)));
    const aboveBottom = i32x4.min_s(red, i32x4.min_s(green, blue));
    const distance = i32x4.min_s(
      v128.bitselect(peak, belowTop, i32x4.lt_s(own, zeros)),
      v128.bitselect(peak, aboveBottom, i32x4.gt_s(own, zeros)),
    );
    const nearness = f32x4.sub(f32x4.splat(2), f32x4.div(f32x4.convert_i32x4_s(distance), f32x4.splat(near)));
    const limited = f32x4.pmin(f32x4.pmax(nearness, f32x4.splat(0)), f32x4.splat(1));
    v128.store(shares + 4 * at, f32x4.mul(limited, f32x4.splat(share)));
  }
  let samples = lumas;
  for (let plane = 1; plane < 3; plane++) {
    for (let y = 0; y < height; y += stepY)
      for (let x = 0; x < width; x += stepX)
        store<f32>(shares + 4 * samples++, load<f32>(shares + 4 * (y * width + x)));
  }
  for (let at = 0; at < samples; at += 4) {
    const added = f32x4.mul(
      v128.load(shares + 4 * at),
      f32x4.convert_i32x4_s(i32x4.sub(loadSamples(excess, at), zeros)),
    );
    const sum = f32x4.add(f32x4.convert_i32x4_s(loadSamples(frame, at)), added);
    storeSamples(made, at, i32x4.trunc_sat_f32x4_s(f32x4.nearest(sum)));
  }
}
