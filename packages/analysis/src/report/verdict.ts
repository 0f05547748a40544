import { type FrameScore, isExact } from "@rescale/metrics";
import { formatBytes } from "../text/units.ts";
import { countedScores, type ScoredFrames, storesExactly } from "./counted-frames.ts";
import { hasExactLuma, METRICS, type Metric, meanScore, PAPER_METRICS } from "./metrics.ts";
import type { Slope } from "./result.ts";

/** One method's complete result at one setting. */
export interface Outcome extends ScoredFrames {
  label: string;
  bytes: number;
  slope?: Slope;
}

/** Within this share of another method's bytes, a score is carried to them along its curve. */
export const EQUAL_BYTES = 0.03;

/** Within this share, two sizes count as the same. */
const SAME_BYTES = 0.005;

function meansOf(ours: Outcome, theirs: Outcome, exact: Set<number>, lossless: boolean, metric: Metric) {
  const dropping = [ours, theirs].filter(({ temporalFactor }) => temporalFactor > 1);
  // Frames that are kept without loss would drown those that were restored.
  const keepsWithoutLoss = dropping.some(storesExactly) || (lossless && dropping.length === 2);
  const between = (method: Outcome): FrameScore[] =>
    countedScores({ ...method, temporalFactor: dropping[0].temporalFactor }, exact, "between");
  const onlyBetween = keepsWithoutLoss && between(ours).length > 0;
  const leftOut = PAPER_METRICS.includes(metric) ? exact : new Set<number>();
  const [ourMeans, theirMeans] = [ours, theirs].map((method) =>
    meanScore(onlyBetween ? between(method) : countedScores(method, leftOut)),
  );
  const someIsExact = [ourMeans, theirMeans].some(metric === "psnrPlaneY" ? hasExactLuma : isExact);
  return { ourMeans, theirMeans, onlyBetween, someIsExact };
}

/** How one method stands against another. */
export interface Standing {
  words: string;
  /** By how much ours is better at equal bytes. Undefined where the bytes are not equal. */
  gain?: number;
}

/** As in "At the same 101 KB, plain HEVC is 3.9 dB better." Where the bytes differ too much for that, it is a `verdict`. */
export function standing(
  ours: Outcome,
  theirs: Outcome,
  exact: Set<number>,
  lossless: boolean,
  metric: Metric,
): Standing {
  const { ourMeans, theirMeans, onlyBetween, someIsExact } = meansOf(ours, theirs, exact, lossless, metric);
  if (Math.abs(theirs.bytes / ours.bytes - 1) > EQUAL_BYTES || onlyBetween || someIsExact)
    return { words: verdict(ours, theirs, exact, lossless, metric) };
  const correction = (theirs.slope?.[metric] ?? 0) * Math.log2(ours.bytes / theirs.bytes);
  const gain = (ourMeans[metric] ?? 0) - (theirMeans[metric] ?? 0) - correction;
  const { name, unit, digits } = METRICS[metric];
  const size = Math.abs(gain).toFixed(Math.abs(gain) >= 1 ? 1 : digits);
  const better = `${size}${unit ? ` ${unit}` : ""} better${metric === "psnrY" ? "" : ` in ${name}`}`;
  const [we, they] = [ours, theirs].map(({ label }) => label.replace(/^Plain /, "plain "));
  const outcome = gain > 0 ? `${we} is ${better} than ${they}` : `${they} is ${better}`;
  const isLevel = Number(size) === 0;
  return {
    words: `At the same ${formatBytes(ours.bytes)}, ${isLevel ? `${we} is level with ${they}` : outcome}.`,
    gain: isLevel ? 0 : gain,
  };
}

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
  const { ourMeans, theirMeans, onlyBetween, someIsExact } = meansOf(ours, theirs, exact, lossless, metric);
  const { name, unit, digits } = METRICS[metric];

  const gain = (ourMeans[metric] ?? 0) - (theirMeans[metric] ?? 0);
  const ratio = ours.bytes / theirs.bytes;
  const better = Math.sign(Number(gain.toFixed(digits)));
  const smaller = Math.abs(ratio - 1) < SAME_BYTES ? 0 : Math.sign(1 - ratio);
  const gap = someIsExact
    ? `${better > 0 ? "Exact" : "Not exact"}, unlike`
    : `${Math.abs(gain).toFixed(digits)} ${unit ?? name} ${better > 0 ? "above" : "below"}`;
  const cost = ratio >= 2 ? `${ratio.toFixed(1)}×` : `${Number((100 * ratio).toPrecision(ratio < 1 ? 2 : 3))}% of`;
  const measure = unit && metric !== "psnrY" ? ` in ${name}` : "";
  const facts = `${better ? gap : "Level with"} ${theirs.label}${measure}${onlyBetween ? " in the frames in between" : ""}, with ${cost} its bytes`;
  if (better + smaller === 0) return `${facts}.`;
  return `${facts}: ${better + smaller > 0 ? ours.label : theirs.label} wins.`;
}
