import { type FrameScore, isExact } from "@rescale/metrics";
import { type Metric, meanScore, metricsIn } from "./metrics.ts";

/** What each score gains when the bytes double. */
export type Slope = Partial<Record<Metric, number>>;

/** Another encode of the same method, scored on a few frames. */
export interface Neighbour {
  bytes: number;
  scores: { frame: number; score: FrameScore }[];
}

/** In doublings of the bytes. At the ends of an encoder's range, two levels give almost the same stream. */
export const LEAST_DISTANCE = 0.2;

/** On the frames that both encodes have scores of. */
export function slopeOf(bytes: number, scores: FrameScore[], neighbour: Neighbour): Slope | null {
  const doublings = Math.log2(neighbour.bytes / bytes);
  const pairs = neighbour.scores
    .map(({ frame, score }) => [scores[frame], score])
    .filter((pair) => !pair.some(isExact));
  if (Math.abs(doublings) < LEAST_DISTANCE || pairs.length === 0) return null;
  const [own, other] = [0, 1].map((side) => meanScore(pairs.map((pair) => pair[side])));
  const gain = (metric: Metric): number => (other[metric] ?? 0) - (own[metric] ?? 0);
  return Object.fromEntries(metricsIn(own).map((metric) => [metric, Math.max(0, gain(metric) / doublings)]));
}
