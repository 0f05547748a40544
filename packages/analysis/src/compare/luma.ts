import type { Bytes, FrameFormat, Rect, Size } from "@rescale/core/video";
import { resized, windowScaler } from "./areas.ts";

export const BLACK = 16;
export const WHITE = 235;

/** Reads a pixel's luma in limited range, whatever the frame's own layout and range. */
export function lumaReader(frame: Bytes, { layout, fullRange, matrix }: FrameFormat): (pixel: number) => number {
  const gain = (WHITE - BLACK) / 255;
  if (layout !== "rgba") return fullRange ? (pixel) => BLACK + gain * frame[pixel] : (pixel) => frame[pixel];
  const [red, green, blue] = matrix === "bt601" ? [0.299, 0.587, 0.114] : [0.2126, 0.7152, 0.0722];
  return (pixel) =>
    BLACK + gain * (red * frame[4 * pixel] + green * frame[4 * pixel + 1] + blue * frame[4 * pixel + 2]);
}

/** Gives the luma of a window of each frame, at `size`. */
export function lumaScaler(format: FrameFormat, window: Rect, size: Size): (frame: Bytes) => Float32Array {
  const scale = windowScaler(format, window, size);
  return (frame) => {
    const lumaAt = lumaReader(scale(frame), resized(format, size));
    const luma = new Float32Array(size.width * size.height);
    for (let pixel = 0; pixel < luma.length; pixel++) luma[pixel] = lumaAt(pixel);
    return luma;
  };
}
