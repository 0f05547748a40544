// Parts of frames: cut out, scaled, and put back.

import {
  type Bytes,
  bytesPerFrame,
  bytesPerSample,
  chromaPlane,
  type FrameFormat,
  packPixel,
  pixelsOf,
  planeResampler,
  type Rect,
  resampler,
  type Size,
  sameSize,
  samplesOf,
  stepOf,
} from "@rescale/core/video";

export const wholeOf = ({ width, height }: Size): Rect => ({ x: 0, y: 0, width, height });

export const sameArea = (first: Rect, second: Rect): boolean =>
  first.x === second.x && first.y === second.y && sameSize(first, second);

export const describeArea = ({ x, y, width, height }: Rect): string => `${width}×${height} pixels at ${x}, ${y}`;

export const resized = (format: FrameFormat, { width, height }: Size): FrameFormat => ({ ...format, width, height });

/** A side is zero or less if they do not meet. */
export function overlapOf(areas: Rect[]): Rect {
  const x = Math.max(...areas.map((area) => area.x));
  const y = Math.max(...areas.map((area) => area.y));
  const right = Math.min(...areas.map((area) => area.x + area.width));
  const bottom = Math.min(...areas.map((area) => area.y + area.height));
  return { x, y, width: right - x, height: bottom - y };
}

/** The same share of a frame of another size. */
export function scaleArea({ x, y, width, height }: Rect, from: Size, to: Size): Rect {
  const across = to.width / from.width;
  const down = to.height / from.height;
  return { x: x * across, y: y * down, width: width * across, height: height * down };
}

/** Calls `copy` for each row of each plane, with its place in the frame and in the area, which starts on a chroma sample. */
function eachRow(
  format: FrameFormat,
  area: Rect,
  copy: (inFrame: number, inArea: number, bytes: number) => void,
): void {
  const isRgb = format.layout === "rgba";
  const pixelBytes = isRgb ? 4 : bytesPerSample(format);
  const luma = { ...format, stepX: 1, stepY: 1 };
  let planeStart = 0;
  let inArea = 0;
  for (const { width, height, stepX, stepY } of isRgb ? [luma] : [luma, chromaPlane(format), chromaPlane(format)]) {
    const bytes = pixelBytes * Math.ceil(area.width / stepX);
    for (let row = 0; row < area.height / stepY; row++, inArea += bytes)
      copy(planeStart + pixelBytes * ((area.y / stepY + row) * width + area.x / stepX), inArea, bytes);
    planeStart += pixelBytes * width * height;
  }
}

export function cutOut(frame: Bytes, format: FrameFormat, area: Rect): Bytes {
  if (sameSize(area, format)) return frame;
  const part = new Uint8Array(bytesPerFrame(resized(format, area)));
  eachRow(format, area, (inFrame, inArea, bytes) => part.set(frame.subarray(inFrame, inFrame + bytes), inArea));
  return part;
}

/** A frame of `format` that is black around `area`. */
export function putOnBlack(part: Bytes, format: FrameFormat, area: Rect): Bytes {
  if (sameSize(area, format)) return part;
  const frame = new Uint8Array(bytesPerFrame(format));
  if (format.layout === "rgba") pixelsOf(frame).fill(packPixel(0, 0, 0, format.depth));
  else {
    const step = stepOf(format);
    samplesOf(frame, format)
      .fill(128 * step)
      .fill(format.fullRange ? 0 : 16 * step, 0, format.width * format.height);
  }
  eachRow(format, area, (inFrame, inArea, bytes) => frame.set(part.subarray(inArea, inArea + bytes), inFrame));
  return frame;
}

/** Scales a window, whose edges may lie between pixels, with a bicubic filter that keeps out what lies around it. */
export function windowScaler(
  format: FrameFormat,
  window: Rect,
  size: Size,
  lumaAlone = false,
): (frame: Bytes) => Bytes {
  const [x, y] = [window.x, window.y].map((start) => 2 * Math.floor(Math.round(start) / 2));
  const reach = {
    x,
    y,
    width: Math.round(window.x + window.width) - x,
    height: Math.round(window.y + window.height) - y,
  };
  const around = overlapOf([reach, wholeOf(format)]);
  const own = resized(format, around);
  const inner = { ...window, x: window.x - around.x, y: window.y - around.y };
  const ratio = { width: window.width / size.width, height: window.height / size.height };
  const scale =
    format.layout === "rgba"
      ? resampler(own, size, "bicubic", 0, inner)
      : planeResampler(own, resized(format, size), "bicubic", ratio, inner, lumaAlone);
  return (frame) => scale(cutOut(frame, format, around));
}
