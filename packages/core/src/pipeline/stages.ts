import { cut } from "../backend/backend.ts";
import type { Channels, Group, GroupShape } from "../backend/group.ts";
import { type Encoding, isLossy } from "../media/encoding.ts";
import type { Conditions, Direction, Model, ModelInfo } from "../model/model.ts";
import { roundUp, type Size, sameSize, scaleSize } from "../video/frame.ts";
import type { Context } from "./context.ts";
import { smallFrameCount } from "./windows.ts";

/** A model with the encoding that its small video goes through. */
export interface Method {
  model: Model;
  encoding: Encoding;
}

export function smallSize({ width, height }: Size, { scale }: ModelInfo): Size {
  return { width: Math.ceil(width / scale), height: Math.ceil(height / scale) };
}

/** What the groups that a method takes should hold. */
export function channelsFor({ model, encoding }: Method, direction: Direction): Channels {
  return isLossy(encoding) ? model.info.channels[direction] : "rgb";
}

export function conditionsOf({ model: { info }, encoding }: Method): Conditions {
  return { qp: isLossy(encoding) ? encoding.rate.value : "lossless", seed: info.seed, blur: info.blur };
}

/** Pads `input` to whole cells and a whole group, for a small video of `size`. */
async function run(direction: Direction, input: Group, size: Size, method: Method, context: Context): Promise<Group> {
  const { backend, signal } = context;
  const { cell, scale, temporalFactor, framesPerGroup } = method.model.info;
  const cells = { width: roundUp(size.width, cell), height: roundUp(size.height, cell) };
  const wanted = scaleSize(cells, direction === "down" ? scale : 1);
  const count = Math.max(input.count, framesPerGroup / temporalFactor);
  using padded = sameSize(input, wanted) && input.count === count ? undefined : cut(backend, input, wanted, count);
  return await method.model.run(direction, padded ?? input, backend, signal, conditionsOf(method));
}

/** `source` holds the `framesToShrink` of a span of `count` frames. */
export async function shrinkGroup(
  source: Group,
  method: Method,
  context: Context,
  count = source.count,
): Promise<Group> {
  const { info } = method.model;
  const size = smallSize(source, info);
  using padded = await run("down", source, size, method, context);
  return cut(context.backend, padded, size, smallFrameCount(count, info));
}

/** `small` holds the `windowToRestore` of the frames that are `wanted`. */
export async function restoreGroup(small: Group, wanted: GroupShape, method: Method, context: Context): Promise<Group> {
  using padded = await run("up", small, small, method, context);
  return cut(context.backend, padded, wanted, wanted.count);
}
