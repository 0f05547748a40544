// What a verdict leads with: the first method's saving against the best of the report's plain encodes.

import { encoderOf, encodingFrom, isLossy } from "@rescale/core/media";
import { type Bjontegaard, bjontegaard, type RatePoint } from "@rescale/metrics";
import { listInWords } from "../text/labels.ts";
import { curvesOf } from "./curves.ts";
import { hullOf } from "./hull.ts";
import { formatScore, METRICS, type Metric } from "./metrics.ts";
import type { Point } from "./result.ts";
import { describeSaving, type Saving } from "./saving.ts";
import { isFullSize } from "./standing.ts";

/** A slope is trusted this far from its encode, in doublings of the bytes. */
const REACH = 2;
/** In percent. Less is not worth a sentence. */
const LEAST_SHARE = 0.5;

/** At one setting, or along curves. Each gives null where the two do not come near enough to be compared. */
interface Ruler {
  /** The percentage of the best plain encode's bytes that `ours` saves at equal quality. */
  saved(ours: Point[], plain: Point[], metric: Metric): number | null;
  /** The same for the best plain encode against the full size. */
  savedByScale(ours: Point[], plain: Point[], metric: Metric): number | null;
  /** By how much an ordinary player's picture of `ours` is above the best plain encode of the same bytes. */
  playedLead(ours: Point[], plain: Point[], metric: Metric): number | null;
}

const scoreOf = (point: Point, metric: Metric): number => point[metric] ?? Number.NaN;

const playedScoreOf = ({ played }: Point, metric: Metric): number =>
  (metric === "vmaf" || metric === "vmafNeg" ? played[metric] : played.psnrPlanes.y) ?? Number.NaN;

/** The fewest bytes in which one of `plain` reaches the quality of `ours`. */
function bytesNeeded(ours: Point, plain: Point[], metric: Metric): number | null {
  const needs = plain.map((point) => {
    const lead = scoreOf(ours, metric) - scoreOf(point, metric);
    const doublings = lead === 0 ? 0 : lead / (point.slope?.[metric] ?? Number.NaN);
    return { doublings, bytes: point.bytes * 2 ** doublings };
  });
  if (needs.length === 0 || needs.some(({ bytes }) => Number.isNaN(bytes))) return null;
  const [best] = needs.sort((a, b) => a.bytes - b.bytes);
  return Math.abs(best.doublings) <= REACH ? best.bytes : null;
}

const percentBelow = (bytes: number | null, other: number | null): number | null =>
  bytes && other && 100 * (1 - bytes / other);

const BY_SLOPES: Ruler = {
  saved: ([ours], plain, metric) => percentBelow(ours.bytes, bytesNeeded(ours, plain, metric)),
  savedByScale: ([ours], plain, metric) =>
    percentBelow(bytesNeeded(ours, plain, metric), bytesNeeded(ours, plain.filter(isFullSize), metric)),
  playedLead([ours], plain, metric) {
    const scores = plain.map(
      (point) => scoreOf(point, metric) + (point.slope?.[metric] ?? 0) * Math.log2(ours.bytes / point.bytes),
    );
    return playedScoreOf(ours, metric) - Math.max(...scores);
  },
};

const rated = (hull: Point[], metric: Metric, score = scoreOf) =>
  hull.map((point) => ({ bytes: point.bytes, quality: score(point, metric) }));

function againstPlain(ours: RatePoint[], plain: Point[], metric: Metric): Bjontegaard {
  const methods = curvesOf(plain).map(({ points }) => rated(points, metric));
  return bjontegaard(rated(hullOf(plain, metric), metric), ours, methods);
}

const BY_HULLS: Ruler = {
  saved(ours, plain, metric) {
    const { rate } = againstPlain(rated(hullOf(ours, metric), metric), plain, metric);
    return rate && -rate;
  },
  savedByScale: (_, plain, metric) => BY_HULLS.saved(plain, plain.filter(isFullSize), metric),
  playedLead: (ours, plain, metric) =>
    againstPlain(rated(hullOf(ours, metric), metric, playedScoreOf), plain, metric).quality,
};

/** It names all that was compared, since "best" holds only among those. */
function describePlain(plain: Point[]): string {
  const encoding = encodingFrom(plain[0].codec);
  const preset = isLossy(encoding) && !encoding.encoder ? ` ${encoding.preset}` : "";
  const labels = [...new Set(plain.toSorted((a, b) => a.scale - b.scale).map(({ label }) => label))];
  const methods = new Intl.ListFormat("en-GB", { type: "disjunction" }).format(labels);
  return `the ${labels.length > 1 ? "best " : ""}plain encode (${encoderOf(encoding).name}${preset}: ${methods})`;
}

function describePlayed(lead: number, metric: Metric): string {
  const { name, unit } = METRICS[metric];
  const gap = `${formatScore(Math.abs(lead), metric)}${unit ? ` ${unit}` : ""} ${lead < 0 ? "below" : "above"}`;
  const isLevel = Number(formatScore(lead, metric)) === 0;
  return `A player without the network is ${isLevel ? "level with" : gap} that encode in ${name}, at equal bytes.`;
}

/** The first method stands at all of its scales. A lossless result has no plain encode of its own codec to beat. */
export function headlineOf(
  results: Point[],
  metric: Metric,
  hasCurves: boolean,
): { saving: Saving | null; sentences: string[] } {
  const none = { saving: null, sentences: [] };
  // A ladder may begin with the full size, which is what its other rungs are to beat.
  const first = (hasCurves ? results : results.slice(0, 1)).find((point) => !isFullSize(point));
  if (!first || first.codec.codec === "lossless") return none;
  const points = curvesOf(results).flatMap((curve) => curve.points);
  const isOurs = ({ model, hash }: Point): boolean => model === first.model && hash === first.hash;
  const ours = points.filter((point) => (hasCurves ? isOurs(point) : point === first));
  const plain = points.filter((point) => point.hash === null && !isOurs(point));
  if (ours.length === 0 || plain.length === 0) return none;

  const ruler = hasCurves ? BY_HULLS : BY_SLOPES;
  const percent = ruler.saved(ours, plain, metric);
  if (percent === null) return none;
  const saving = { percent, against: describePlain(plain), metric };
  const labels = [...new Set(ours.map(({ label }) => label))];
  const subject = labels.length > 1 ? `The best of ${listInWords(labels)}` : first.label;
  const sentences = [`${subject} takes ${describeSaving(saving)}`];
  if (first.hash === null) return { saving, sentences };

  const played = METRICS[metric].follows === "papers" ? "psnrPlaneY" : metric;
  const lead = ruler.playedLead(ours, plain, played);
  if (lead !== null) sentences.push(describePlayed(lead, played));
  const ofScale = ruler.savedByScale(ours, plain, metric) ?? 0;
  if (ofScale >= LEAST_SHARE)
    sentences.push(
      `The scale alone saves ${ofScale.toFixed(1)}% against full size, which is not counted for the network.`,
    );
  return { saving, sentences };
}
