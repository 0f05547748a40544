import { Simd } from "@rescale/simd";
import { type ColourTransform, rgbToYuv, yuvToRgb } from "./colour.ts";
import { type Bytes, bytesPerFrame, chromaPlane, type Depth, type FrameFormat } from "./frame.ts";

export const matrixOf = (transform: ColourTransform): Int32Array => Int32Array.from(transform.flat());

/** At the depth of `format`. Another `transform` gives other channels in the places of red, green and blue. */
export function toRgba(frame: Bytes, format: FrameFormat, transform = yuvToRgb(format)): Bytes {
  if (format.layout === "rgba") return frame;
  const { width, height } = format;
  const { stepX, stepY } = chromaPlane(format);
  const simd = new Simd(format.depth);
  const room = simd.reserve(12 * (width + 32));
  const pixels = simd.reserve(4 * width * height);
  simd.run.yuvToPixels(simd.put(frame), width, height, stepX, stepY, simd.put(matrixOf(transform)), room, pixels);
  return simd.bytes(pixels, 4 * width * height).slice();
}

/** Gives each pixel's three channels through a matrix. */
export function transformPixels(frame: Bytes, transform: ColourTransform, depth: Depth): Bytes {
  const simd = new Simd(depth);
  const pixels = simd.put(frame);
  simd.run.transformPixels(pixels, frame.length / 4, simd.put(matrixOf(transform)));
  return simd.bytes(pixels, frame.length).slice();
}

export function fromRgba(rgba: Bytes, format: FrameFormat, transform = rgbToYuv(format)): Bytes {
  if (format.layout === "rgba") return rgba;
  const { width, height } = format;
  const { stepX, stepY } = chromaPlane(format);
  const simd = new Simd(format.depth);
  const room = simd.reserve(4 * (height + 1) * (width + 32));
  const frame = simd.reserve(bytesPerFrame(format));
  simd.run.pixelsToYuv(simd.put(rgba), width, height, stepX, stepY, simd.put(matrixOf(transform)), room, frame);
  return simd.bytes(frame, bytesPerFrame(format)).slice();
}
