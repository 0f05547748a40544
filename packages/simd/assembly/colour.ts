// Subsampled chroma sits where MPEG puts it: on the even columns, and halfway between two rows. It is doubled with
// HEVC's own four-tap filters and halved with Lanczos. Softer ones would part our bytes and scores from ffmpeg's.
// Past a plane's edges, they repeat. An axis's weights add up to 64, and a matrix takes and gives chroma in eighths.

import { channel, loadSamples, pair, SAMPLE, storePixels, storeSamples, times, within } from "./lanes";

export const COLOUR_SHIFT = 19;
/** In bytes: a row of integers has eight to spare at each end. */
export const MARGIN = 32;

function weigh(row: usize, a: v128, b: v128, c: v128): v128 {
  const two = i32x4.add(i32x4.mul(a, v128.load32_splat(row)), i32x4.mul(b, v128.load32_splat(row, 4)));
  return i32x4.add(two, i32x4.add(i32x4.mul(c, v128.load32_splat(row, 8)), v128.load32_splat(row, 12)));
}

export function level(row: usize, a: v128, b: v128, c: v128): v128 {
  return i32x4.shr_s(weigh(row, a, b, c), COLOUR_SHIFT);
}

function eighths(pixels: v128, index: i32): v128 {
  return i32x4.shl(channel(pixels, index), 3);
}

function repeatEdges(row: usize, width: i32): void {
  const first = v128.load32_splat(row);
  const last = v128.load32_splat(row + 4 * (width - 1));
  for (let at = 0; at < MARGIN; at += 16) {
    v128.store(row - MARGIN + at, first);
    v128.store(row + 4 * width + at, last);
  }
}

/** Row `y` of a chroma plane at full size, in eighths. `row` is room for the work. */
export function growRow(
  plane: usize,
  width: i32,
  height: i32,
  stepX: i32,
  stepY: i32,
  y: i32,
  row: usize,
  grown: usize,
): void {
  const towards = y & 1 ? 1 : -1;
  const own = y / stepY;
  const behind = within(own - towards, height) * width;
  const next = within(own + towards, height) * width;
  const far = within(own + 2 * towards, height) * width;
  for (let x = 0; x < width; x += 4) {
    const here = loadSamples(plane, own * width + x);
    const near = i32x4.add(times(here, 54), i32x4.shl(loadSamples(plane, next + x), 4));
    const outer = i32x4.add(i32x4.shl(loadSamples(plane, behind + x), 2), i32x4.shl(loadSamples(plane, far + x), 1));
    v128.store(row + 4 * x, stepY === 1 ? i32x4.shl(here, 6) : i32x4.sub(near, outer));
  }
  repeatEdges(row, width);
  const half = i32x4.splat(256);
  for (let x = 0; x < width; x += 4) {
    const at = row + 4 * x;
    const even = i32x4.shr_s(i32x4.add(i32x4.shl(v128.load(at), 6), half), 9);
    const between = i32x4.sub(times(pair(at, at + 4), 36), i32x4.shl(pair(at - 4, at + 8), 2));
    const odd = i32x4.shr_s(i32x4.add(between, half), 9);
    if (stepX === 1) v128.store(grown + 4 * x, even);
    else {
      v128.store(grown + 8 * x, i32x4.shuffle(even, odd, 0, 4, 1, 5));
      v128.store(grown + 8 * x, i32x4.shuffle(even, odd, 2, 6, 3, 7), 16);
    }
  }
}

/** `room` holds three rows of `width + 32` integers. */
export function yuvToPixels(
  frame: usize,
  width: i32,
  height: i32,
  stepX: i32,
  stepY: i32,
  matrix: usize,
  room: usize,
  pixels: usize,
): void {
  const columns = (width + stepX - 1) / stepX;
  const rows = (height + stepY - 1) / stepY;
  const us = room + 4 * (width + 32);
  const vs = us + 4 * (width + 32);
  for (let y = 0; y < height; y++) {
    growRow(frame + SAMPLE * width * height, columns, rows, stepX, stepY, y, room + MARGIN, us);
    growRow(frame + SAMPLE * (width * height + columns * rows), columns, rows, stepX, stepY, y, room + MARGIN, vs);
    for (let x = 0; x < width; x += 4) {
      const luma = i32x4.shl(loadSamples(frame, y * width + x), 3);
      const u = v128.load(us + 4 * x);
      const v = v128.load(vs + 4 * x);
      storePixels(
        pixels + 4 * (y * width + x),
        level(matrix, luma, u, v),
        level(matrix + 16, luma, u, v),
        level(matrix + 32, luma, u, v),
      );
    }
  }
}

export function transformPixels(pixels: usize, count: i32, matrix: usize): void {
  for (let at = pixels; at < pixels + 4 * count; at += 16) {
    const four = v128.load(at);
    const a = eighths(four, 0);
    const b = eighths(four, 1);
    const c = eighths(four, 2);
    storePixels(at, level(matrix, a, b, c), level(matrix + 16, a, b, c), level(matrix + 32, a, b, c));
  }
}

function halvingTaps(at: usize): v128 {
  const near = i32x4.add(i32x4.shl(v128.load(at), 5), times(pair(at - 4, at + 4), 20));
  return i32x4.add(i32x4.sub(near, times(pair(at - 12, at + 12), 5)), pair(at - 20, at + 20));
}

/** One row of a matrix over a row of pixels, as samples. `row` is room for the work. */
function narrowRow(pixels: usize, width: i32, stepX: i32, weights: usize, row: usize, target: usize): void {
  for (let x = 0; x < width; x += 4) {
    const four = v128.load(pixels + 4 * x);
    v128.store(
      row + 4 * x,
      i32x4.shr_s(weigh(weights, eighths(four, 0), eighths(four, 1), eighths(four, 2)), COLOUR_SHIFT - 3),
    );
  }
  repeatEdges(row, width);
  for (let x = 0; stepX * x < width; x += 4) {
    const at = row + 4 * stepX * x;
    v128.store(
      target + 4 * x,
      stepX === 1 ? i32x4.shl(v128.load(at), 6) : i32x4.shuffle(halvingTaps(at), halvingTaps(at + 16), 0, 2, 4, 6),
    );
  }
}

function shrinkColumns(narrow: usize, columns: i32, height: i32, stepY: i32, plane: usize): void {
  const stride = 4 * columns;
  for (let y = 0; stepY * y < height; y++) {
    const own = narrow + stepY * y * stride;
    const above1 = narrow + within(2 * y - 1, height) * stride;
    const above2 = narrow + within(2 * y - 2, height) * stride;
    const above3 = narrow + within(2 * y - 3, height) * stride;
    const above4 = narrow + within(2 * y - 4, height) * stride;
    const below0 = narrow + within(2 * y + 1, height) * stride;
    const below1 = narrow + within(2 * y + 2, height) * stride;
    const below2 = narrow + within(2 * y + 3, height) * stride;
    const below3 = narrow + within(2 * y + 4, height) * stride;
    const below4 = narrow + within(2 * y + 5, height) * stride;
    for (let x = 0; x < stride; x += 16) {
      const near = i32x4.add(times(pair(own + x, below0 + x), 28), times(pair(above1 + x, below1 + x), 9));
      const lobe = i32x4.add(i32x4.shl(pair(above2 + x, below2 + x), 2), i32x4.shl(pair(above3 + x, below3 + x), 1));
      const halved = i32x4.add(i32x4.sub(near, lobe), pair(above4 + x, below4 + x));
      storeSamples(
        plane,
        y * columns + (x >> 2),
        i32x4.shr_s(stepY === 1 ? i32x4.shl(v128.load(own + x), 6) : halved, 15),
      );
    }
  }
}

/** `room` holds `height + 1` rows of `width + 32` integers. */
export function pixelsToYuv(
  pixels: usize,
  width: i32,
  height: i32,
  stepX: i32,
  stepY: i32,
  matrix: usize,
  room: usize,
  frame: usize,
): void {
  for (let at = 0; at < width * height; at += 4) {
    const four = v128.load(pixels + 4 * at);
    storeSamples(frame, at, level(matrix, eighths(four, 0), eighths(four, 1), eighths(four, 2)));
  }
  const columns = (width + stepX - 1) / stepX;
  const narrow = room + 4 * (width + 32);
  for (let plane = 0; plane < 2; plane++) {
    for (let y = 0; y < height; y++)
      narrowRow(
        pixels + 4 * y * width,
        width,
        stepX,
        matrix + 16 * (plane + 1),
        room + MARGIN,
        narrow + 4 * y * columns,
      );
    shrinkColumns(
      narrow,
      columns,
      height,
      stepY,
      frame + SAMPLE * (width * height + plane * columns * ((height + stepY - 1) / stepY)),
    );
  }
}
