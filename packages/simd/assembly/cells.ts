// Between YUV planes and cells of 2×2 pixels, which core's `cells.ts` describes.

function pixel(plane: usize, at: i32): u32 {
  return load<u8>(plane + at);
}

/** A cell's chroma lies `across` samples after the last cell's, and `down` after that of the cell above. */
export function planesToCells(
  luma: usize,
  u: usize,
  v: usize,
  width: i32,
  height: i32,
  across: i32,
  down: i32,
  first: usize,
  second: usize,
): void {
  for (let y = 0, cell = 0; y < height; y += 2) {
    const top = luma + y * width;
    const bottom = luma + min(y + 1, height - 1) * width;
    for (let x = 0, colour = (y >> 1) * down; x < width; x += 2, colour += across, cell += 4) {
      const right = min(x + 1, width - 1);
      store<u32>(first + cell, pixel(top, x) | (pixel(top, right) << 8) | (pixel(bottom, x) << 16));
      store<u32>(second + cell, pixel(bottom, right) | (pixel(u, colour) << 8) | (pixel(v, colour) << 16));
    }
  }
}

/** Gives chroma as 4:2:0. */
export function cellsToPlanes(
  first: usize,
  second: usize,
  width: i32,
  height: i32,
  luma: usize,
  u: usize,
  v: usize,
): void {
  for (let y = 0, cell = 0; y < height; y += 2) {
    const top = luma + y * width;
    const bottom = luma + min(y + 1, height - 1) * width;
    for (let x = 0; x < width; x += 2, cell++) {
      const right = min(x + 1, width - 1);
      const lumas = load<u32>(first + 4 * cell);
      const rest = load<u32>(second + 4 * cell);
      // At an odd edge two samples share a place, and the one that is written last is the real one.
      store<u8>(bottom + right, rest);
      store<u8>(bottom + x, lumas >> 16);
      store<u8>(top + right, lumas >> 8);
      store<u8>(top + x, lumas);
      store<u8>(u + cell, rest >> 8);
      store<u8>(v + cell, rest >> 16);
    }
  }
}
