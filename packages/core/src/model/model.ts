import type { Backend, Group } from "../backend.ts";
import type { Context } from "../pipeline/stages.ts";
import { nearestBlur } from "../settings.ts";
import type { Clip, MediaFile } from "../video/clip.ts";

/** What the pipeline and the user know of a model, with weights or without. */
export interface ModelInfo {
  id: string;
  version: number;
  /** Names the very weights. Null for a model without any. */
  hash: string | null;
  label: string;
  summary: string;
  /** Its measured score, in words. */
  score: string | null;
  /** An upscaler enlarges any small video. To be scored, it takes a plain bicubic shrink. */
  job: "rescale" | "upscale";
  spatialFactor: number;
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
  /** The QPs that it tells apart. Null if it does the same at every QP. */
  qpRange: [number, number] | null;
  trainedFor: "lossless" | "lossy" | "both" | null;
  parameters: number;
  /** Per pixel of the source. */
  macsPerPixel: { down: number; up: number };
}

export type Direction = "down" | "up";

export interface Conditions {
  /** Absent for lossless storage. */
  qp?: number;
  seed?: number;
  blur?: number;
}

export interface Model {
  info: ModelInfo;
  /** Set for a chain. */
  parts?: [temporal: Model, spatial: Model];
  /** Set if the dropped frames come from a pass over the whole small video, and not from `run`. */
  restoreClip?(file: MediaFile, context: Context): Promise<Clip>;
  /** Takes one group of whole cells, with the frames around it that `info` asks for. */
  run(
    direction: Direction,
    input: Group,
    backend: Backend,
    signal: AbortSignal,
    conditions?: Conditions,
  ): Promise<Group>;
  /** Loads what `run` will need, so that a backend which cannot run the model says so at once. */
  prepare(backend: Backend): Promise<void>;
}

/** The same model, drawing samples. One that draws none stays as it is. */
export function seeded(model: Model, seed: number | undefined): Model {
  if (seed === undefined || !model.info.drawsSamples) return model;
  return under(model, { seed }, `seed ${seed}`);
}

/** The same model, for a small video with this blur. One that is told of no blur stays as it is. */
export function blurred(model: Model, wanted: number | undefined): Model {
  const range = model.info.blurRange;
  if (wanted === undefined || !range) return model;
  const blur = Math.min(Math.max(nearestBlur(wanted), range[0]), range[1]);
  return under(model, { blur }, `blur ${blur}`);
}

/** The same model, with a condition fixed and named in its label. */
export function under(model: Model, fixed: Omit<Conditions, "qp">, words: string): Model {
  return {
    ...model,
    info: { ...model.info, ...fixed, label: `${model.info.label}, ${words}` },
    run: (direction, input, backend, signal, conditions) =>
      model.run(direction, input, backend, signal, { ...conditions, ...fixed }),
  };
}

export function shrinksWithNetwork({ hash, job, changesSource }: ModelInfo): boolean {
  return hash !== null && job === "rescale" && changesSource;
}
