import { COLOUR_SHIFT, rgbToYuv, yuvToRgb } from "../video/colour.ts";
import { type Bytes, bytesPerFrame, chromaPlane, type FrameFormat } from "../video/frame.ts";

// Subsampled chroma sits where MPEG puts it: on the even columns, and halfway between two rows.

export function toRgba(frame: Bytes, format: FrameFormat): Bytes {
  if (format.layout === "rgba") return frame;
  const { width, height } = format;
  const chroma = chromaPlane(format);
  const [red, green, blue] = yuvToRgb(format);
  const rgba = new Uint8ClampedArray(4 * width * height);
  const uPlane = frame.subarray(width * height);
  const vPlane = uPlane.subarray(chroma.width * chroma.height);
  for (let y = 0, pixel = 0; y < height; y++) {
    const row = Math.floor(y / chroma.stepY);
    const otherRow = chroma.stepY === 1 ? row : Math.min(Math.max(row + (y % 2 ? 1 : -1), 0), chroma.height - 1);
    const near = row * chroma.width;
    const far = otherRow * chroma.width;
    for (let x = 0; x < width; x++, pixel++) {
      const left = chroma.stepX === 1 ? x : x >> 1;
      const right = chroma.stepX === 1 ? x : Math.min((x + 1) >> 1, chroma.width - 1);
      const u = 3 * (uPlane[near + left] + uPlane[near + right]) + uPlane[far + left] + uPlane[far + right];
      const v = 3 * (vPlane[near + left] + vPlane[near + right]) + vPlane[far + left] + vPlane[far + right];
      const luma = 8 * frame[pixel];
      rgba[4 * pixel] = (red[0] * luma + red[1] * u + red[2] * v + red[3]) >> COLOUR_SHIFT;
      rgba[4 * pixel + 1] = (green[0] * luma + green[1] * u + green[2] * v + green[3]) >> COLOUR_SHIFT;
      rgba[4 * pixel + 2] = (blue[0] * luma + blue[1] * u + blue[2] * v + blue[3]) >> COLOUR_SHIFT;
      rgba[4 * pixel + 3] = 255;
    }
  }
  return new Uint8Array(rgba.buffer);
}

export function fromRgba(rgba: Bytes, format: FrameFormat): Bytes {
  if (format.layout === "rgba") return rgba;
  const { width, height } = format;
  const chroma = chromaPlane(format);
  const [luma, ...colours] = rgbToYuv(format);
  const frame = new Uint8ClampedArray(bytesPerFrame(format));
  const weigh = (row: number[], pixel: number): number =>
    row[0] * rgba[4 * pixel] + row[1] * rgba[4 * pixel + 1] + row[2] * rgba[4 * pixel + 2];

  let sample = 0;
  for (; sample < width * height; sample++) frame[sample] = (8 * weigh(luma, sample) + luma[3]) >> COLOUR_SHIFT;
  for (const colour of colours) {
    for (let y = 0; y < height; y += chroma.stepY) {
      const upper = y * width;
      const lower = Math.min(y + chroma.stepY - 1, height - 1) * width;
      const column = (x: number): number => weigh(colour, upper + x) + weigh(colour, lower + x);
      for (let x = 0; x < width; x += chroma.stepX) {
        const left = Math.max(x - chroma.stepX + 1, 0);
        const right = Math.min(x + chroma.stepX - 1, width - 1);
        frame[sample++] = (column(left) + 2 * column(x) + column(right) + colour[3]) >> COLOUR_SHIFT;
      }
    }
  }
  return new Uint8Array(frame.buffer);
}
