// Which frames a model takes and gives.

import type { Packet } from "../media/media-io.ts";
import type { ModelInfo } from "../model/model.ts";
import { numbersIn, type Span } from "../video/clip.ts";
import { roundUp } from "../video/frame.ts";
import { extendTiming, frameCount, type Timing, thinTiming } from "../video/timing.ts";

export function isKept(frame: number, { temporalFactor }: Pick<ModelInfo, "temporalFactor">): boolean {
  return frame % temporalFactor === 0;
}

/** The small frame that a player shows at the time of a source frame. */
export function smallFrameAt(frame: number, { temporalFactor }: ModelInfo): number {
  return Math.floor(frame / temporalFactor);
}

export function smallFrameCount(frames: number, { temporalFactor, fillsTo }: ModelInfo): number {
  return roundUp(Math.ceil(frames / temporalFactor), fillsTo);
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
  const { temporalFactor, framesPerGroup, framesAhead } = info;
  if (temporalFactor === 1) return numbersIn(span);
  const lastKept = temporalFactor * smallFrameAt(total - 1, info);
  const count = roundUp(span.count, framesPerGroup) + framesAhead.down;
  return numbersIn({ ...span, count }).map((frame) => (frame < total ? frame : lastKept));
}

/** The small frames that restoring a span takes. It may reach past the small video's ends. */
export function windowToRestore(span: Span, info: ModelInfo): Span {
  const { temporalFactor, framesPerGroup, framesAhead, contextFrames } = info;
  return {
    start: smallFrameAt(span.start, info) - contextFrames,
    count: roundUp(span.count, framesPerGroup) / temporalFactor + 2 * contextFrames + framesAhead.up,
  };
}

/** By the source's frames: one that was dropped costs nothing. */
export function packetsByFrame(packets: Packet[], { temporalFactor }: ModelInfo): Packet[] {
  return packets.flatMap((packet) => [packet, ...Array<Packet>(temporalFactor - 1).fill({ bytes: 0, key: false })]);
}
