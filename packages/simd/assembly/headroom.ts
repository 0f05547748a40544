// What RGB clips from limited-range video: its excess, which core's `headroom.ts` describes. It is held around `zero`.

import { COLOUR_SHIFT, growRow, level, MARGIN } from "./colour";
import { before, limited, loadSample, loadSamples, PEAK, SAMPLE, storeSample, storeSamples, within } from "./lanes";

/** What one row of a matrix gives for RGB as it is, less what it gives once that is clipped. */
function lost(row: usize, red: v128, green: v128, blue: v128): v128 {
  const whole = level(row, i32x4.shl(red, 3), i32x4.shl(green, 3), i32x4.shl(blue, 3));
  const kept = level(row, i32x4.shl(limited(red), 3), i32x4.shl(limited(green), 3), i32x4.shl(limited(blue), 3));
  return i32x4.sub(whole, kept);
}

/** `sum` and the product of `samples` with a matrix's entry. */
function plus(sum: v128, samples: v128, entry: usize): v128 {
  return i32x4.add(sum, i32x4.mul(samples, v128.load32_splat(entry)));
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
      const u = v128.load(us + 4 * x);
      const v = v128.load(vs + 4 * x);
      // Luma weighs the same in all three, red has no U and blue no V. That spares four of nine products.
      const luma = i32x4.mul(i32x4.shl(own, 3), v128.load32_splat(toRgb));
      const reds = plus(i32x4.add(luma, v128.load32_splat(toRgb, 12)), v, toRgb + 8);
      const greens = plus(plus(i32x4.add(luma, v128.load32_splat(toRgb, 28)), u, toRgb + 20), v, toRgb + 24);
      const blues = plus(i32x4.add(luma, v128.load32_splat(toRgb, 44)), u, toRgb + 36);
      // What is below 0 has bits above the peak's too.
      if (!v128.any_true(i32x4.shr_u(v128.or(reds, v128.or(greens, blues)), COLOUR_SHIFT + DEPTH))) continue;
      const red = i32x4.shr_s(reds, COLOUR_SHIFT);
      const green = i32x4.shr_s(greens, COLOUR_SHIFT);
      const blue = i32x4.shr_s(blues, COLOUR_SHIFT);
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

/** How far each pixel is from the limit of RGB that its `excess` lies beyond. */
function distanceOf(excess: v128, toRgb: usize, luma: v128, u: v128, v: v128): v128 {
  const red = limited(level(toRgb, luma, u, v));
  const green = limited(level(toRgb + 16, luma, u, v));
  const blue = limited(level(toRgb + 32, luma, u, v));
  const peak = i32x4.splat(PEAK);
  const belowTop = i32x4.sub(peak, i32x4.max_s(red, i32x4.max_s(green, blue)));
  const aboveBottom = i32x4.min_s(red, i32x4.min_s(green, blue));
  return i32x4.min_s(
    v128.bitselect(peak, belowTop, i32x4.lt_s(excess, i32x4.splat(0))),
    v128.bitselect(peak, aboveBottom, i32x4.gt_s(excess, i32x4.splat(0))),
  );
}

/**
 * `made` is a copy of `frame`. It gets a `share` of the excess where the frame is within `near` of RGB's limit, and none
 * from twice as far. `room` holds three rows of `width + 32` integers.
 */
export function addExcess(
  frame: usize,
  width: i32,
  height: i32,
  stepX: i32,
  stepY: i32,
  toRgb: usize,
  excess: usize,
  zero: i32,
  share: f32,
  near: f32,
  room: usize,
  made: usize,
): void {
  const lumas = width * height;
  const columns = (width + stepX - 1) / stepX;
  const rows = (height + stepY - 1) / stepY;
  const chromas = columns * rows;
  const us = room + 4 * (width + 32);
  const vs = us + 4 * (width + 32);
  const zeros = i32x4.splat(zero);
  for (let y = 0; y < height; y++) {
    growRow(frame + SAMPLE * lumas, columns, rows, stepX, stepY, y, room + MARGIN, us);
    growRow(frame + SAMPLE * (lumas + chromas), columns, rows, stepX, stepY, y, room + MARGIN, vs);
    const hasChroma = y % stepY === 0;
    const chromaRow = lumas + (y / stepY) * columns;
    for (let x = 0; x < width; x += 4) {
      const at = y * width + x;
      const chroma = chromaRow + (x >> (stepX - 1));
      const own = i32x4.sub(loadSamples(excess, at), zeros);
      const colours = v128.or(
        i32x4.ne(loadSamples(excess, chroma), zeros),
        i32x4.ne(loadSamples(excess, chroma + chromas), zeros),
      );
      if (!v128.any_true(hasChroma ? v128.or(own, colours) : own)) continue;
      const luma = i32x4.shl(loadSamples(frame, at), 3);
      const distance = distanceOf(own, toRgb, luma, v128.load(us + 4 * x), v128.load(vs + 4 * x));
      const nearness = f32x4.sub(f32x4.splat(2), f32x4.div(f32x4.convert_i32x4_s(distance), f32x4.splat(near)));
      const part = f32x4.pmin(f32x4.pmax(nearness, f32x4.splat(0)), f32x4.splat(1));
      // The lanes past a row's end belong to other samples.
      const shares = v128.and(f32x4.mul(part, f32x4.splat(share)), before(x, width));
      const added = f32x4.mul(shares, f32x4.convert_i32x4_s(own));
      const sum = f32x4.add(f32x4.convert_i32x4_s(loadSamples(made, at)), added);
      storeSamples(made, at, i32x4.trunc_sat_f32x4_s(f32x4.nearest(sum)));
      if (!hasChroma) continue;
      v128.store(room, shares);
      for (let lane = 0, place = chroma; lane < 4; lane += stepX, place++) {
        addToSample(made, place, excess, zero, load<f32>(room + 4 * lane));
        addToSample(made, place + chromas, excess, zero, load<f32>(room + 4 * lane));
      }
    }
  }
}

function addToSample(frame: usize, at: i32, excess: usize, zero: i32, share: f32): void {
  const sum = <f32>loadSample(frame, at) + share * <f32>(<i32>loadSample(excess, at) - zero);
  if (share > 0) storeSample(frame, at, within(<i32>nearest(sum), PEAK + 1));
}
