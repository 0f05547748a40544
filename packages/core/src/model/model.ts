import type { Backend } from "../backend/backend.ts";
import type { Channels, Group } from "../backend/group.ts";
import type { LoadedGraph } from "../backend/runtime.ts";
import type { Bytes, FrameFormat, Size } from "../video/frame.ts";
import type { RecentFrames } from "./recent-frames.ts";

export type Direction = "down" | "up";

/** What the pipeline and the user know of a model, with weights or without. */
export interface ModelInfo {
  id: string;
  version: number;
  /** Names the very weights. Null for a model without any. */
  hash: string | null;
  /** Set if a newer version is installed too. */
  superseded?: boolean;
  /** In a chain, the model that drops frames first. The id, version, hash and title are then the second model's. */
  after?: ModelInfo;
  title: string;
  summary: string;
  /** Its measured score, in words. */
  score: string | null;
  /** An upscaler enlarges any small video. To be scored, it takes a plain bicubic shrink. */
  kind: "rescaler" | "upscaler";
  /** A whole number, unless it has a `maxScale`. */
  scale: number;
  /** Set if the user chooses its scale, up to this one. */
  maxScale?: number;
  /** One frame in this many is kept. */
  temporalFactor: number;
  /** Of the source. */
  framesPerGroup: number;
  /** A model that drops frames also takes this many of the next group's: source frames down, and small ones up. */
  framesAhead: Record<Direction, number>;
  /** The small video is filled up to a multiple of this many frames, since detail is hidden in the fillers too. */
  fillsTo: number;
  /** Restoring a group also takes this many small frames before it, and as many after it. */
  contextFrames: number;
  /** Set if it restores each frame of that window alone, and then refines one from them all. */
  refines?: boolean;
  /** What it works on around a lossy codec. Lossless storage is RGB. */
  channels: Record<Direction, Channels>;
  /** Set if the dropped frames come from ffmpeg's motion interpolation of the whole small video, and not from `run`. */
  usesInterpolation?: boolean;
  /** Whether a seed makes it draw a sample of the detail, in place of the mean. */
  drawsSamples: boolean;
  seed?: number;
  /** The blurs that it can undo. Null if it is told of none. */
  blurRange: [number, number] | null;
  /** The σ that the source is blurred with before it is shrunk, and that the model is told. */
  blur?: number;
  /** `run` needs the small video's sides to be multiples of this. */
  cell: number;
  /** It pools over the whole frame, so tiles change its result. */
  seesWholeFrame: boolean;
  /** False if the source's frames go to the encoder as they are. */
  changesSource: boolean;
  /** Set if Lanczos scales both ways, and its network only corrects the YUV planes of the enlarged frames. */
  correctsUpscale?: boolean;
  /** Set if it can learn a clip. */
  canAdapt?: boolean;
  /** Set if it is to learn each clip, where that pays. */
  adapts?: boolean;
  /** The QPs that it tells apart. Null if it does the same at every QP. */
  qpRange: [number, number] | null;
  trainedFor: "lossless" | "lossy" | "both" | null;
  parameters: number;
  /** Per pixel of the source. */
  macsPerPixel: Record<Direction, number>;
}

/** What a model is told beside the frames. */
export interface Conditions {
  /** How coarsely the small video is coded. */
  qp: number | "lossless";
  seed?: number;
  blur?: number;
  /** Of the result. Only a scale that is no whole number needs it. */
  size?: Size;
  /** For a model that refines. Without it, the whole window is restored afresh. */
  window?: WindowOfVideo;
}

export interface WindowOfVideo {
  /** Which frame of the small video each place holds. */
  frames: number[];
  /** What earlier windows of that video have left. */
  recent?: RecentFrames;
}

/** From YUV frames to others of the same layout. Either may be padded at its right and bottom. */
export interface PlaneWork {
  direction: Direction;
  from: FrameFormat;
  to: FrameFormat;
  /** The input's samples for each of the output's, on each axis. */
  ratio: Size;
}

export type FrameMaker = (frame: Bytes, backend: Backend, signal: AbortSignal) => Bytes | Promise<Bytes>;

/** What a model has learnt from a clip. */
export interface WeightChange {
  /** What is added to each adaptable weight, in multiples of `step`. */
  levels: Int8Array;
  step: number;
}

/** How a model learns a clip. docs/formats.md describes its `step` graph. */
export interface Adaptable {
  /** How many weights may change. */
  weights: number;
  /** The patches in a step, and their side in cells of 2×2 pixels. */
  batch: number;
  patch: number;
  /** Those weights as they are shipped. */
  readWeights(): Promise<Float32Array>;
  loadStep(backend: Backend): Promise<LoadedGraph>;
  /** Disposing of it frees its networks. They are loaded again if it runs after that. */
  changed(change: WeightChange): Model & Disposable;
}

export interface Model {
  info: ModelInfo;
  /** Takes one group of whole cells, with the frames around it that `info` asks for. */
  run(
    direction: Direction,
    input: Group,
    backend: Backend,
    signal: AbortSignal,
    conditions?: Conditions,
  ): Promise<Group>;
  /** A way to do the same on YUV planes as they are stored, frame by frame, if it has one for these. */
  onPlanes?(work: PlaneWork, conditions: Conditions): FrameMaker | undefined;
  /** Set if it has a `maxScale`. */
  atScale?(scale: number): Model;
  /** Set if it `canAdapt`. */
  adaptable?: Adaptable;
  /** Loads what `run` will need, so that a backend which cannot run the model says so at once. */
  prepare(backend: Backend): Promise<void>;
}

export const NO_LOSS: Conditions = { qp: "lossless" };

export function withInfo(model: Model, change: Partial<ModelInfo>): Model {
  const { atScale } = model;
  return {
    ...model,
    info: { ...model.info, ...change },
    atScale: atScale && ((scale) => withInfo(atScale(scale), change)),
  };
}

/** The same model, drawing samples. One that draws none stays as it is. */
export function seeded(model: Model, seed: number | undefined): Model {
  return seed === undefined || !model.info.drawsSamples ? model : withInfo(model, { seed });
}

/** The same model, for a small video with this blur. One that is told of no blur stays as it is. */
export function blurred(model: Model, wanted: number | undefined): Model {
  const range = model.info.blurRange;
  if (wanted === undefined || !range) return model;
  return withInfo(model, { blur: Math.min(Math.max(nearestBlur(wanted), range[0]), range[1]) });
}

/** The same model, learning each clip. One that cannot stays as it is. */
export function adapting(model: Model, wanted: boolean | undefined): Model {
  return wanted && model.info.canAdapt ? withInfo(model, { adapts: true }) : model;
}

/** Blurs come in tenths. */
export function nearestBlur(blur: number): number {
  return Math.round(10 * blur) / 10;
}

export function hasWeights({ hash, after }: ModelInfo): boolean {
  return (hash ?? after?.hash ?? null) !== null;
}

export function shrinksWithNetwork(info: ModelInfo): boolean {
  return hasWeights(info) && info.kind === "rescaler" && info.changesSource && !info.correctsUpscale;
}

/** Any other model can restore YUV frames as YUV. */
export function restoresInRgb(info: ModelInfo): boolean {
  return hasWeights(info) && info.channels.up === "rgb";
}
