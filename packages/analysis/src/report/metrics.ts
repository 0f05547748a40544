import { type Encoding, isLossy } from "@rescale/core/media";
import { errorOf, type FrameScore, psnr } from "@rescale/metrics";
import { METRICS, type Metric } from "./metric-table.ts";

export { METRICS, type Metric };

export const METRIC_IDS = Object.keys(METRICS) as Metric[];

/** These cost more than the others together, so they are measured only on request. */
export const isVmaf = (metric: Metric): boolean => METRICS[metric].follows === "libvmaf";

/** Of a clip's frames, those that enter a metric's mean. `counted` are those that are not exact. */
export function framesFor(metric: Metric, all: FrameScore[], counted: FrameScore[]): FrameScore[] {
  return METRICS[metric].follows === "papers" && counted.length > 0 ? counted : all;
}

/** What `--metric` calls it. */
export const optionOf = (metric: Metric): string => METRICS[metric].column.replaceAll("_", "-");

/** What a verdict goes by. The papers' luma is made from RGB, and so misses all that is lost outside 16 to 235. */
export function usualMetric(encoding: Encoding): Metric {
  return isLossy(encoding) ? "psnrPlaneY" : "psnrY";
}

/** Such a plane has no finite PSNR, even if the colours differ. */
export function hasExactLuma({ psnrPlaneY = 0 }: FrameScore): boolean {
  return errorOf(psnrPlaneY) === 0;
}

/** Those that were measured. */
export const metricsIn = (score: Partial<Record<Metric, unknown>>): Metric[] =>
  METRIC_IDS.filter((metric) => score[metric] !== undefined);

export function formatScore(value: number | null | undefined, metric: Metric): string {
  return value?.toFixed(METRICS[metric].digits) ?? "–";
}

export function titleOf(metric: Metric): string {
  const { name, unit } = METRICS[metric];
  return unit ? `${name}, ${unit}` : name;
}

export const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

/** The standard deviation of the frames' PSNR-Y. */
export function spreadOf(scores: FrameScore[]): number {
  const { psnrY: mean } = meanScore(scores);
  return Math.sqrt(sum(scores.map(({ psnrY }) => (psnrY - mean) ** 2)) / scores.length);
}

/**
 * The frames of a clip have one size, so a metric that is null for one is null for all. A plane's errors are averaged
 * before the logarithm, as in `psnrOfPlanes`.
 */
export function meanScore<Score extends Partial<FrameScore>>(scores: Score[]): Pick<Score, Metric & keyof Score> {
  function mean(metric: Metric): number | null {
    if (scores[0][metric] === null) return null;
    const values = scores.map((score) => score[metric] ?? 0);
    return metric === "psnrPlaneY" ? psnr(sum(values.map(errorOf)) / values.length) : sum(values) / values.length;
  }
  return Object.fromEntries(metricsIn(scores[0]).map((metric) => [metric, mean(metric)])) as Score;
}

/** A clip's scores, each over its own frames. */
export function clipMeans(all: FrameScore[], counted: FrameScore[]): FrameScore {
  const means = meanScore(all);
  for (const metric of metricsIn(means))
    Object.assign(means, { [metric]: meanScore(framesFor(metric, all, counted))[metric] });
  return means;
}

/** What a mean hides. */
export interface Pooled {
  harmonicMean: number;
  /** The means of the worst 1% and 5% of the frames, which are at least one frame. */
  worst1: number;
  worst5: number;
}

export function pooledOf(values: number[]): Pooled {
  const rising = values.toSorted((a, b) => a - b);
  const worst = (share: number): number => {
    const count = Math.ceil(share * rising.length);
    return sum(rising.slice(0, count)) / count;
  };
  // Shifted by one, as in libvmaf, so that a score of 0 is allowed.
  return {
    harmonicMean: values.length / sum(values.map((value) => 1 / (value + 1))) - 1,
    worst1: worst(0.01),
    worst5: worst(0.05),
  };
}

/** A figure for each of a YUV frame's planes. */
export type Planes = Record<"y" | "u" | "v", number>;

/** From the frames' mean squared errors. They are averaged before the logarithm, as in ffmpeg's `psnr` filter. */
export function psnrOfPlanes(errors: Planes[]): Planes {
  const of = (plane: keyof Planes): number => psnr(sum(errors.map((error) => error[plane])) / errors.length);
  return { y: of("y"), u: of("u"), v: of("v") };
}
