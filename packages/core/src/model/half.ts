// The two halves of a method: a shrinker before the encoder, and a restorer after the decoder.

import type { Backend } from "../backend/backend.ts";
import type { Frames, StoredFrames } from "../backend/frames.ts";
import type { Channels, GroupShape } from "../backend/group.ts";
import type { LoadedGraph } from "../backend/runtime.ts";
import type { Filter } from "../video/filters.ts";
import type { Bytes, FrameFormat } from "../video/frame.ts";
import type { RecentFrames } from "./recent-frames.ts";
import type { ClipWeights, WeightChange } from "./weight-change.ts";

export type Direction = "down" | "up";
export type Range = [lowest: number, highest: number];

/** Where a network stops. The light exit is faster, and gains less. */
export const EXITS = ["full", "light"] as const;
export type Exit = (typeof EXITS)[number];

/** How much smaller a small video is than its source. */
export interface Reduction {
  /** Of each side. */
  scale: number;
  /** One frame in this many is kept. */
  temporalFactor: number;
}

/** What a half needs, and what it costs. It is plain data, which a page can show. */
export interface HalfInfo {
  /** How many of the source's frames it works on at a time. */
  group: number;
  /** How many frames of its input it also takes, before a group and after it. */
  neighbours: { before: number; after: number };
  /** With `either`, it works in the channels that its result is wanted in. */
  channels: Channels | "either";
  /** The small video's sides are padded to multiples of this. */
  cell: number;
  /** For each pixel of the source. */
  macsPerPixel: number;
  network?: {
    /** It pools over the whole frame, so tiles change its result. */
    seesWholeFrame: boolean;
    /** It restores each frame of its window alone, and then refines one from them all. */
    refines: boolean;
  };
  /** What it takes beside the frames. */
  takes: { qp?: Range };
}

export interface ShrinkerInfo extends HalfInfo {
  /** Set if it is this filter, and nothing else. */
  filter?: Filter;
  /** The small video is filled up to a multiple of this many frames, since detail is hidden in the fillers too. */
  fillsTo: number;
}

export interface RestorerInfo extends HalfInfo {
  /** Set if the model only shrinks, so that nothing may be restored with it. */
  isStandIn?: boolean;
  takes: HalfInfo["takes"] & {
    /** The σ of the blur to undo. */
    blur?: Range;
    /** With one, it draws a sample of the detail in place of the mean. */
    seed?: boolean;
    /** Those that it has learnt from the clip. */
    weights?: boolean;
    /** Its network has a light one. */
    exit?: boolean;
    /** Where new shots start, so that it mixes no two. */
    cuts?: boolean;
    /** ffmpeg's motion interpolation of the whole small video. */
    interpolation?: boolean;
    /** It is an upscaler: any video will do, whoever made it. */
    anyVideo?: boolean;
  };
}

/** The result that a half is asked for. */
export interface Wanted extends GroupShape {
  /** What it will be stored as. A half may then give stored frames of this very format; otherwise it gives a group. */
  format?: FrameFormat;
}

/** What a half is told beside the frames. */
export interface Conditions {
  /** How coarsely the small video is coded. */
  qp: number | "lossless";
  seed?: number;
  blur?: number;
  exit?: Exit;
  window?: WindowOfVideo;
}

/** Where a restorer's input lies in its small video. */
export interface WindowOfVideo {
  /** Which frame of the small video each place holds. */
  frames: number[];
  /** What earlier windows of that video have left. Without it, a network that refines restores the whole window afresh. */
  recent?: RecentFrames;
  /** The wanted frames, by ffmpeg's motion interpolation. */
  interpolated?(): Promise<StoredFrames>;
}

export interface Device {
  backend: Backend;
  signal: AbortSignal;
}

export interface Half<Info extends HalfInfo = HalfInfo> {
  info: Info;
  /** `input` holds the frames behind the wanted ones, with their neighbours. */
  run(input: Frames, wanted: Wanted, conditions: Conditions, device: Device): Promise<Frames>;
  /** Loads what `run` will need, so that a backend which cannot run it says so at once. */
  prepare?(backend: Backend): Promise<unknown>;
}

export type Shrinker = Half<ShrinkerInfo>;

export interface Restorer extends Half<RestorerInfo> {
  /** Set if it takes weights. */
  adaptable?: Adaptable;
}

/** What a network makes of a frame that is enlarged already. */
export type Correct = (frame: Bytes, format: FrameFormat, device: Device) => Promise<Bytes>;

/** How a restorer learns a clip. docs/formats.md describes its `step` graph. */
export interface Adaptable {
  /** How many weights may change. */
  weights: number;
  /** How many of them each tensor has. */
  tensors: number[];
  /** The patches in a step, and their side in cells of 2×2 pixels. */
  batch: number;
  patch: number;
  /** Those weights as they are shipped. */
  readWeights(): Promise<Float32Array>;
  loadStep(backend: Backend): Promise<LoadedGraph>;
  /** Its network alone, as it is shipped or with a change. */
  corrector(change?: WeightChange): { correct: Correct } & Disposable;
  /** Disposing of it frees its network, which is loaded again if it runs after that. */
  adapted(weights: ClipWeights): Restorer & Disposable;
}

export const NO_LOSS: Conditions = { qp: "lossless" };

/** The needs of a half that takes each frame alone, as it comes. */
export const FRAME_BY_FRAME = {
  group: 1,
  neighbours: { before: 0, after: 0 },
  // As ffmpeg does. RGB would clip the overshoots, and a baseline weaker than the real thing flatters every model.
  channels: "yuv",
  cell: 1,
  macsPerPixel: 0,
  takes: {},
} as const satisfies HalfInfo;

/** The channels that a half takes stored frames in. Lossless storage is RGB. */
export function channelsFor({ channels }: HalfInfo, { format }: Wanted, { qp }: Conditions): Channels {
  if (channels === "rgb") return "rgb";
  if (format && format.layout !== "rgba") return "yuv";
  return channels === "yuv" && qp !== "lossless" ? "yuv" : "rgb";
}

export function preparing(...halves: Half[]): (backend: Backend) => Promise<void> {
  return async (backend) => {
    for (const half of halves) await half.prepare?.(backend);
  };
}
