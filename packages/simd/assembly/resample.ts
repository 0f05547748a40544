// Filters down the columns and then along the rows, and rounds only at the end. A table of taps starts with how many
// each output has. Then come, output after output, each tap's position and its weight as a float.

import { loadBytes, rounded, storeBytes } from "./lanes";

function tapsOf(table: usize, output: i32): usize {
  return table + 4 + 8 * load<i32>(table) * output;
}

function weighed(sum: v128, weight: v128, bytes: usize): v128 {
  return f32x4.add(sum, f32x4.mul(weight, f32x4.convert_i32x4_s(loadBytes(bytes))));
}

/** Output row `y`, as floats. */
function filterColumns(source: usize, stride: i32, table: usize, y: i32, row: usize): void {
  const first = tapsOf(table, y);
  const end = tapsOf(table, y + 1);
  for (let x = 0; x < stride; x += 16) {
    let a = f32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let tap = first; tap < end; tap += 8) {
      const at = source + load<i32>(tap) * stride + x;
      const weight = v128.load32_splat(tap, 4);
      a = weighed(a, weight, at);
      b = weighed(b, weight, at + 4);
      c = weighed(c, weight, at + 8);
      d = weighed(d, weight, at + 12);
    }
    v128.store(row + 4 * x, a);
    v128.store(row + 4 * x, b, 16);
    v128.store(row + 4 * x, c, 32);
    v128.store(row + 4 * x, d, 48);
  }
}

/** Each position of `row` holds four floats, and each of `target` four bytes. */
function filterRow(row: usize, table: usize, width: i32, target: usize): void {
  const length = 8 * load<i32>(table);
  let tap = table + 4;
  for (let x = 0; x < width; x++) {
    let sum = f32x4.splat(0);
    for (const end = tap + length; tap < end; tap += 8)
      sum = f32x4.add(sum, f32x4.mul(v128.load32_splat(tap, 4), v128.load(row + 16 * load<i32>(tap))));
    storeBytes(target + 4 * x, rounded(sum));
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
    filterColumns(source, 4 * fromWidth, down, y, room);
    filterRow(room, across, width, target + 4 * y * width);
  }
  for (let at = target; at < target + 4 * width * height; at += 16)
    v128.store(at, v128.or(v128.load(at), i32x4.splat(255 << 24)));
}

/** Four rows take the places of a pixel's channels. `room` holds `8 × (fromWidth + 16) + width` floats. */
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
    for (let row = 0; row < rows; row++) filterColumns(source, fromWidth, down, top + row, room + row * stride);
    for (let x = 0; x < 4 * fromWidth; x += 4) {
      const two = v128.load32_lane(room + stride + x, v128.load32_zero(room + x), 1);
      v128.store(
        woven + 4 * x,
        v128.load32_lane(room + 3 * stride + x, v128.load32_lane(room + 2 * stride + x, two, 2), 3),
      );
    }
    filterRow(woven, across, width, made);
    for (let row = 0; row < rows; row++) {
      for (let x = 0; x < width; x += 4)
        storeBytes(
          target + (top + row) * width + x,
          v128.and(i32x4.shr_u(v128.load(made + 4 * x), 8 * row), i32x4.splat(255)),
        );
    }
  }
}
