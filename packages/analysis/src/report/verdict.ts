import { type FrameScore, isExact } from "@rescale/metrics";
import { countedScores, type ScoredFrames, storesExactly } from "./counted-frames.ts";
import { METRICS, type Metric, meanScore } from "./metrics.ts";

/** One method's complete result at one setting. */
export interface Outcome extends ScoredFrames {
  label: string;
  bytes: number;
}

/** Within this share, two sizes count as the same. */
const SAME_BYTES = 0.005;

/**
 * One setting is one point on each curve, so a winner is named only where it wins on both counts. It depends on these
 * two methods and the `exact` frames alone, never on which others are beside them.
 */
export function verdict(
  ours: Outcome,
  theirs: Outcome,
  exact: Set<number>,
  lossless: boolean,
  metric: Metric = "psnrY",
): string {
  const dropping = [ours, theirs].filter(({ temporalFactor }) => temporalFactor > 1);
  // Frames that are kept without loss would drown those that were restored.
  const keepsWithoutLoss = dropping.some(storesExactly) || (lossless && dropping.length === 2);
  const between = (method: Outcome): FrameScore[] =>
    countedScores({ ...method, temporalFactor: dropping[0].temporalFactor }, exact, "between");
  const onlyBetween = keepsWithoutLoss && between(ours).length > 0;
  const [ourMeans, theirMeans] = [ours, theirs].map((method) =>
    meanScore(onlyBetween ? between(method) : countedScores(method, exact)),
  );
  const { name, unit, digits } = METRICS[metric];

  const gain = (ourMeans[metric] ?? 0) - (theirMeans[metric] ?? 0);
  const ratio = ours.bytes / theirs.bytes;
  const better = Math.sign(Number(gain.toFixed(digits)));
  const smaller = Math.abs(ratio - 1) < SAME_BYTES ? 0 : Math.sign(1 - ratio);
  const gap = [ourMeans, theirMeans].some(isExact)
    ? `${better > 0 ? "Exact" : "Not exact"}, unlike`
    : `${Math.abs(gain).toFixed(digits)} ${unit ?? name} ${better > 0 ? "above" : "below"}`;
  const cost = ratio >= 2 ? `${ratio.toFixed(1)}×` : `${Number((100 * ratio).toPrecision(ratio < 1 ? 2 : 3))}% of`;
  const facts = `${better ? gap : "Level with"} ${theirs.label}${onlyBetween ? " in the frames in between" : ""}, with ${cost} its bytes`;
  if (better + smaller === 0) return `${facts}.`;
  return `${facts}: ${better + smaller > 0 ? ours.label : theirs.label} wins.`;
}
