import type { Framing } from "@rescale/core/container";
import { type Rect, roundUp, type Size, sameSize, type VideoInfo } from "@rescale/core/video";
import type { Frame, PictureFields, Stream } from "./probe.ts";

/** A picture as it is displayed. */
type Shape = Size & Pick<VideoInfo, "pixelAspect">;

export interface Geometry extends Shape {
  /** Not all frames have this shape, so they are fitted into it. */
  letterboxed: boolean;
  /** Its frames change size or format, on which ffmpeg builds its filter graph again. */
  reinitsFilters: boolean;
  /** What the container cuts off the upright frames: left, top, right and bottom. */
  margins?: number[];
}

const rotationOf = ({ side_data_list }: PictureFields): number | undefined =>
  side_data_list?.find(({ rotation }) => rotation !== undefined)?.rotation;

const isSideways = (rotation = 0): boolean => Math.abs(rotation) % 180 === 90;

/** A frame's own rotation, as in a JPEG, overrides its stream's. */
function shapeOf(frame: Frame, stream: Stream, { crop, pixelAspect }: Framing): Shape {
  const sideways = isSideways(rotationOf(frame) ?? rotationOf(stream));
  const upright = (x = 0, y = 0): [number, number] => (sideways ? [y, x] : [x, y]);
  const [width, height] = upright((crop ?? frame).width, (crop ?? frame).height);
  const probedAspect = (frame.sample_aspect_ratio ?? stream.sample_aspect_ratio ?? "").split(":").map(Number);
  const [aspectX, aspectY] = pixelAspect ?? probedAspect;
  return { width, height, pixelAspect: aspectX > 0 && aspectY > 0 ? upright(aspectX, aspectY) : [1, 1] };
}

/** A crop is of the stored frame, and ffmpeg turns and mirrors that before any filter of ours. */
function uprightMargins({ x, y, width, height }: Rect, stream: Stream): number[] {
  const across = [x, Number(stream.width) - x - width];
  const down = [y, Number(stream.height) - y - height];
  const rows = stream.side_data_list?.find(({ displaymatrix }) => displaymatrix)?.displaymatrix?.match(/ -?\d+/g);
  // A stored point (x, y) is shown at (ax + cy, bx + dy).
  const [a, b, , c, d] = rows?.map(Number) ?? [1, 0, 0, 0, 1];
  const towards = (margins: number[], sign: number): number[] => (sign < 0 ? margins.toReversed() : margins);
  const [[left, right], [top, bottom]] = isSideways(rotationOf(stream))
    ? [towards(down, c), towards(across, b)]
    : [towards(across, a), towards(down, d)];
  return [left, top, right, bottom];
}

/** The largest frame sets the size, so that none loses detail. */
export function geometryOf(frames: Frame[], stream: Stream, framing: Framing): Geometry {
  const isAsDeclared = (frame: Frame): boolean =>
    frame.width === stream.width &&
    frame.height === stream.height &&
    (rotationOf(frame) ?? rotationOf(stream)) === rotationOf(stream);
  // Without a crop, ffmpeg's pixel aspect is right.
  const crop = frames.every(isAsDeclared) ? framing.crop : undefined;
  const shapes = frames.map((frame) => shapeOf(frame, stream, crop ? framing : {}));
  const largest = shapes.reduce((a, b) => (b.width * b.height > a.width * a.height ? b : a));
  const letterboxed = shapes.some(
    (shape) => !sameSize(shape, largest) || `${shape.pixelAspect}` !== `${largest.pixelAspect}`,
  );
  const codings = frames.map((frame) =>
    [frame.pix_fmt, frame.color_range, frame.color_space, rotationOf(frame)].join(),
  );
  // ffmpeg pads subsampled chroma only to even sizes.
  const [width, height] = [largest.width, largest.height].map((side) => roundUp(side, letterboxed ? 2 : 1));
  const margins = crop && uprightMargins(crop, stream);
  return { ...largest, width, height, margins, letterboxed, reinitsFilters: letterboxed || new Set(codings).size > 1 };
}
