// Which frames, and how large, a method's halves take and give.

import type { Packet } from "../media/media-io.ts";
import type { Reduction } from "../model/half.ts";
import type { ModelInfo } from "../model/model.ts";
import { numbersIn, type Span } from "../video/clip.ts";
import { roundUp, type Size } from "../video/frame.ts";
import { extendTiming, frameCount, type Timing, thinTiming } from "../video/timing.ts";

/** A whole scale pads the frame to a multiple. Any other stretches it to even sides, as a ladder's rungs are made. */
export function smallSize({ width, height }: Size, { scale }: Pick<Reduction, "scale">): Size {
  const side = (large: number): number =>
    Number.isInteger(scale) ? Math.ceil(large / scale) : Math.max(2, 2 * Math.round(large / scale / 2));
  return { width: side(width), height: side(height) };
}

export function isKept(frame: number, { temporalFactor }: Pick<Reduction, "temporalFactor">): boolean {
  return frame % temporalFactor === 0;
}

/** The small frame that a player shows at the time of a source frame. */
export function smallFrameAt(frame: number, { temporalFactor }: ModelInfo): number {
  return Math.floor(frame / temporalFactor);
}

export function smallFrameCount(frames: number, { temporalFactor, shrinker }: ModelInfo): number {
  return roundUp(Math.ceil(frames / temporalFactor), shrinker.fillsTo);
}

export function smallTiming(source: Timing, info: ModelInfo): Timing {
  return extendTiming(thinTiming(source, info.temporalFactor), smallFrameCount(frameCount(source), info));
}

/** The small frames behind a span of the source's, fillers included. */
export function smallSpan({ start, count }: Span, info: ModelInfo): Span {
  return { start: smallFrameAt(start, info), count: smallFrameCount(count, info) };
}

/** Past the clip's end the last kept frame repeats, since that is all that the restoring side can repeat. */
export function framesToShrink(span: Span, total: number, info: ModelInfo): number[] {
  const { temporalFactor, shrinker } = info;
  if (temporalFactor === 1) return numbersIn(span);
  const lastKept = temporalFactor * smallFrameAt(total - 1, info);
  const count = roundUp(span.count, shrinker.group) + shrinker.neighbours.after;
  return numbersIn({ ...span, count }).map((frame) => (frame < total ? frame : lastKept));
}

/** The small frames that restoring a span takes. It may reach past the small video's ends. */
export function windowToRestore(span: Span, info: ModelInfo): Span {
  const { group, neighbours } = info.restorer;
  return {
    start: smallFrameAt(span.start, info) - neighbours.before,
    count: neighbours.before + roundUp(span.count, group) / info.temporalFactor + neighbours.after,
  };
}

/** By the source's frames: one that was dropped costs nothing. */
export function packetsByFrame(packets: Packet[], { temporalFactor }: ModelInfo): Packet[] {
  return packets.flatMap((packet) => [packet, ...Array<Packet>(temporalFactor - 1).fill({ bytes: 0, key: false })]);
}
