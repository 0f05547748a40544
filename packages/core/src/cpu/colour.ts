import { COLOUR_SHIFT, rgbToYuv, yuvToRgb } from "../video/colour.ts";
import { type Bytes, bytesPerFrame, chromaPlane, type FrameFormat } from "../video/frame.ts";
import { CHROMA_SHIFT, growChroma, shrinkChroma } from "./chroma.ts";

/** Between the matrix and the filters, chroma keeps three more bits. */
const EIGHTHS = 3;

export function toRgba(frame: Bytes, format: FrameFormat): Bytes {
  if (format.layout === "rgba") return frame;
  const pixels = format.width * format.height;
  const chroma = chromaPlane(format);
  const samples = chroma.width * chroma.height;
  const [uPlane, vPlane] = [pixels, pixels + samples].map((start) =>
    growChroma(new Int32Array(frame.subarray(start, start + samples)), format),
  );
  const [red, green, blue] = yuvToRgb(format);
  const rgba = new Uint8ClampedArray(4 * pixels);
  const shift = CHROMA_SHIFT - EIGHTHS;
  const half = 1 << (shift - 1);
  for (let pixel = 0; pixel < pixels; pixel++) {
    const luma = frame[pixel] << EIGHTHS;
    const u = (uPlane[pixel] + half) >> shift;
    const v = (vPlane[pixel] + half) >> shift;
    rgba[4 * pixel] = (red[0] * luma + red[1] * u + red[2] * v + red[3]) >> COLOUR_SHIFT;
    rgba[4 * pixel + 1] = (green[0] * luma + green[1] * u + green[2] * v + green[3]) >> COLOUR_SHIFT;
    rgba[4 * pixel + 2] = (blue[0] * luma + blue[1] * u + blue[2] * v + blue[3]) >> COLOUR_SHIFT;
    rgba[4 * pixel + 3] = 255;
  }
  return new Uint8Array(rgba.buffer);
}

export function fromRgba(rgba: Bytes, format: FrameFormat): Bytes {
  if (format.layout === "rgba") return rgba;
  const frame = new Uint8ClampedArray(bytesPerFrame(format));
  const eighths = new Int32Array(format.width * format.height);
  let sample = 0;
  for (const [index, [red, green, blue, offset]] of rgbToYuv(format).entries()) {
    for (let pixel = 0; pixel < eighths.length; pixel++) {
      const sum = red * rgba[4 * pixel] + green * rgba[4 * pixel + 1] + blue * rgba[4 * pixel + 2];
      eighths[pixel] = ((sum << EIGHTHS) + offset) >> (COLOUR_SHIFT - EIGHTHS);
    }
    // The matrix's offset holds the half that rounds.
    const [plane, shift] = index === 0 ? [eighths, EIGHTHS] : [shrinkChroma(eighths, format), EIGHTHS + CHROMA_SHIFT];
    for (let i = 0; i < plane.length; i++) frame[sample++] = plane[i] >> shift;
  }
  return new Uint8Array(frame.buffer);
}
