// Squared errors and SSIM. Sums are written to `results` as doubles.

import { channel, loadSample, PEAK } from "./lanes";

const TAPS = 11;
/** Twice SSIM's constants, since it is taken on the planes' sum and difference: four moments, not the textbook's five. */
const C1: f32 = 2 * 2.55 * 2.55;
const C2: f32 = 2 * 7.65 * 7.65;
/** Taken from the sum, so that its square loses fewer digits. */
const MIDDLE: f32 = 256;

function total(values: usize, count: i32): f64 {
  let sum: f64 = 0;
  let at = values;
  for (; at + 16 <= values + 4 * count; at += 16) {
    const two = f32x4.add(v128.load64_zero(at), v128.load64_zero(at, 8));
    sum += <f64>(f32x4.extract_lane(two, 0) + f32x4.extract_lane(two, 1));
  }
  for (; at < values + 4 * count; at += 4) sum += <f64>load<f32>(at);
  return sum;
}

function square(values: v128): v128 {
  return f32x4.mul(values, values);
}

/** From 0 to 255 at any depth. */
function floats(pixels: v128, index: i32): v128 {
  const levels = f32x4.convert_i32x4_s(channel(pixels, index));
  return DEPTH > 8 ? f32x4.mul(levels, f32x4.splat(<f32>255 / <f32>PEAK)) : levels;
}

function weigh(weights: usize, red: v128, green: v128, blue: v128): v128 {
  const two = f32x4.add(f32x4.mul(red, v128.load32_splat(weights)), f32x4.mul(green, v128.load32_splat(weights, 4)));
  return f32x4.add(two, f32x4.mul(blue, v128.load32_splat(weights, 8)));
}

/**
 * Makes the lumas of two pictures, by three weights and a black level, and sums the squared errors of luma and of RGB.
 * `room` holds two rows of `width + 4` floats.
 */
export function compareLumas(
  first: usize,
  second: usize,
  stride: i32,
  width: i32,
  height: i32,
  weights: usize,
  room: usize,
  firstLuma: usize,
  secondLuma: usize,
  results: usize,
): void {
  const rgbErrors = room + 4 * (width + 4);
  let lumaError: f64 = 0;
  let rgbError: f64 = 0;
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < 4 * width; x += 16) {
      const a = v128.load(first + 4 * y * stride + x);
      const b = v128.load(second + 4 * y * stride + x);
      const red = f32x4.sub(floats(a, 0), floats(b, 0));
      const green = f32x4.sub(floats(a, 1), floats(b, 1));
      const blue = f32x4.sub(floats(a, 2), floats(b, 2));
      const luma = f32x4.add(weigh(weights, floats(a, 0), floats(a, 1), floats(a, 2)), v128.load32_splat(weights, 12));
      const error = weigh(weights, red, green, blue);
      v128.store(firstLuma + 4 * y * width + x, luma);
      v128.store(secondLuma + 4 * y * width + x, f32x4.sub(luma, error));
      v128.store(room + x, square(error));
      v128.store(rgbErrors + x, f32x4.add(f32x4.add(square(red), square(green)), square(blue)));
    }
    lumaError += total(room, width);
    rgbError += total(rgbErrors, width);
  }
  store<f64>(results, lumaError);
  store<f64>(results, rgbError, 8);
}

function eightSamples(plane: usize, at: i32): v128 {
  return DEPTH > 8 ? v128.load(plane + 2 * at) : v128.load8x8_u(plane + at);
}

/** Of two planes. */
export function squaredError(first: usize, second: usize, count: i32): f64 {
  let sums = i64x2.splat(0);
  let at = 0;
  for (; at + 8 <= count; at += 8) {
    const errors = i16x8.sub(eightSamples(first, at), eightSamples(second, at));
    const squares = i32x4.dot_i16x8_s(errors, errors);
    sums = i64x2.add(sums, i64x2.add(i64x2.extend_low_i32x4_u(squares), i64x2.extend_high_i32x4_u(squares)));
  }
  let sum = i64x2.extract_lane(sums, 0) + i64x2.extract_lane(sums, 1);
  for (; at < count; at++) {
    const error = <i64>loadSample(first, at) - <i64>loadSample(second, at);
    sum += error * error;
  }
  return <f64>sum;
}

/** In place. It drops an odd last row or column. */
export function halve(plane: usize, width: i32, height: i32): void {
  const columns = width >> 1;
  for (let y = 0; y < height >> 1; y++) {
    for (let x = 0; x < columns; x++) {
      const at = plane + 8 * (y * width + x);
      const two = f32x4.add(v128.load64_zero(at), v128.load64_zero(at + 4 * width));
      store<f32>(plane + 4 * (y * columns + x), (f32x4.extract_lane(two, 0) + f32x4.extract_lane(two, 1)) / 4);
    }
  }
}

function mirrored(weight: v128, centre: usize, offset: i32): v128 {
  return f32x4.mul(weight, f32x4.add(v128.load(centre - offset), v128.load(centre + offset)));
}

/** The symmetric window over `count` floats, whose taps lie `step` bytes apart. */
function blur(source: usize, step: i32, window: usize, count: i32, target: usize): void {
  const w5 = v128.load32_splat(window);
  const w4 = v128.load32_splat(window, 4);
  const w3 = v128.load32_splat(window, 8);
  const w2 = v128.load32_splat(window, 12);
  const w1 = v128.load32_splat(window, 16);
  const w0 = v128.load32_splat(window, 20);
  for (let x = 0; x < 4 * count; x += 16) {
    const at = source + 5 * step + x;
    const near = f32x4.add(f32x4.mul(w0, v128.load(at)), f32x4.add(mirrored(w1, at, step), mirrored(w2, at, 2 * step)));
    const far = f32x4.add(
      mirrored(w3, at, 3 * step),
      f32x4.add(mirrored(w4, at, 4 * step), mirrored(w5, at, 5 * step)),
    );
    v128.store(target + x, f32x4.add(near, far));
  }
}

function likeness(ofSum: v128, ofDifference: v128, constant: f32): v128 {
  const base = f32x4.add(ofSum, f32x4.splat(constant));
  return f32x4.div(f32x4.sub(base, ofDifference), f32x4.add(base, ofDifference));
}

/**
 * Writes each whole window's SSIM to `map`, and sums it with and without the term for brightness. `room` holds 24 lines
 * of `4 × (width + 4)` floats, and a line has the four moments one after another.
 */
export function similarity(
  first: usize,
  second: usize,
  width: i32,
  height: i32,
  window: usize,
  room: usize,
  map: usize,
  results: usize,
): void {
  const columns = width - TAPS + 1;
  const moment = 4 * (width + 4);
  const line = 4 * moment;
  const means = room + line;
  const recent = means + line;
  let whole: f64 = 0;
  let structure: f64 = 0;
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < 4 * width; x += 16) {
      const a = v128.load(first + 4 * y * width + x);
      const b = v128.load(second + 4 * y * width + x);
      const sum = f32x4.sub(f32x4.add(a, b), f32x4.splat(MIDDLE));
      v128.store(room + x, sum);
      v128.store(room + moment + x, f32x4.sub(a, b));
      v128.store(room + 2 * moment + x, square(sum));
      v128.store(room + 3 * moment + x, square(f32x4.sub(a, b)));
    }
    // Each line is kept twice, so that the last eleven always follow one another.
    const slot = recent + (y % TAPS) * line;
    for (let at = 0; at < line; at += moment) blur(room + at, 4, window, columns, slot + at);
    memory.copy(slot + TAPS * line, slot, line);
    if (y < TAPS - 1) continue;
    for (let at = 0; at < line; at += moment) blur(slot + line + at, line, window, columns, means + at);
    const row = map + 4 * (y - TAPS + 1) * columns;
    for (let x = 0; x < 4 * columns; x += 16) {
      const sum = v128.load(means + x);
      const differenceSquared = square(v128.load(means + moment + x));
      const ofSum = f32x4.sub(v128.load(means + 2 * moment + x), square(sum));
      const ofVariances = likeness(ofSum, f32x4.sub(v128.load(means + 3 * moment + x), differenceSquared), C2);
      v128.store(room + x, ofVariances);
      v128.store(
        row + x,
        f32x4.mul(ofVariances, likeness(square(f32x4.add(sum, f32x4.splat(MIDDLE))), differenceSquared, C1)),
      );
    }
    whole += total(row, columns);
    structure += total(room, columns);
  }
  store<f64>(results, whole);
  store<f64>(results, structure, 8);
}
