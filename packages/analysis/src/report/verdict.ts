import { type FrameScore, isExact } from "@rescale/metrics";
import { countedScores, type ScoredFrames, storesExactly } from "./counted-frames.ts";
import { meanScore } from "./metrics.ts";

/** One method's complete result at one setting. */
export interface Outcome extends ScoredFrames {
  label: string;
  bytes: number;
}

/** Below these, two results count as the same. */
const SAME_DB = 0.005;
const SAME_BYTES = 0.005;

/**
 * One setting is one point on each curve, so a winner is named only where it wins on both counts. It depends on these
 * two methods and the `exact` frames alone, never on which others are beside them.
 */
export function verdict(ours: Outcome, theirs: Outcome, exact: Set<number>, lossless: boolean): string {
  const dropping = [ours, theirs].filter(({ temporalFactor }) => temporalFactor > 1);
  // Frames that are kept without loss would drown those that were restored.
  const keepsWithoutLoss = dropping.some(storesExactly) || (lossless && dropping.length === 2);
  const between = (method: Outcome): FrameScore[] =>
    countedScores({ ...method, temporalFactor: dropping[0].temporalFactor }, exact, "between");
  const onlyBetween = keepsWithoutLoss && between(ours).length > 0;
  const psnrOf = (method: Outcome): number =>
    meanScore(onlyBetween ? between(method) : countedScores(method, exact)).psnrY;
  const [ourPsnr, theirPsnr] = [ours, theirs].map(psnrOf);

  const gain = ourPsnr - theirPsnr;
  const ratio = ours.bytes / theirs.bytes;
  const better = Math.abs(gain) < SAME_DB ? 0 : Math.sign(gain);
  const smaller = Math.abs(ratio - 1) < SAME_BYTES ? 0 : Math.sign(1 - ratio);
  const gap = isExact({ psnrY: Math.max(ourPsnr, theirPsnr) })
    ? `${better > 0 ? "Exact" : "Not exact"}, unlike`
    : `${Math.abs(gain).toFixed(2)} dB ${better > 0 ? "above" : "below"}`;
  const cost = ratio >= 2 ? `${ratio.toFixed(1)}×` : `${Number((100 * ratio).toPrecision(ratio < 1 ? 2 : 3))}% of`;
  const facts = `${better ? gap : "Level with"} ${theirs.label}${onlyBetween ? " in the frames in between" : ""}, with ${cost} its bytes`;
  if (better + smaller === 0) return `${facts}.`;
  return `${facts}: ${better + smaller > 0 ? ours.label : theirs.label} wins.`;
}
