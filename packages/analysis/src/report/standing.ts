// How one method stands against another, when each was measured at one setting.

import { FULL_SIZE } from "@rescale/core/model";
import { isKept } from "@rescale/core/pipeline";
import { type FrameScore, isExact } from "@rescale/metrics";
import { CODEC_LABELS } from "../text/labels.ts";
import { formatBytes } from "../text/units.ts";
import { hasExactLuma, METRICS, type Metric, meanScore } from "./metrics.ts";
import type { Point, Result } from "./result.ts";

/** A report's first result against one of the others. */
export interface Standing {
  /** The other one's place in the report's results. */
  against: number;
  /** By how much the first scores higher. Null if either is exact. */
  gain: number | null;
  /** Whether `gain` holds at equal bytes. Otherwise it is between the two encodes as they are. */
  equalBytes: boolean;
  /** 0, `against`, or null if they are level or if the better one also takes more bytes. */
  winner: number | null;
  sentence: string;
}

/** Within this share of another method's bytes, a score is carried to them along its curve. */
export const EQUAL_BYTES = 0.03;

/** Within this share, two sizes count as the same. */
const SAME_BYTES = 0.005;

export const isFullSize = ({ model }: Pick<Point, "model">): boolean => model === FULL_SIZE.info.id;

/** A sentence says what the full size is, since that is the encode to beat. */
function introduced(result: Result): string {
  const { label, codec } = result;
  return isFullSize(result) && codec.codec !== "lossless" ? `${label} (plain ${CODEC_LABELS[codec.codec]})` : label;
}

/** Frames that are kept without loss would drown those that were restored. Undefined if all frames count. */
function meansBetween(pair: Result[]): FrameScore[] | undefined {
  const dropping = pair.filter(({ temporalFactor }) => temporalFactor > 1);
  const bothLossless = dropping.length === 2 && pair[0].codec.codec === "lossless";
  if (!bothLossless && !dropping.some(({ exact }) => exact)) return undefined;
  const between = pair.map(({ frames }) => frames.filter(({ counted }, at) => counted && !isKept(at, dropping[0])));
  return between[0].length > 0 ? between.map((frames) => meanScore(frames)) : undefined;
}

/** It depends on these two results alone, never on which others are beside them. */
export function standingOf(results: Result[], against: number, metric: Metric): Standing {
  const ours = results[0];
  const theirs = results[against];
  const we = introduced(ours);
  const they = introduced(theirs);
  const { name, unit, digits } = METRICS[metric];
  const between = meansBetween([ours, theirs]);
  const means = between ?? [ours, theirs];
  const someIsExact = means.some(metric === "psnrPlaneY" ? hasExactLuma : isExact);
  const difference = (means[0][metric] ?? 0) - (means[1][metric] ?? 0);
  const signOf = (gain: number): number => Math.sign(Number(gain.toFixed(digits)));
  const winnerBy = (lead: number): number | null => (lead > 0 ? 0 : lead < 0 ? against : null);
  const ratio = ours.bytes / theirs.bytes;

  if (Math.abs(1 / ratio - 1) <= EQUAL_BYTES && !between && !someIsExact) {
    const gain = difference - (theirs.slope?.[metric] ?? 0) * Math.log2(ratio);
    const size = Math.abs(gain).toFixed(Math.abs(gain) >= 1 ? 1 : digits);
    const better = `${size}${unit ? ` ${unit}` : ""} better${metric === "psnrY" ? "" : ` in ${name}`}`;
    const lead = signOf(gain);
    const outcome = lead > 0 ? `${we} is ${better} than ${they}` : `${they} is ${better}`;
    const sentence = `At the same ${formatBytes(ours.bytes)}, ${lead ? outcome : `${we} is level with ${they}`}.`;
    return { against, gain, equalBytes: true, winner: winnerBy(lead), sentence };
  }

  // These are two points on different curves, so one wins only if it is no worse in score or in bytes.
  const better = signOf(difference);
  const smaller = Math.abs(ratio - 1) < SAME_BYTES ? 0 : Math.sign(1 - ratio);
  const gap = someIsExact
    ? `${better > 0 ? "exact" : "not exact"}, unlike`
    : `${Math.abs(difference).toFixed(digits)} ${unit ?? name} ${better > 0 ? "above" : "below"}`;
  const where = (unit && metric !== "psnrY" ? ` in ${name}` : "") + (between ? " in the frames in between" : "");
  const cost = ratio >= 2 ? `${ratio.toFixed(1)}×` : `${Number((100 * ratio).toPrecision(ratio < 1 ? 2 : 3))}% of`;
  const winner = winnerBy(better + smaller);
  const ending = winner === null ? "" : winner === 0 ? ", and wins" : ", and loses";
  const sentence = `${we} is ${better ? gap : "level with"} ${they}${where}, with ${cost} its bytes${ending}.`;
  return { against, gain: someIsExact ? null : difference, equalBytes: false, winner, sentence };
}
