// VMAF's visual information fidelity, and its motion. Planes are floats. A window is `reach + 1` weights from its middle on.

import { accumulate, before, loadSamples, plus, sumOfLanes } from "./lanes";

/** In floats, at each side of a row: the widest window's reach. */
const PAD = 8;
const MOMENTS = 5;
/** The variance of the viewer's own noise. */
const NOISE: f32 = 2;
const GAIN_LIMIT: f32 = 100;

/** Without repeating the edge. */
function mirrored(place: i32, count: i32): i32 {
  return place < count ? abs(place) : 2 * count - 2 - place;
}

function mirrorEnds(row: usize, width: i32, reach: i32): void {
  for (let step = 1; step <= reach; step++) {
    store<f32>(row - 4 * step, load<f32>(row + 4 * step));
    store<f32>(row + 4 * (width - 1 + step), load<f32>(row + 4 * (width - 1 - step)));
  }
}

function alongRow(at: usize, window: usize, reach: i32): v128 {
  let sum = f32x4.mul(v128.load32_splat(window), v128.load(at));
  for (let step = 4; step <= 4 * reach; step += 4)
    sum = plus(sum, v128.load32_splat(window + step), f32x4.add(v128.load(at - step), v128.load(at + step)));
  return sum;
}

/** Row `y`, filtered down the columns and ready for `alongRow`. */
function alongColumns(plane: usize, width: i32, height: i32, y: i32, window: usize, reach: i32, row: usize): void {
  for (let x = 0; x < 4 * width; x += 16) {
    let sum = f32x4.splat(0);
    for (let step = -reach; step <= reach; step++)
      sum = plus(
        sum,
        v128.load32_splat(window + 4 * abs(step)),
        v128.load(plane + 4 * width * mirrored(y + step, height) + x),
      );
    v128.store(row + x, sum);
  }
  mirrorEnds(row, width, reach);
}

/** Of positive numbers, within 1e-6. */
function log2(values: v128): v128 {
  const exponent = i32x4.shr_s(i32x4.sub(values, f32x4.splat(<f32>Math.SQRT1_2)), 23);
  const near = i32x4.sub(values, i32x4.shl(exponent, 23));
  const ratio = f32x4.div(f32x4.sub(near, f32x4.splat(1)), f32x4.add(near, f32x4.splat(1)));
  const square = f32x4.mul(ratio, ratio);
  const series = plus(f32x4.splat(1), square, plus(f32x4.splat(1.0 / 3), square, f32x4.splat(0.204)));
  return plus(f32x4.convert_i32x4_s(exponent), f32x4.mul(ratio, series), f32x4.splat(2 * <f32>Math.LOG2E));
}

function information(gain: v128, limit: f32, variance: v128, noise: v128): v128 {
  const limited = f32x4.pmin(gain, f32x4.splat(limit));
  return log2(plus(f32x4.splat(1), f32x4.mul(limited, limited), f32x4.div(variance, noise)));
}

/** Around mid-grey, where float32 keeps a variance best. */
export function centredFloats(plane: usize, count: i32, floats: usize): void {
  // libvmaf divides deeper samples by a power of two.
  const scale = f32x4.splat(<f32>1 / <f32>(1 << (DEPTH - 8)));
  for (let at = 0; at < count; at += 4)
    v128.store(
      floats + 4 * at,
      f32x4.sub(f32x4.mul(f32x4.convert_i32x4_s(loadSamples(plane, at)), scale), f32x4.splat(128)),
    );
}

/** `sums` gets three doubles: the information that is kept, the same with no gain above 1, and the reference's. */
export function informationSums(
  reference: usize,
  distorted: usize,
  width: i32,
  height: i32,
  window: usize,
  reach: i32,
  room: usize,
  sums: usize,
): void {
  const zero = f32x4.splat(0);
  const one = f32x4.splat(1);
  const stride = 4 * (width + 3 * PAD);
  const rows = room + 4 * PAD;
  const offsets = room + MOMENTS * stride;
  memory.fill(sums, 0, 24);
  for (let y = 0; y < height; y++) {
    for (let step = -reach; step <= reach; step++) {
      store<i32>(offsets + 8 * (step + reach), 4 * width * mirrored(y + step, height));
      store<f32>(offsets + 8 * (step + reach), load<f32>(window + 4 * abs(step)), 4);
    }
    for (let x = 0; x < 4 * width; x += 16) {
      let r = zero;
      let d = zero;
      let rr = zero;
      let dd = zero;
      let rd = zero;
      for (let tap = offsets; tap <= offsets + 16 * reach; tap += 8) {
        const first = v128.load(reference + load<i32>(tap) + x);
        const second = v128.load(distorted + load<i32>(tap) + x);
        const weighedFirst = f32x4.mul(v128.load32_splat(tap, 4), first);
        const weighedSecond = f32x4.mul(v128.load32_splat(tap, 4), second);
        r = f32x4.add(r, weighedFirst);
        d = f32x4.add(d, weighedSecond);
        rr = plus(rr, weighedFirst, first);
        dd = plus(dd, weighedSecond, second);
        rd = plus(rd, weighedFirst, second);
      }
      v128.store(rows + x, r);
      v128.store(rows + stride + x, d);
      v128.store(rows + 2 * stride + x, rr);
      v128.store(rows + 3 * stride + x, dd);
      v128.store(rows + 4 * stride + x, rd);
    }
    for (let moment = 0; moment < MOMENTS; moment++) mirrorEnds(rows + moment * stride, width, reach);

    let kept = zero;
    let keptWithoutGain = zero;
    let all = zero;
    for (let x = 0; x < width; x += 4) {
      const at = rows + 4 * x;
      const r = alongRow(at, window, reach);
      const d = alongRow(at + stride, window, reach);
      const ofReference = f32x4.sub(alongRow(at + 2 * stride, window, reach), f32x4.mul(r, r));
      const ofDistorted = f32x4.pmax(f32x4.sub(alongRow(at + 3 * stride, window, reach), f32x4.mul(d, d)), zero);
      const shared = f32x4.pmax(f32x4.sub(alongRow(at + 4 * stride, window, reach), f32x4.mul(r, d)), zero);
      const variance = f32x4.pmax(ofReference, f32x4.splat(NOISE));
      const gain = f32x4.div(shared, variance);
      const noise = f32x4.add(f32x4.pmax(f32x4.sub(ofDistorted, f32x4.mul(gain, shared)), zero), f32x4.splat(NOISE));
      // Where the reference is flat, only what the distorted picture adds counts.
      const isFlat = f32x4.lt(ofReference, f32x4.splat(NOISE));
      const whereFlat = plus(one, ofDistorted, f32x4.splat((-NOISE * NOISE) / (255 * 255)));
      const inside = before(x, width);
      kept = f32x4.add(
        kept,
        v128.and(v128.bitselect(whereFlat, information(gain, GAIN_LIMIT, variance, noise), isFlat), inside),
      );
      keptWithoutGain = f32x4.add(
        keptWithoutGain,
        v128.and(v128.bitselect(whereFlat, information(gain, 1, variance, noise), isFlat), inside),
      );
      all = f32x4.add(all, v128.and(log2(plus(one, variance, f32x4.splat(1 / NOISE))), inside));
    }
    accumulate(sums, kept);
    accumulate(sums + 8, keptWithoutGain);
    accumulate(sums + 16, all);
  }
}

export function blurAndHalve(
  plane: usize,
  width: i32,
  height: i32,
  window: usize,
  reach: i32,
  room: usize,
  half: usize,
): void {
  const row = room + 4 * PAD;
  for (let y = 0; y < height >> 1; y++) {
    alongColumns(plane, width, height, 2 * y, window, reach, row);
    for (let x = 0; x < width >> 1; x += 4) {
      const at = row + 8 * x;
      v128.store(
        half + 4 * (y * (width >> 1) + x),
        f32x4.shuffle(alongRow(at, window, reach), alongRow(at + 16, window, reach), 0, 2, 4, 6),
      );
    }
  }
}

/** The sum of the absolute differences of the two, blurred. `first` is overwritten. */
export function blurredDistance(
  first: usize,
  second: usize,
  width: i32,
  height: i32,
  window: usize,
  reach: i32,
  room: usize,
): f64 {
  for (let at = 0; at < 4 * width * height; at += 16)
    v128.store(first + at, f32x4.sub(v128.load(first + at), v128.load(second + at)));
  const row = room + 4 * PAD;
  let total: f64 = 0;
  for (let y = 0; y < height; y++) {
    alongColumns(first, width, height, y, window, reach, row);
    let sum = f32x4.splat(0);
    for (let x = 0; x < width; x += 4)
      sum = f32x4.add(sum, v128.and(f32x4.abs(alongRow(row + 4 * x, window, reach)), before(x, width)));
    total += sumOfLanes(sum);
  }
  return total;
}
