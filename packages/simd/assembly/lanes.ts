/** The bytes of a plane's sample. */
export const SAMPLE: i32 = DEPTH > 8 ? 2 : 1;
export const PEAK: i32 = (1 << DEPTH) - 1;
/** A pixel's bits above its three channels. */
export const OPAQUE: i32 = -1 << (3 * DEPTH);

export function loadSample(plane: usize, at: i32): u32 {
  return DEPTH > 8 ? <u32>load<u16>(plane + 2 * at) : <u32>load<u8>(plane + at);
}

export function storeSample(plane: usize, at: i32, value: u32): void {
  if (DEPTH > 8) store<u16>(plane + 2 * at, value & PEAK);
  else store<u8>(plane + at, value);
}

/** Four samples of a plane, from number `at` on, as four integers. */
export function loadSamples(plane: usize, at: i32): v128 {
  if (DEPTH > 8) return v128.load16x4_u(plane + 2 * at);
  return i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(v128.load32_zero(plane + at)));
}

export function limited(values: v128): v128 {
  return i32x4.min_s(i32x4.max_s(values, i32x4.splat(0)), i32x4.splat(PEAK));
}

/** The reverse, limited to the samples' range. */
export function storeSamples(plane: usize, at: i32, values: v128): void {
  if (DEPTH > 8) {
    v128.store64_lane(plane + 2 * at, i16x8.narrow_i32x4_s(limited(values), values), 0);
    return;
  }
  const halves = i16x8.narrow_i32x4_s(values, values);
  v128.store32_lane(plane + at, i8x16.narrow_i16x8_u(halves, halves), 0);
}

/** One pixel's channels, as the first three of four integers. */
export function loadPixel(at: usize): v128 {
  if (DEPTH === 8) return loadSamples(at, 0);
  // Each channel is moved to the top of its lane, and then down.
  return i32x4.shr_u(i32x4.mul(v128.load32_splat(at), i32x4(1 << 22, 1 << 12, 1 << 2, 0)), 22);
}

/** The reverse, for channels that are in range. It leaves the bits above them undefined. */
export function storePixel(at: usize, channels: v128): void {
  if (DEPTH === 8) storeSamples(at, 0, channels);
  else {
    const green = i32x4.extract_lane(channels, 1) << DEPTH;
    store<i32>(at, i32x4.extract_lane(channels, 0) | green | (i32x4.extract_lane(channels, 2) << (2 * DEPTH)));
  }
}

/** Three channels of four pixels as opaque RGBA, limited to the samples' range. */
export function storePixels(at: usize, red: v128, green: v128, blue: v128): void {
  if (DEPTH > 8) {
    const upper = v128.or(i32x4.shl(limited(green), DEPTH), i32x4.shl(limited(blue), 2 * DEPTH));
    v128.store(at, v128.or(v128.or(limited(red), upper), i32x4.splat(OPAQUE)));
    return;
  }
  const planar = i8x16.narrow_i16x8_u(i16x8.narrow_i32x4_s(red, green), i16x8.narrow_i32x4_s(blue, i32x4.splat(255)));
  v128.store(at, i8x16.shuffle(planar, planar, 0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15));
}

export function channel(pixels: v128, index: i32): v128 {
  return v128.and(i32x4.shr_u(pixels, DEPTH * index), i32x4.splat(PEAK));
}

/** To the nearest sample, and a half to the even one. Adding this number leaves it in the low bits. */
export function rounded(values: v128): v128 {
  const inRange = f32x4.pmin(f32x4.pmax(f32x4.splat(0), values), f32x4.splat(<f32>PEAK));
  return v128.and(f32x4.add(inRange, f32x4.splat(8388608)), i32x4.splat(PEAK));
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
