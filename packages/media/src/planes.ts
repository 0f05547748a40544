import {
  type Bytes,
  chromaPlane,
  type Depth,
  type FrameFormat,
  type Layout,
  type Size,
  samplesPerFrame,
} from "@rescale/core/video";
import type { Rotation, VideoSample } from "mediabunny";

/** The decoder's layouts whose planes we take as they are. The browser's own way to RGB cannot be told a matrix. */
export const LAYOUTS: Partial<Record<string, Layout>> = {
  I420: "yuv420p",
  I420A: "yuv420p",
  NV12: "yuv420p",
  I422: "yuv422p",
  I444: "yuv444p",
  I420P10: "yuv420p",
  I422P10: "yuv422p",
  I444P10: "yuv444p",
};

export const depthOf = ({ format }: VideoSample): Depth => (format?.endsWith("P10") ? 10 : 8);

/** Where a plane's first sample is, and the steps to the next one in its row and in its column. */
interface Strides {
  offset: number;
  across: number;
  down: number;
}

/** The strides that read a stored plane as the upright one of `size`. */
function rotated({ offset, across, down }: Strides, { width, height }: Size, clockwise: Rotation): Strides {
  switch (clockwise) {
    case 0:
      return { offset, across, down };
    case 90:
      return { offset: offset + (width - 1) * down, across: -down, down: across };
    case 180:
      return { offset: offset + (height - 1) * down + (width - 1) * across, across: -across, down: -down };
    case 270:
      return { offset: offset + (height - 1) * across, across: down, down: -across };
  }
}

/** A decoded sample from `corner` on, as one upright frame of `format`. */
export async function copyPlanes(
  sample: VideoSample,
  format: FrameFormat,
  rotation: Rotation,
  corner = { x: 0, y: 0 },
): Promise<Bytes> {
  const Samples = format.depth > 8 ? Uint16Array : Uint8Array;
  const stored = new Samples(sample.allocationSize() / Samples.BYTES_PER_ELEMENT);
  const [y, u, v] = await sample.copyTo(stored);
  const stridesOf = ({ offset, stride }: PlaneLayout, across = 1, skip = 0): Strides => ({
    offset: offset / stored.BYTES_PER_ELEMENT + skip,
    across,
    down: stride / stored.BYTES_PER_ELEMENT,
  });
  const planeStrides =
    sample.format === "NV12"
      ? [stridesOf(y), stridesOf(u, 2), stridesOf(u, 2, 1)]
      : [stridesOf(y), stridesOf(u), stridesOf(v)];

  const frame = new Samples(samplesPerFrame(format));
  let written = 0;
  planeStrides.forEach((storedStrides, plane) => {
    const { width, height, stepX, stepY } = plane === 0 ? { ...format, stepX: 1, stepY: 1 } : chromaPlane(format);
    const cropped = (corner.x / stepX) * storedStrides.across + (corner.y / stepY) * storedStrides.down;
    const { offset, across, down } = rotated(
      { ...storedStrides, offset: storedStrides.offset + cropped },
      { width, height },
      rotation,
    );
    for (let row = 0; row < height; row++, written += width) {
      const start = offset + row * down;
      if (across === 1) frame.set(stored.subarray(start, start + width), written);
      else for (let column = 0; column < width; column++) frame[written + column] = stored[start + column * across];
    }
  });
  return new Uint8Array(frame.buffer);
}
