import { RescaleError } from "../support/errors.ts";
import type { Bytes, FrameFormat, Size } from "./frame.ts";
import { frameCount, frameEdges, sliceTiming, type Timing } from "./timing.ts";

/** A video as it is displayed: any rotation is already in its frames. */
export interface VideoInfo {
  format: FrameFormat;
  timing: Timing;
  /** A pixel's width and height. */
  pixelAspect: [number, number];
  /** Set if an encode must start a closed GOP at just these frames, as the rungs of a ladder must. None lasts past `keyint`. */
  keyFrames?: number[];
}

/** A Blob in the browser and a path in the CLI. */
export type MediaFile = Blob | string;

/** What is wrong with a file that is cut off or damaged, but still gives frames. */
export interface Damage {
  /** Names the file, and says what is missing. */
  message: string;
  /** The frames that could be decoded. */
  frames: number;
  /** Null if the file does not say how many it should have. */
  expectedFrames: number | null;
}

/** In seconds, on a file's own clock. */
export interface TimeRange {
  start: number;
  end: number;
}

export interface Clip {
  name: string;
  video: VideoInfo;
  /** Set for an excerpt: the number that its first frame has in the whole clip. */
  firstFrame?: number;
  /** Set for an excerpt: how many frames the whole clip has. */
  totalFrames?: number;
  /** Absent for a folder of pictures. */
  file?: MediaFile;
  /** Set for a trimmed clip: the part of `file` that it shows, and the frame of the file that starts it. */
  range?: TimeRange & { firstFrame: number };
  /** Set if the file names no matrix, and the one in its format is a guess. */
  lacksMatrix?: boolean;
  /** The container's comment, where an export keeps its tag. */
  comment?: string;
  /** Set for a rung of a ladder, whose tag is put together from a sidecar: what its weights take there. */
  weightBytes?: number;
  /** Set if its codec is known to lose nothing. */
  lossless?: boolean;
  /** What was done to the file's pictures to get these frames. */
  notes?: string[];
  /** Set if these frames were tone-mapped, or brought to another depth: the format that they had. */
  convertedFrom?: FrameFormat;
  /** Set if these frames were reduced to 8 bits: the clip as it was, which results are scored against. */
  deeper?: Clip;
  damage?: Damage;
  /** Set in a browser whose own decoders cannot give its exact frames. */
  decodesSlowly?: boolean;
  /** Decodes from a frame to the end, in `video.format`. */
  frames(start: number): AsyncGenerator<Bytes, void>;
  /** A file's frames at twice the rate, by ffmpeg's motion interpolation. Their timing only counts them. */
  interpolated?(signal: AbortSignal): Promise<Clip>;
}

/** The part of a clip that a conversion changes. */
export type Decoded = Pick<Clip, "video" | "frames" | "notes">;

/** A clip that was opened by its index has turned out otherwise. The work can start again on `clip`. */
export class MisleadingIndex extends RescaleError {
  constructor(readonly clip: Clip) {
    const fault = clip.damage?.message ?? `${clip.name} changes its format midway`;
    super("invalid-input", `${fault}. The command line can read it`);
  }
}

export const MAX_FRAME_SIDE = 8192;

export function checkFrameSize(name: string, { width, height }: Size): void {
  if (Math.max(width, height) > MAX_FRAME_SIDE) {
    throw new RescaleError(
      "invalid-input",
      `${name} is ${width}×${height}, past the limit of ${MAX_FRAME_SIDE} pixels a side`,
    );
  }
}

export interface Span {
  start: number;
  count: number;
}

export function numbersIn({ start, count }: Span): number[] {
  return Array.from({ length: count }, (_, index) => start + index);
}

export function spansOf(frames: number, length: number): Span[] {
  return Array.from({ length: Math.ceil(frames / length) }, (_, index) => ({
    start: index * length,
    count: Math.min(length, frames - index * length),
  }));
}

/** A stretch of a clip as a clip of its own, without the audio. */
export function excerpt(clip: Clip, { start, count }: Span): Clip {
  const { name, video, frames, notes, damage, convertedFrom, deeper, firstFrame = 0 } = clip;
  const total = frameCount(video.timing);
  if (start + count > total) {
    throw new RescaleError(
      "invalid-option",
      `${name} has no frame ${start + count - 1}: its frames are 0 to ${total - 1}`,
    );
  }
  return {
    name,
    notes,
    damage,
    convertedFrom,
    deeper: deeper && excerpt(deeper, { start, count }),
    firstFrame: firstFrame + start,
    totalFrames: clip.totalFrames ?? total,
    video: { ...video, timing: sliceTiming(video.timing, start, count), keyFrames: undefined },
    frames: (from) => frames(start + from),
  };
}

/** The frames that start between two times, which count from the first frame, with what goes along with them. */
export function trim(clip: Clip, { start = 0, end = Number.POSITIVE_INFINITY }: Partial<TimeRange>): Clip {
  const edges = frameEdges(clip.video.timing);
  const total = edges.length - 1;
  // Matroska rounds its times to milliseconds.
  const framesBefore = (time: number): number =>
    edges.slice(0, -1).filter((edge) => edge - edges[0] < time - 0.001).length;
  const [first, last] = [start, end].map(framesBefore);
  if (first >= last) {
    const length = Number((edges[total] - edges[0]).toFixed(3));
    const range = Number.isFinite(end) ? `from ${start} s to ${end} s` : `after ${start} s`;
    throw new RescaleError("invalid-option", `${clip.name} has no frame ${range}: it lasts ${length} s`);
  }
  if (last - first === total) return clip;
  const { video, frames, deeper } = excerpt(clip, { start: first, count: last - first });
  const range = { start: edges[first], end: edges[last], firstFrame: first };
  return {
    ...clip,
    video: { ...video, timing: { ...video.timing, start: 0 } },
    frames,
    deeper,
    range,
    interpolated: undefined,
  };
}
