import { COLOUR_SHIFT, rgbToYuv, yuvToRgb } from "../video/colour.ts";
import { type Bytes, bytesPerFrame, chromaPlane, type FrameFormat } from "../video/frame.ts";
import { CHROMA_SHIFT, growingRows, MARGIN, shrinkColumns, shrinkRow } from "./chroma.ts";

/** Between the matrix and the filters, chroma keeps three more bits. */
const EIGHTHS = 3;

/** Limits a weighted sum to 0..255 without a branch. */
function toByte(sum: number): number {
  const level = sum >> COLOUR_SHIFT;
  return ((level & ~(level >> 31)) | ((255 - level) >> 31)) & 255;
}

function rowToRgba(lumas: Uint8Array, us: Int32Array, vs: Int32Array, matrix: Int32Array, target: Int32Array): void {
  const [redY, redU, redV, red, greenY, greenU, greenV, green, blueY, blueU, blueV, blue] = matrix;
  const shift = CHROMA_SHIFT - EIGHTHS;
  const half = 1 << (shift - 1);
  const { imul } = Math;
  for (let x = 0; x < target.length; x++) {
    const luma = lumas[x] << EIGHTHS;
    const u = (us[x] + half) >> shift;
    const v = (vs[x] + half) >> shift;
    target[x] =
      toByte(imul(redY, luma) + imul(redU, u) + imul(redV, v) + red) |
      (toByte(imul(greenY, luma) + imul(greenU, u) + imul(greenV, v) + green) << 8) |
      (toByte(imul(blueY, luma) + imul(blueU, u) + imul(blueV, v) + blue) << 16) |
      (255 << 24);
  }
}

export function toRgba(frame: Bytes, format: FrameFormat): Bytes {
  if (format.layout === "rgba") return frame;
  const { width, height } = format;
  const chroma = chromaPlane(format);
  const [us, vs] = [0, chroma.width * chroma.height].map((start) =>
    growingRows(frame.subarray(width * height + start), format),
  );
  const matrix = Int32Array.from(yuvToRgb(format).flat());
  const pixels = new Int32Array(width * height);
  for (let y = 0; y < height; y++)
    rowToRgba(frame.subarray(y * width), us(y), vs(y), matrix, pixels.subarray(y * width, (y + 1) * width));
  return new Uint8Array(pixels.buffer);
}

/** In eighths. The offset holds the half that rounds. */
function weighRow(rgba: Uint8Array, [red, green, blue, offset]: Int32Array, target: Int32Array): void {
  const { imul } = Math;
  for (let x = 0, at = 0; at < rgba.length; x++, at += 4) {
    const sum = imul(red, rgba[at]) + imul(green, rgba[at + 1]) + imul(blue, rgba[at + 2]);
    target[MARGIN + x] = ((sum << EIGHTHS) + offset) >> (COLOUR_SHIFT - EIGHTHS);
  }
}

export function fromRgba(rgba: Bytes, format: FrameFormat): Bytes {
  if (format.layout === "rgba") return rgba;
  const { width, height } = format;
  const chroma = chromaPlane(format);
  const frame = new Uint8ClampedArray(bytesPerFrame(format));
  const row = new Int32Array(width + 2 * MARGIN);
  const narrow = new Int32Array(chroma.width * height);
  for (const [plane, weights] of rgbToYuv(format)
    .map((own) => Int32Array.from(own))
    .entries()) {
    for (let y = 0; y < height; y++) {
      weighRow(rgba.subarray(4 * y * width, 4 * (y + 1) * width), weights, row);
      if (plane > 0) shrinkRow(row, narrow.subarray(y * chroma.width, (y + 1) * chroma.width), chroma.stepX);
      else for (let x = 0; x < width; x++) frame[y * width + x] = row[MARGIN + x] >> EIGHTHS;
    }
    const start = width * height + (plane - 1) * chroma.width * chroma.height;
    if (plane > 0) shrinkColumns(narrow, frame.subarray(start), format, EIGHTHS + CHROMA_SHIFT);
  }
  return new Uint8Array(frame.buffer);
}
