/** Four bytes as four integers. */
export function loadBytes(at: usize): v128 {
  return i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(v128.load32_zero(at)));
}

/** Four integers as four bytes, limited to 0..255. */
export function storeBytes(at: usize, values: v128): void {
  const halves = i16x8.narrow_i32x4_s(values, values);
  v128.store32_lane(at, i8x16.narrow_i16x8_u(halves, halves), 0);
}

/** Three channels of four pixels as opaque RGBA, limited to 0..255. */
export function storePixels(at: usize, red: v128, green: v128, blue: v128): void {
  const planar = i8x16.narrow_i16x8_u(i16x8.narrow_i32x4_s(red, green), i16x8.narrow_i32x4_s(blue, i32x4.splat(255)));
  v128.store(at, i8x16.shuffle(planar, planar, 0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15));
}

export function channel(pixels: v128, index: i32): v128 {
  return v128.and(i32x4.shr_u(pixels, 8 * index), i32x4.splat(255));
}

/** To the nearest integer, and a half to the even one. Adding this number leaves it in the low bits. */
export function rounded(values: v128): v128 {
  const limited = f32x4.pmin(f32x4.pmax(f32x4.splat(0), values), f32x4.splat(255));
  return v128.and(f32x4.add(limited, f32x4.splat(8388608)), i32x4.splat(255));
}

export function times(values: v128, factor: i32): v128 {
  return i32x4.mul(values, i32x4.splat(factor));
}

/** The sum of what lies at two addresses. */
export function pair(first: usize, second: usize): v128 {
  return i32x4.add(v128.load(first), v128.load(second));
}

export function within(value: i32, count: i32): i32 {
  return min(max(value, 0), count - 1);
}

/** Ones in the lanes from `x` on that lie before `end`. */
export function before(x: i32, end: i32): v128 {
  return i32x4.lt_s(i32x4.add(i32x4.splat(x), i32x4(0, 1, 2, 3)), i32x4.splat(end));
}

export function sumOfLanes(values: v128): f64 {
  const pairs = f32x4.add(values, f32x4.shuffle(values, values, 2, 3, 0, 1));
  return <f64>f32x4.extract_lane(pairs, 0) + <f64>f32x4.extract_lane(pairs, 1);
}

export function accumulate(total: usize, values: v128): void {
  store<f64>(total, load<f64>(total) + sumOfLanes(values));
}

/** `sum + first × second`. */
export function plus(sum: v128, first: v128, second: v128): v128 {
  return f32x4.add(sum, f32x4.mul(first, second));
}
