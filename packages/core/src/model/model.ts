import type { Backend, Group } from "../backend.ts";

/** What the pipeline and the user know of a model, with weights or without. */
export interface ModelInfo {
  id: string;
  version: number;
  /** Names the very weights. Null for a model without any. */
  hash: string | null;
  label: string;
  summary: string;
  spatialFactor: number;
  framesPerGroup: number;
  /** `run` needs the small video's sides to be multiples of this. */
  cell: number;
  /** False if the source's frames go to the encoder as they are. */
  changesSource: boolean;
  /** The QPs that it tells apart. Null if it does the same at every QP. */
  qpRange: [number, number] | null;
  trainedFor: "lossless" | "lossy" | null;
  parameters: number;
  /** Per pixel of the source. */
  macsPerPixel: { down: number; up: number };
}

export type Direction = "down" | "up";

export interface Model {
  info: ModelInfo;
  /** Takes whole groups of whole cells. `qp` is absent for lossless storage. */
  run(direction: Direction, input: Group, backend: Backend, signal: AbortSignal, qp?: number): Promise<Group>;
  /** Loads what `run` will need, so that a backend which cannot run the model says so at once. */
  prepare(backend: Backend): Promise<void>;
}

export function shrinksWithNetwork({ hash, changesSource }: ModelInfo): boolean {
  return hash !== null && changesSource;
}
