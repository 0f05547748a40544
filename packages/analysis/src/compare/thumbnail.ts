// Tiny grey pictures, which tell cheaply whether two frames show the same moment.

import { type Bytes, type FrameFormat, planeResampler, resampler } from "@rescale/core/video";

const SIZE = { width: 64, height: 36 };

export interface Thumbnail {
  /** With a mean of 0 and a deviation of at most 1, so that range and matrix hardly matter. */
  shape: Float32Array;
  /** In levels. */
  contrast: number;
}

export function thumbnailer(format: FrameFormat): (frame: Bytes) => Thumbnail {
  const isRgb = format.layout === "rgba";
  const ratio = { width: format.width / SIZE.width, height: format.height / SIZE.height };
  const shrink = isRgb
    ? resampler(format, SIZE, "bicubic")
    : planeResampler(format, { ...format, ...SIZE }, "bicubic", ratio);
  return (frame) => {
    const small = shrink(frame);
    const grey = Float32Array.from(
      { length: SIZE.width * SIZE.height },
      (_, pixel) => small[isRgb ? 4 * pixel + 1 : pixel],
    );
    const mean = grey.reduce((sum, value) => sum + value) / grey.length;
    const contrast = Math.sqrt(grey.reduce((sum, value) => sum + (value - mean) ** 2, 0) / grey.length);
    return { shape: grey.map((value) => (value - mean) / (contrast + 1)), contrast };
  };
}

/** 0 for the same picture, and about 2 for unrelated ones. */
export function distanceOf({ shape: first }: Thumbnail, { shape: second }: Thumbnail): number {
  let sum = 0;
  for (let pixel = 0; pixel < first.length; pixel++) sum += (first[pixel] - second[pixel]) ** 2;
  return sum / first.length;
}
