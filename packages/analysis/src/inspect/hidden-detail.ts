// Pictures that show what a model does. Mid-grey stands for zero.

import {
  type Bytes,
  channelOf,
  type Depth,
  pixelsOf,
  resampler,
  type Size,
  scaleSize,
  stepOf,
} from "@rescale/core/video";

export interface RgbaFrame extends Size {
  /** RGBA. */
  data: Bytes;
}

const GREY = 128;
const BLOCK = 4;
/** Two levels of the Haar transform along one axis, from the mean to the fastest change. */
const PATTERNS = [
  [1, 1, 1, 1],
  [1, 1, -1, -1],
  [1, -1, -1, 1],
  [1, -1, 1, -1],
];

/** Repeats the right and bottom edges, as the pipeline does for a frame that is no multiple of the factor. */
function padded(picture: RgbaFrame, { width, height }: Size): Bytes {
  const read = new Uint32Array(picture.data.buffer, picture.data.byteOffset, picture.width * picture.height);
  const write = new Uint32Array(width * height);
  for (let y = 0; y < height; y++) {
    const start = Math.min(y, picture.height - 1) * picture.width;
    write.set(read.subarray(start, start + picture.width), y * width);
    write.fill(read[start + picture.width - 1], y * width + picture.width, (y + 1) * width);
  }
  return new Uint8Array(write.buffer);
}

/** The small frame minus the bicubic one, in 8 bits. It takes the coded values, since dither would look like a pattern. */
export function hiddenPattern(
  source: RgbaFrame,
  small: RgbaFrame & { depth?: Depth },
  factor: number,
  gain: number,
): RgbaFrame {
  const { width, height, depth = 8 } = small;
  const large = { ...scaleSize(small, factor), depth };
  const bicubic = pixelsOf(resampler(large, small, "bicubic")(padded(source, large)));
  const pixels = pixelsOf(small.data);
  const perLevel = gain / stepOf({ depth });
  const levels = new Uint8ClampedArray(small.data.length).fill(255);
  for (let at = 0; at < pixels.length; at++) {
    for (let channel = 0; channel < 3; channel++) {
      const change = channelOf(pixels[at], channel, depth) - channelOf(bicubic[at], channel, depth);
      levels[4 * at + channel] = GREY + perLevel * change;
    }
  }
  return { width, height, data: new Uint8Array(levels.buffer) };
}

/** A frame's sixteen Haar bands, as a mosaic. The first is the blocks' mean, and is not amplified. */
export function detailBands(picture: RgbaFrame, gain: number): RgbaFrame {
  const [columns, rows] = [picture.width, picture.height].map((side) => Math.ceil(side / BLOCK));
  const size = { width: BLOCK * columns, height: BLOCK * rows };
  const pixels = padded(picture, size);
  const across = new Int16Array(pixels.length);
  const mosaic = new Uint8ClampedArray(pixels.length).fill(255);
  const rowLength = 4 * size.width;
  for (const [band, [a, b, c, d]] of PATTERNS.entries()) {
    for (let y = 0, read = 0; y < size.height; y++) {
      for (let write = y * rowLength + 4 * band * columns, x = 0; x < columns; x++, read += 4 * BLOCK, write += 4) {
        for (let i = read; i < read + 3; i++)
          across[write + i - read] = a * pixels[i] + b * pixels[i + 4] + c * pixels[i + 8] + d * pixels[i + 12];
      }
    }
  }
  for (const [band, [a, b, c, d]] of PATTERNS.entries()) {
    for (let y = 0; y < rows; y++) {
      for (let sample = 0; sample < rowLength; sample++) {
        if (sample % 4 === 3) continue;
        const i = BLOCK * y * rowLength + sample;
        const sum =
          a * across[i] + b * across[i + rowLength] + c * across[i + 2 * rowLength] + d * across[i + 3 * rowLength];
        const value = sum / BLOCK ** 2;
        mosaic[(band * rows + y) * rowLength + sample] =
          band === 0 && sample < 4 * columns ? value : GREY + gain * value;
      }
    }
  }
  return { ...size, data: new Uint8Array(mosaic.buffer) };
}
