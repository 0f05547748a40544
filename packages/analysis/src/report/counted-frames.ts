// Which frames enter a mean. An exactly restored frame has no finite PSNR, and five black ones at the ceiling would
// lift a short clip's mean by 19 dB.

import { isKept } from "@rescale/core/pipeline";
import { type FrameScore, isExact } from "@rescale/metrics";
import { meanScore } from "./metrics.ts";

/** One method's scores by frame, with gaps where the work has not arrived. */
export interface ScoredFrames {
  temporalFactor: number;
  scores: (FrameScore | undefined)[];
}

const isExactAt = ({ scores }: ScoredFrames, frame: number): boolean => isExact(scores[frame] ?? { psnrY: 0 });

/** Whether a method gives back all the frames that it stores exactly, as a lossless codec at full size does. */
export function storesExactly(method: ScoredFrames): boolean {
  const stored = method.scores.filter((score, frame) => score && isKept(frame, method)) as FrameScore[];
  return stored.length > 0 && stored.every(isExact);
}

/**
 * The frames that no method's means count, so that all are scored on the same ones: those that some method restores
 * exactly. What a lossless method stores says nothing of a frame, unless every method restores it exactly too.
 */
export function exactFramesOf(methods: ScoredFrames[]): Set<number> {
  const frames = [...(methods.at(0)?.scores.keys() ?? [])];
  const lossless = new Set(methods.filter(storesExactly));
  const byAll = (frame: number): boolean => methods.every((method) => isExactAt(method, frame));
  const bySome = (frame: number): boolean =>
    methods.some((method) => isExactAt(method, frame) && !(lossless.has(method) && isKept(frame, method)));
  const choices = [frames.filter((frame) => bySome(frame) || byAll(frame)), frames.filter(byAll)];
  // Some frame must be left to score.
  return new Set(choices.find(({ length }) => length < frames.length));
}

export function countedScores(method: ScoredFrames, exact: Set<number>, only: "all" | "between" = "all"): FrameScore[] {
  return method.scores.flatMap((score, frame) =>
    score && !exact.has(frame) && (only === "all" || !isKept(frame, method)) ? score : [],
  );
}

/** Where a method stands alone. */
export function meanOfInexact(scores: FrameScore[]): FrameScore {
  const inexact = scores.filter((score) => !isExact(score));
  return meanScore(inexact.length > 0 ? inexact : scores);
}

export function describeExactFrames(count: number): string {
  return `${count} exactly restored ${count === 1 ? "frame is" : "frames are"} left out of every mean`;
}
