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
  trainedFor: "lossless" | "lossy" | null;
  parameters: number;
  /** Per pixel of the source. */
  macsPerPixel: { down: number; up: number };
}

export type Direction = "down" | "up";

export interface Model {
  info: ModelInfo;
  /** Takes whole groups, whose sides going down are multiples of the spatial factor. */
  run(direction: Direction, input: Group, backend: Backend, signal: AbortSignal): Promise<Group>;
  /** Loads what `run` will need, so that a backend which cannot run the model says so at once. */
  prepare(backend: Backend): Promise<void>;
}
