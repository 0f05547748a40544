import { CHROMA_SHIFT, growingRows, MARGIN, shrinkColumns, shrinkRow } from "./chroma.ts";
import { COLOUR_SHIFT, type ColourTransform, rgbToYuv, yuvToRgb } from "./colour.ts";
import { type Bytes, bytesPerFrame, chromaPlane, type FrameFormat, pixelsOf } from "./frame.ts";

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

/** Another `transform` gives other channels in the places of red, green and blue. */
export function toRgba(frame: Bytes, format: FrameFormat, transform = yuvToRgb(format)): Bytes {
  if (format.layout === "rgba") return frame;
  const { width, height } = format;
  const chroma = chromaPlane(format);
  const [us, vs] = [0, chroma.width * chroma.height].map((start) =>
    growingRows(frame.subarray(width * height + start), format),
  );
  const matrix = Int32Array.from(transform.flat());
  const pixels = new Int32Array(width * height);
  for (let y = 0; y < height; y++)
    rowToRgba(frame.subarray(y * width), us(y), vs(y), matrix, pixels.subarray(y * width, (y + 1) * width));
  return new Uint8Array(pixels.buffer);
}

/** Gives each pixel's three channels through a matrix. */
export function transformPixels(frame: Bytes, transform: ColourTransform): Bytes {
  const [redA, redB, redC, red, greenA, greenB, greenC, green, blueA, blueB, blueC, blue] = Int32Array.from(
    transform.flat(),
  );
  const source = pixelsOf(frame);
  const target = new Int32Array(source.length);
  const { imul } = Math;
  for (let i = 0; i < source.length; i++) {
    const a = (source[i] & 255) << EIGHTHS;
    const b = ((source[i] >> 8) & 255) << EIGHTHS;
    const c = ((source[i] >> 16) & 255) << EIGHTHS;
    target[i] =
      toByte(imul(redA, a) + imul(redB, b) + imul(redC, c) + red) |
      (toByte(imul(greenA, a) + imul(greenB, b) + imul(greenC, c) + green) << 8) |
      (toByte(imul(blueA, a) + imul(blueB, b) + imul(blueC, c) + blue) << 16) |
      (255 << 24);
  }
  return new Uint8Array(target.buffer);
}

/** Luma as it is stored, and chroma in eighths, between its margins. The offsets hold the half that rounds. */
function rowToYuv(pixels: Int32Array, matrix: Int32Array, lumas: Uint8Array, us: Int32Array, vs: Int32Array): void {
  const [yRed, yGreen, yBlue, y, uRed, uGreen, uBlue, u, vRed, vGreen, vBlue, v] = matrix;
  const shift = COLOUR_SHIFT - EIGHTHS;
  const { imul } = Math;
  for (let x = 0, at = MARGIN; x < pixels.length; x++, at++) {
    const pixel = pixels[x];
    const red = (pixel & 255) << EIGHTHS;
    const green = ((pixel >> 8) & 255) << EIGHTHS;
    const blue = ((pixel >> 16) & 255) << EIGHTHS;
    lumas[x] = toByte(imul(yRed, red) + imul(yGreen, green) + imul(yBlue, blue) + y);
    us[at] = (imul(uRed, red) + imul(uGreen, green) + imul(uBlue, blue) + u) >> shift;
    vs[at] = (imul(vRed, red) + imul(vGreen, green) + imul(vBlue, blue) + v) >> shift;
  }
}

export function fromRgba(rgba: Bytes, format: FrameFormat, transform = rgbToYuv(format)): Bytes {
  if (format.layout === "rgba") return rgba;
  const { width, height } = format;
  const chroma = chromaPlane(format);
  const chromaBytes = chroma.width * chroma.height;
  const matrix = Int32Array.from(transform.flat());
  const pixels = pixelsOf(rgba);
  const frame = new Uint8Array(bytesPerFrame(format));
  const rows = [0, 1].map(() => new Int32Array(width + 2 * MARGIN));
  const narrow = [0, 1].map(() => new Int32Array(chroma.width * height));
  for (let y = 0; y < height; y++) {
    rowToYuv(pixels.subarray(y * width, (y + 1) * width), matrix, frame.subarray(y * width), rows[0], rows[1]);
    for (const plane of [0, 1])
      shrinkRow(rows[plane], narrow[plane].subarray(y * chroma.width, (y + 1) * chroma.width), chroma.stepX);
  }
  for (const plane of [0, 1]) {
    const target = new Uint8ClampedArray(frame.buffer, width * height + plane * chromaBytes);
    shrinkColumns(narrow[plane], target, format, EIGHTHS + CHROMA_SHIFT);
  }
  return frame;
}
