// VMAF's detail loss measure. A level of the wavelet is four planes of floats, `plane` bytes apart: the approximation, and
// the horizontal, vertical and diagonal detail.

import { accumulate, before, plus } from "./lanes";

/** Daubechies' four taps. */
const A: f32 = 0.48296291;
const B: f32 = 0.8365163;
const C: f32 = 0.22414387;
const D: f32 = -0.12940952;
/** Of one degree. */
const COSINE_SQUARED: f32 = 0.99969541;

function weighed(w0: f32, w1: f32, w2: f32, w3: f32, s0: v128, s1: v128, s2: v128, s3: v128): v128 {
  return plus(
    plus(plus(f32x4.mul(s0, f32x4.splat(w0)), s1, f32x4.splat(w1)), s2, f32x4.splat(w2)),
    s3,
    f32x4.splat(w3),
  );
}

function split(s0: v128, s1: v128, s2: v128, s3: v128, low: usize, high: usize): void {
  v128.store(low, weighed(A, B, C, D, s0, s1, s2, s3));
  v128.store(high, weighed(D, -C, B, -A, s0, s1, s2, s3));
}

/** The last edge repeats, and the first does not. */
function mirrored(place: i32, count: i32): i32 {
  return place < count ? abs(place) : 2 * count - 1 - place;
}

function everyOther(at: usize): v128 {
  return f32x4.shuffle(v128.load(at), v128.load(at, 16), 0, 2, 4, 6);
}

function splitRow(row: usize, width: i32, low: usize, high: usize): void {
  store<f32>(row - 4, load<f32>(row + 4));
  for (let x = 0; x < 4 * width; x += 32) {
    const at = row + x;
    split(everyOther(at - 4), everyOther(at), everyOther(at + 4), everyOther(at + 8), low + (x >> 1), high + (x >> 1));
  }
}

function splitColumns(source: usize, width: i32, height: i32, y: i32, low: usize, high: usize): void {
  const r0 = source + 4 * width * mirrored(y - 1, height);
  const r1 = source + 4 * width * y;
  const r2 = source + 4 * width * mirrored(y + 1, height);
  const r3 = source + 4 * width * mirrored(y + 2, height);
  for (let x = 0; x < 4 * width; x += 16)
    split(v128.load(r0 + x), v128.load(r1 + x), v128.load(r2 + x), v128.load(r3 + x), low + x, high + x);
}

/** `stale` holds four floats that pass from one scale to the next. A negative `staleColumn` stands for none. */
export function wavelet(
  reference: usize,
  distorted: usize,
  width: i32,
  height: i32,
  room: usize,
  stale: usize,
  staleColumn: i32,
  referenceLevel: usize,
  distortedLevel: usize,
  plane: i32,
): void {
  const stride = 4 * (width + 16);
  const rows = room + 16;
  for (let y = 0; y < height; y += 2) {
    splitColumns(reference, width, height, y, rows, rows + stride);
    splitColumns(distorted, width, height, y, rows + 2 * stride, rows + 3 * stride);
    v128.store(rows + 4 * stride, v128.load(stale + 4 * max(staleColumn, 0)));
    for (let band = 0; band < 4; band++) {
      const row = rows + band * stride;
      for (let x = width; x < width + 2; x++)
        store<f32>(
          row + 4 * x,
          load<f32>(staleColumn < 0 ? row + 4 * mirrored(x, width) : row + stride + 4 * (x - width)),
        );
      const target = (band < 2 ? referenceLevel : distortedLevel) + (band & 1) * plane + 2 * y * ((width + 1) >> 1);
      splitRow(row, width, target, target + 2 * plane);
    }
  }
  v128.store(stale, f32x4.mul(v128.load(rows + 2 * stride), f32x4.splat(4)));
}

/** The part of `seen` that comes from the original. Where the two point the same way, it may be amplified up to `limit`. */
function restoredPart(original: v128, seen: v128, aligned: v128, limit: f32): v128 {
  const share = f32x4.div(seen, f32x4.add(original, f32x4.splat(1e-30)));
  const most = v128.bitselect(f32x4.splat(limit), f32x4.splat(1), aligned);
  return f32x4.mul(original, f32x4.pmin(f32x4.pmax(f32x4.splat(0), share), most));
}

function dot(x1: v128, y1: v128, x2: v128, y2: v128): v128 {
  return plus(f32x4.mul(x1, x2), y1, y2);
}

function cubeSum(sum: v128, values: v128, inside: v128): v128 {
  return f32x4.add(sum, v128.and(f32x4.mul(values, f32x4.mul(values, values)), inside));
}

/** Fills `parts` with what was added, over all bands, and then with each band's restored detail. All are weighed by the eye's sensitivity. */
export function decouple(
  reference: usize,
  distorted: usize,
  count: i32,
  plane: i32,
  weights: usize,
  limit: f32,
  parts: usize,
): void {
  for (let at = 0; at < 4 * count; at += 16) {
    const oh = v128.load(reference + plane + at);
    const ov = v128.load(reference + 2 * plane + at);
    const th = v128.load(distorted + plane + at);
    const tv = v128.load(distorted + 2 * plane + at);
    const along = dot(oh, ov, th, tv);
    const least = f32x4.mul(f32x4.mul(dot(oh, ov, oh, ov), dot(th, tv, th, tv)), f32x4.splat(COSINE_SQUARED));
    const aligned = v128.and(f32x4.ge(along, f32x4.splat(0)), f32x4.ge(f32x4.mul(along, along), least));
    let added = f32x4.splat(0);
    for (let band = 1; band < 4; band++) {
      const weight = v128.load32_splat(weights + 4 * (band - 1));
      const seen = v128.load(distorted + band * plane + at);
      const restored = restoredPart(v128.load(reference + band * plane + at), seen, aligned, limit);
      added = plus(added, weight, f32x4.abs(f32x4.sub(seen, restored)));
      v128.store(parts + band * plane + at, f32x4.mul(weight, f32x4.abs(restored)));
    }
    v128.store(parts + at, added);
  }
}

/** `sums` gets six doubles, of cubes inside the border: each band's restored detail after masking, and then the reference's. */
export function detailSums(
  reference: usize,
  parts: usize,
  width: i32,
  height: i32,
  plane: i32,
  left: i32,
  top: i32,
  weights: usize,
  room: usize,
  sums: usize,
): void {
  const zero = f32x4.splat(0);
  const columns = room + 16;
  memory.fill(sums, 0, 48);
  for (let y = top; y < height - top; y++) {
    const row = 4 * width * y;
    const above = parts + 4 * width * mirrored(y - 1, height);
    const below = parts + 4 * width * mirrored(y + 1, height);
    for (let x = 0; x < 4 * width; x += 16)
      v128.store(
        columns + x,
        f32x4.add(v128.load(parts + row + x), f32x4.add(v128.load(above + x), v128.load(below + x))),
      );
    store<f32>(columns - 4, load<f32>(columns + 4));
    store<f32>(columns + 4 * width, load<f32>(columns + 4 * width - 4));
    for (let band = 1; band < 4; band++) {
      const weight = v128.load32_splat(weights + 4 * (band - 1));
      let restored = zero;
      let original = zero;
      for (let x = left; x < width - left; x += 4) {
        const at = row + 4 * x;
        const near = columns + 4 * x;
        const around = f32x4.add(
          f32x4.add(v128.load(near - 4), v128.load(near + 4)),
          f32x4.add(v128.load(near), v128.load(parts + at)),
        );
        const visible = plus(v128.load(parts + band * plane + at), around, f32x4.splat(-1.0 / 30));
        const inside = before(x, width - left);
        restored = cubeSum(restored, f32x4.pmax(visible, zero), inside);
        original = cubeSum(original, f32x4.mul(weight, f32x4.abs(v128.load(reference + band * plane + at))), inside);
      }
      accumulate(sums + 8 * (band - 1), restored);
      accumulate(sums + 8 * (band + 2), original);
    }
  }
}
