import {
  type Bytes,
  channelOf,
  type FrameFormat,
  peakOf,
  pixelsOf,
  type Rect,
  type Size,
  samplesOf,
  stepOf,
} from "@rescale/core/video";
import { resized, windowScaler } from "./areas.ts";

export const BLACK = 16;
export const WHITE = 235;

/** Reads a pixel's luma in 8-bit levels of limited range, whatever the frame's own depth, layout and range. */
export function lumaReader(frame: Bytes, format: FrameFormat): (pixel: number) => number {
  const { layout, depth, fullRange, matrix } = format;
  const gain = (WHITE - BLACK) / peakOf(format);
  if (layout !== "rgba") {
    const lumas = samplesOf(frame, format);
    const step = stepOf(format);
    return fullRange ? (pixel) => BLACK + gain * lumas[pixel] : (pixel) => lumas[pixel] / step;
  }
  const [red, green, blue] = matrix === "bt601" ? [0.299, 0.587, 0.114] : [0.2126, 0.7152, 0.0722];
  const pixels = pixelsOf(frame);
  return (pixel) => {
    const own = pixels[pixel];
    return (
      BLACK +
      gain * (red * channelOf(own, 0, depth) + green * channelOf(own, 1, depth) + blue * channelOf(own, 2, depth))
    );
  };
}

/** Gives the luma of a window of each frame, at `size`. */
export function lumaScaler(format: FrameFormat, window: Rect, size: Size): (frame: Bytes) => Float32Array {
  const scale = windowScaler(format, window, size, true);
  return (frame) => {
    const lumaAt = lumaReader(scale(frame), resized(format, size));
    const luma = new Float32Array(size.width * size.height);
    for (let pixel = 0; pixel < luma.length; pixel++) luma[pixel] = lumaAt(pixel);
    return luma;
  };
}
