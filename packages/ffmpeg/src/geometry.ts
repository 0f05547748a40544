import { roundUp, type Size, sameSize, type VideoInfo } from "@rescale/core/video";
import type { Frame, Picture, Stream } from "./probe.ts";

/** A picture as it is displayed. */
type Shape = Size & Pick<VideoInfo, "pixelAspect">;

export interface Geometry extends Shape {
  /** Not all frames have this shape, so they are fitted into it. */
  fitted: boolean;
  /** Its frames differ in a way that makes ffmpeg start its filters afresh. */
  changing: boolean;
}

const rotationOf = ({ side_data_list }: Picture): number | undefined =>
  side_data_list?.find(({ rotation }) => rotation !== undefined)?.rotation;

/** A frame's own rotation, as in a JPEG, overrides its stream's. */
function shapeOf(frame: Frame, stream: Stream): Shape {
  const sideways = Math.abs(rotationOf(frame) ?? rotationOf(stream) ?? 0) % 180 === 90;
  const upright = (x = 0, y = 0): [number, number] => (sideways ? [y, x] : [x, y]);
  const [width, height] = upright(frame.width, frame.height);
  const [aspectX, aspectY] = (frame.sample_aspect_ratio ?? stream.sample_aspect_ratio ?? "").split(":").map(Number);
  return { width, height, pixelAspect: aspectX > 0 && aspectY > 0 ? upright(aspectX, aspectY) : [1, 1] };
}

/** The largest frame sets the size, so that none loses detail. */
export function geometryOf(frames: Frame[], stream: Stream): Geometry {
  const shapes = frames.map((frame) => shapeOf(frame, stream));
  const largest = shapes.reduce((a, b) => (b.width * b.height > a.width * a.height ? b : a));
  const fitted = shapes.some(
    (shape) => !sameSize(shape, largest) || `${shape.pixelAspect}` !== `${largest.pixelAspect}`,
  );
  const codings = frames.map((frame) =>
    [frame.pix_fmt, frame.color_range, frame.color_space, rotationOf(frame)].join(),
  );
  // ffmpeg pads subsampled chroma only to even sizes.
  const [width, height] = [largest.width, largest.height].map((side) => roundUp(side, fitted ? 2 : 1));
  return { ...largest, width, height, fitted, changing: fitted || new Set(codings).size > 1 };
}
