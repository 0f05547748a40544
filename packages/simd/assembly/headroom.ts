// What RGB clips from limited-range video: its excess, which core's `headroom.ts` describes. It is held around `zero`.

import { growRow, level, MARGIN } from "./colour";
import { before, channel, limited, loadSamples, PEAK, SAMPLE, storeSample, storeSamples, within } from "./lanes";

/** What one row of a matrix gives for RGB as it is, less what it gives once that is clipped. */
function lost(row: usize, red: v128, green: v128, blue: v128): v128 {
  const whole = level(row, i32x4.shl(red, 3), i32x4.shl(green, 3), i32x4.shl(blue, 3));
  const kept = level(row, i32x4.shl(limited(red), 3), i32x4.shl(limited(green), 3), i32x4.shl(limited(blue), 3));
  return i32x4.sub(whole, kept);
}

/** A row of chroma from `sums` over `rows` rows of pixels. */
function storeMeans(sums: usize, columns: i32, stepX: i32, rows: i32, zero: i32, target: usize): void {
  for (let x = 0; x < columns; x++) {
    const sum = load<i32>(sums + 4 * stepX * x) + load<i32>(sums + 4 * (stepX * x + stepX - 1));
    if (sum === 0) continue;
    const mean = <i32>nearest((0.5 * <f64>sum) / <f64>rows);
    storeSample(target, x, within(zero + mean, PEAK + 1));
  }
}

/**
 * `excess` has the chroma steps `toX` and `toY`, and is all `zero` beforehand, since few pixels clip. A pixel whose luma
 * is from `least` to `most` has none. `room` holds five rows of `width + 32` integers.
 */
export function findExcess(
  frame: usize,
  width: i32,
  height: i32,
  stepX: i32,
  stepY: i32,
  toRgb: usize,
  toYuv: usize,
  least: i32,
  most: i32,
  room: usize,
  zero: i32,
  toX: i32,
  toY: i32,
  excess: usize,
): void {
  const lumas = width * height;
  const columns = (width + stepX - 1) / stepX;
  const rows = (height + stepY - 1) / stepY;
  const toColumns = (width + toX - 1) / toX;
  const toChromas = toColumns * ((height + toY - 1) / toY);
  const stride = 4 * (width + 32);
  const us = room + stride;
  const vs = us + stride;
  const sums = vs + stride;
  memory.fill(sums, 0, 2 * stride);
  let hasSums = false;
  for (let y = 0; y < height; y++) {
    growRow(frame + SAMPLE * lumas, columns, rows, stepX, stepY, y, room + MARGIN, us);
    growRow(frame + SAMPLE * (lumas + columns * rows), columns, rows, stepX, stepY, y, room + MARGIN, vs);
    for (let x = 0; x < width; x += 4) {
      const own = loadSamples(frame, y * width + x);
      const luma = i32x4.shl(own, 3);
      const u = v128.load(us + 4 * x);
      const v = v128.load(vs + 4 * x);
      const red = level(toRgb, luma, u, v);
      const green = level(toRgb + 16, luma, u, v);
      const blue = level(toRgb + 32, luma, u, v);
      // Without a sign, what is below 0 is above the peak too.
      const clips = i32x4.gt_u(v128.or(red, v128.or(green, blue)), i32x4.splat(PEAK));
      if (!v128.any_true(clips)) continue;
      const isOutside = v128.or(i32x4.lt_s(own, i32x4.splat(least)), i32x4.gt_s(own, i32x4.splat(most)));
      const counts = v128.and(isOutside, before(x, width));
      // Added, since the lanes past a row's end belong to other samples.
      const lumaExcess = v128.and(counts, lost(toYuv, red, green, blue));
      storeSamples(excess, y * width + x, i32x4.add(loadSamples(excess, y * width + x), lumaExcess));
      for (let plane = 0; plane < 2; plane++) {
        const at = sums + plane * stride + 4 * x;
        v128.store(at, i32x4.add(v128.load(at), v128.and(counts, lost(toYuv + 16 * (plane + 1), red, green, blue))));
      }
      hasSums = true;
    }
    if (!hasSums || ((y + 1) % toY !== 0 && y + 1 < height)) continue;
    for (let plane = 0; plane < 2; plane++) {
      const row = excess + SAMPLE * (lumas + plane * toChromas + (y / toY) * toColumns);
      storeMeans(sums + plane * stride, toColumns, toX, (y % toY) + 1, zero, row);
    }
    memory.fill(sums, 0, 2 * stride);
    hasSums = false;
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
