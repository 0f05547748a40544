import { cut } from "../backend/backend.ts";
import type { Channels, Group, GroupShape } from "../backend/group.ts";
import { type Encoding, isLossy } from "../media/encoding.ts";
import { expectedQp } from "../media/quantiser.ts";
import type { Conditions, Direction, FrameMaker, Model, ModelInfo, WindowOfVideo } from "../model/model.ts";
import { type FrameFormat, roundUp, type Size, samePlanes, sameSize, scaleSize } from "../video/frame.ts";
import type { Context } from "./context.ts";
import { smallFrameCount } from "./windows.ts";

/** A model with the encoding that its small video goes through. */
export interface Method {
  model: Model;
  encoding: Encoding;
  /** What the model is told, where that was read from a stream. */
  qp?: number;
}

/** A whole scale pads the frame to a multiple. Any other stretches it to even sides, as a ladder's rungs are made. */
export function smallSize({ width, height }: Size, { scale }: Pick<ModelInfo, "scale">): Size {
  const side = (large: number): number =>
    Number.isInteger(scale) ? Math.ceil(large / scale) : Math.max(2, 2 * Math.round(large / scale / 2));
  return { width: side(width), height: side(height) };
}

/** What the groups that a method takes should hold. */
export function channelsFor({ model, encoding }: Method, direction: Direction): Channels {
  return isLossy(encoding) ? model.info.channels[direction] : "rgb";
}

export function conditionsOf({ model: { info }, encoding, qp }: Method): Conditions {
  return { qp: isLossy(encoding) ? (qp ?? expectedQp(encoding)) : "lossless", seed: info.seed, blur: info.blur };
}

/** Pads `input` to whole cells and a whole group, for a source of size `large`. */
async function run(
  direction: Direction,
  input: Group,
  large: Size,
  method: Method,
  context: Context,
  window?: WindowOfVideo,
): Promise<Group> {
  const { backend, signal } = context;
  const { cell, scale, temporalFactor, framesPerGroup } = method.model.info;
  const small = smallSize(large, method.model.info);
  const cells = { width: roundUp(small.width, cell), height: roundUp(small.height, cell) };
  const stretched = Number.isInteger(scale) ? undefined : direction === "down" ? small : scaleSize(large, 1);
  const wanted = stretched ? input : scaleSize(cells, direction === "down" ? scale : 1);
  const count = Math.max(input.count, framesPerGroup / temporalFactor);
  using padded = sameSize(input, wanted) && input.count === count ? undefined : cut(backend, input, wanted, count);
  return await method.model.run(direction, padded ?? input, backend, signal, {
    ...conditionsOf(method),
    size: stretched,
    window,
  });
}

/** `source` holds the `framesToShrink` of a span of `count` frames. */
export async function shrinkGroup(
  source: Group,
  method: Method,
  context: Context,
  count = source.count,
): Promise<Group> {
  const { info } = method.model;
  using padded = await run("down", source, source, method, context);
  return cut(context.backend, padded, smallSize(source, info), smallFrameCount(count, info));
}

/** `small` holds the `windowToRestore` of the frames that are `wanted`. */
export async function restoreGroup(
  small: Group,
  wanted: GroupShape,
  method: Method,
  context: Context,
  window?: WindowOfVideo,
): Promise<Group> {
  using padded = await run("up", small, wanted, method, context, window);
  return cut(context.backend, padded, wanted, wanted.count);
}

/** The method's way from stored planes to stored planes, if it has one, for a source of size `large`. */
export function onPlanes(
  direction: Direction,
  from: FrameFormat,
  to: FrameFormat,
  large: Size,
  method: Method,
): FrameMaker | undefined {
  const { info } = method.model;
  if (!samePlanes(from, to)) return undefined;
  const small = smallSize(large, info);
  const along = (side: keyof Size): number =>
    (Number.isInteger(info.scale) ? info.scale : large[side] / small[side]) ** (direction === "down" ? 1 : -1);
  return method.model.onPlanes?.(
    { direction, from, to, ratio: { width: along("width"), height: along("height") } },
    conditionsOf(method),
  );
}
