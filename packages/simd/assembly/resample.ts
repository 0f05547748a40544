// Filters down the columns and then along the rows, and rounds only at the end. A table of taps starts with how many
// each output has. Then come, output after output, each tap's position and its weight as a float.

import { loadPixel, loadSamples, OPAQUE, PEAK, rounded, SAMPLE, storePixel, storeSamples } from "./lanes";

function tapsOf(table: usize, output: i32): usize {
  return table + 4 + 8 * load<i32>(table) * output;
}

/** Adds four values, from number `at` on: a pixel's channels, or four samples of a plane. */
function weighed(sum: v128, weight: v128, source: usize, at: i32, isPixels: bool): v128 {
  const values = DEPTH > 8 && isPixels ? loadPixel(source + at) : loadSamples(source, at);
  return f32x4.add(sum, f32x4.mul(weight, f32x4.convert_i32x4_s(values)));
}

/** Output row `y`, as floats. */
function filterColumns(source: usize, stride: i32, table: usize, y: i32, row: usize, isPixels: bool): void {
  const first = tapsOf(table, y);
  const end = tapsOf(table, y + 1);
  for (let x = 0; x < stride; x += 16) {
    let a = f32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let tap = first; tap < end; tap += 8) {
      const at = load<i32>(tap) * stride + x;
      const weight = v128.load32_splat(tap, 4);
      a = weighed(a, weight, source, at, isPixels);
      b = weighed(b, weight, source, at + 4, isPixels);
      c = weighed(c, weight, source, at + 8, isPixels);
      d = weighed(d, weight, source, at + 12, isPixels);
    }
    v128.store(row + 4 * x, a);
    v128.store(row + 4 * x, b, 16);
    v128.store(row + 4 * x, c, 32);
    v128.store(row + 4 * x, d, 48);
  }
}

/** Each position of `row` holds four floats, and each of `target` a pixel or four samples. */
function filterRow(row: usize, table: usize, width: i32, target: usize, isPixels: bool): void {
  const length = 8 * load<i32>(table);
  let tap = table + 4;
  for (let x = 0; x < width; x++) {
    let sum = f32x4.splat(0);
    for (const end = tap + length; tap < end; tap += 8)
      sum = f32x4.add(sum, f32x4.mul(v128.load32_splat(tap, 4), v128.load(row + 16 * load<i32>(tap))));
    if (DEPTH > 8 && isPixels) storePixel(target + 4 * x, rounded(sum));
    else storeSamples(target, 4 * x, rounded(sum));
  }
}

/** `room` holds `4 × fromWidth` floats. */
export function resamplePixels(
  source: usize,
  fromWidth: i32,
  across: usize,
  down: usize,
  width: i32,
  height: i32,
  room: usize,
  target: usize,
): void {
  for (let y = 0; y < height; y++) {
    filterColumns(source, 4 * fromWidth, down, y, room, true);
    filterRow(room, across, width, target + 4 * y * width, true);
  }
  for (let at = target; at < target + 4 * width * height; at += 16)
    v128.store(at, v128.or(v128.load(at), i32x4.splat(OPAQUE)));
}

/** Of four positions that each hold a sample of four rows, the samples of one row. */
function wovenRow(at: usize, row: i32): v128 {
  if (DEPTH === 8) return v128.and(i32x4.shr_u(v128.load(at), 8 * row), i32x4.splat(PEAK));
  const first = i64x2.shr_u(v128.load(at), 16 * row);
  const second = i64x2.shr_u(v128.load(at, 16), 16 * row);
  return v128.and(i32x4.shuffle(first, second, 0, 2, 4, 6), i32x4.splat(PEAK));
}

/** Four rows take the places of a pixel's channels. `room` holds `8 × (fromWidth + 16) + 2 × width` floats. */
export function resamplePlane(
  source: usize,
  fromWidth: i32,
  across: usize,
  down: usize,
  width: i32,
  height: i32,
  room: usize,
  target: usize,
): void {
  const stride = 4 * (fromWidth + 16);
  const woven = room + 4 * stride;
  const made = woven + 4 * stride;
  for (let top = 0; top < height; top += 4) {
    const rows = min(4, height - top);
    for (let row = 0; row < rows; row++) filterColumns(source, fromWidth, down, top + row, room + row * stride, false);
    for (let x = 0; x < 4 * fromWidth; x += 4) {
      const two = v128.load32_lane(room + stride + x, v128.load32_zero(room + x), 1);
      v128.store(
        woven + 4 * x,
        v128.load32_lane(room + 3 * stride + x, v128.load32_lane(room + 2 * stride + x, two, 2), 3),
      );
    }
    filterRow(woven, across, width, made, false);
    for (let row = 0; row < rows; row++) {
      for (let x = 0; x < width; x += 4)
        storeSamples(target, (top + row) * width + x, wovenRow(made + 4 * SAMPLE * x, row));
    }
  }
}
