import { type Backend, cut, type Group } from "../backend.ts";
import type { Codec, CodecSettings } from "../codec.ts";
import { isFilter } from "../model/classical.ts";
import type { Direction, Model, ModelInfo } from "../model/model.ts";
import { qpOf } from "../settings.ts";
import type { MediaFile } from "../video/clip.ts";
import { roundUp, type Size, sameSize, scaleSize } from "../video/frame.ts";
import { smallFrameCount } from "./windows.ts";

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

/** A model with the codec that its small video goes through. */
export interface Method {
  model: Model;
  settings: CodecSettings;
}

/**
 * Around a lossy codec, a filter scales the YUV planes, as ffmpeg does. RGB would clip its overshoots, and a baseline
 * that is weaker than the real thing flatters every model.
 */
export function scalesPlanes({ model, settings }: Method): boolean {
  const scaler = model.parts?.[1] ?? model;
  return isFilter(scaler.info.id) && model.info.hash === null && settings.codec !== "lossless";
}

/** Pads `input` to whole cells and a whole group, for a small video of `size`. */
async function run(direction: Direction, input: Group, size: Size, method: Method, context: Context): Promise<Group> {
  const { backend, signal } = context;
  const { cell, spatialFactor, temporalFactor, framesPerGroup } = method.model.info;
  const cells = { width: roundUp(size.width, cell), height: roundUp(size.height, cell) };
  const wanted = scaleSize(cells, direction === "down" ? spatialFactor : 1);
  const count = Math.max(input.count, framesPerGroup / temporalFactor);
  using padded = sameSize(input, wanted) && input.count === count ? undefined : cut(backend, input, wanted, count);
  return await method.model.run(direction, padded ?? input, backend, signal, { qp: qpOf(method.settings) });
}

/** `source` holds the `framesToShrink` of a span of `count` frames. */
export async function shrink(source: Group, method: Method, context: Context, count = source.count): Promise<Group> {
  const { info } = method.model;
  const size = smallSize(source, info);
  using padded = await run("down", source, size, method, context);
  return cut(context.backend, padded, size, smallFrameCount(count, info));
}

/** Gives `count` frames of `size`. `small` holds their `windowToRestore`. */
export async function restore(
  small: Group,
  size: Size,
  count: number,
  method: Method,
  context: Context,
): Promise<Group> {
  using padded = await run("up", small, small, method, context);
  return cut(context.backend, padded, size, count);
}
