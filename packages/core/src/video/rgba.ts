import { Simd } from "@rescale/simd";
import { type ColourTransform, rgbToYuv, yuvToRgb } from "./colour.ts";
import { type Bytes, bytesPerFrame, chromaPlane, type Depth, type FrameFormat, samplesPerFrame } from "./frame.ts";

const matrixOf = (transform: ColourTransform): Int32Array => Int32Array.from(transform.flat());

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

/** What a YUV frame loses on its way through RGB, held around `zero`. `whole` is the same frame in the layout of `to`. */
export function lostInRgb(frame: Bytes, from: FrameFormat, whole: Bytes, to: FrameFormat, zero: number): Bytes {
  const { width, height } = from;
  const simd = new Simd(from.depth);
  const room = simd.reserve(4 * (height + 3) * (width + 32));
  const pixels = simd.reserve(4 * width * height);
  const lost = simd.reserve(whole.length);
  const sizesOf = (format: FrameFormat): number[] => [
    width,
    height,
    chromaPlane(format).stepX,
    chromaPlane(format).stepY,
  ];
  simd.run.yuvToPixels(simd.put(frame), ...sizesOf(from), simd.put(matrixOf(yuvToRgb(from))), room, pixels);
  simd.run.pixelsToYuv(pixels, ...sizesOf(to), simd.put(matrixOf(rgbToYuv(to))), room, lost);
  simd.run.subtractPlanes(simd.put(whole), lost, samplesPerFrame(to), zero);
  return simd.bytes(lost, whole.length).slice();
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
