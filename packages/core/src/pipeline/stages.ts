import { type Backend, cut, type Group } from "../backend.ts";
import type { Codec } from "../codec.ts";
import type { Model, ModelInfo } from "../model/model.ts";
import type { MediaFile } from "../video/clip.ts";
import { roundUp, type Size, scaleSize } from "../video/frame.ts";

export interface Progress {
  /** What is being done, in words for the user. */
  task: string;
  done: number;
  total: number;
}

/** What every stage works with. */
export interface Context<File extends MediaFile = MediaFile> {
  backend: Backend;
  codec: Codec<File>;
  signal: AbortSignal;
  onProgress(progress: Progress): void;
}

export function smallSize({ width, height }: Size, { spatialFactor }: ModelInfo): Size {
  return { width: Math.ceil(width / spatialFactor), height: Math.ceil(height / spatialFactor) };
}

/** A short last group is filled with its last frame. The fillers carry detail too, so the small video keeps them. */
export function smallFrameCount(frames: number, { framesPerGroup }: ModelInfo): number {
  return roundUp(frames, framesPerGroup);
}

export async function shrink(source: Group, model: Model, { backend, signal }: Context): Promise<Group> {
  const size = scaleSize(smallSize(source, model.info), model.info.spatialFactor);
  using padded = cut(backend, source, size, smallFrameCount(source.count, model.info));
  return await model.run("down", padded, backend, signal);
}

/** Gives `count` frames of `size`: the padding that `shrink` added is dropped. */
export async function restore(
  small: Group,
  size: Size,
  count: number,
  model: Model,
  { backend, signal }: Context,
): Promise<Group> {
  using padded = await model.run("up", small, backend, signal);
  return cut(backend, padded, size, count);
}
