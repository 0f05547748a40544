import { type Frames, groupOf } from "../backend/frames.ts";
import type { Group, GroupShape } from "../backend/group.ts";
import { type Encoding, isLossy } from "../media/encoding.ts";
import { expectedQp } from "../media/quantiser.ts";
import type { Conditions, Device, WindowOfVideo } from "../model/half.ts";
import type { Model } from "../model/model.ts";
import type { FrameFormat } from "../video/frame.ts";
import { smallFrameCount, smallSize } from "./windows.ts";

/** A shrinker, an encoding and a restorer: all that decides what becomes of a clip. */
export interface Method extends Model {
  encoding: Encoding;
  /** What the halves are told, where that was read from a stream. */
  qp?: number;
}

export function conditionsOf({ info: { settings }, encoding, qp }: Method): Conditions {
  return {
    qp: isLossy(encoding) ? (qp ?? expectedQp(encoding)) : "lossless",
    seed: settings.seed,
    blur: settings.blur,
    exit: settings.exit,
  };
}

/** `source` holds the `framesToShrink` of a span of `count` frames. */
export function shrinkFrames(
  source: Frames,
  method: Method,
  device: Device,
  count: number,
  format?: FrameFormat,
): Promise<Frames> {
  const wanted = { ...smallSize(source, method.info), count: smallFrameCount(count, method.info), format };
  return method.shrinker.run(source, wanted, conditionsOf(method), device);
}

export function shrinkGroup(source: Frames, method: Method, device: Device, count = source.count): Promise<Group> {
  return groupOf(shrinkFrames(source, method, device, count));
}

/** `small` holds the `windowToRestore` of the frames that are wanted. */
export function restoreGroup(
  small: Frames,
  { width, height, count }: GroupShape,
  method: Method,
  device: Device,
  window?: WindowOfVideo,
): Promise<Group> {
  return groupOf(method.restorer.run(small, { width, height, count }, { ...conditionsOf(method), window }, device));
}
