import { encoderOf } from "@rescale/core/media";
import { type Clip, type Damage, durationSeconds, frameCount } from "@rescale/core/video";
import type { Bjontegaard } from "@rescale/metrics";
import { tilingWarning } from "../text/warnings.ts";
import { describeExactFrames, exactFramesOf } from "./counted-frames.ts";
import {
  type Curve,
  compareCurves,
  curvesOf,
  describeExactPoints,
  describeWinners,
  pairWithBaselines,
} from "./curves.ts";
import { convexHull } from "./hull.ts";
import { type Metric, usualMetric } from "./metrics.ts";
import { type Measurement, type Result, resultOf, scoredFramesOf } from "./result.ts";

/** A curve against one of its baselines. */
export interface BdComparison {
  name: string;
  model: string;
  scale: number;
  baseline: string;
  baselineName: string;
  /** The PSNR of the next two: the stored plane's, unless the report goes by the papers'. */
  metric: "psnrPlaneY" | "psnrY";
  /** dB gained at equal bytes. */
  bdPsnr: number | null;
  /** Percent more bytes at equal PSNR. */
  bdRate: number | null;
  note: string | null;
  otherMetrics: Record<"psnrY" | "psnrRgb" | "ssimY" | "msSsimY", Bjontegaard> & Partial<Record<Metric, Bjontegaard>>;
}

/** What `eval --json` prints and the studio exports. */
export interface Report {
  format: 1;
  /** `frames` and `seconds` are those that were measured, from `firstFrame` on. */
  clip: { name: string; width: number; height: number; firstFrame: number; frames: number; seconds: number };
  /** Null unless the source is cut off or damaged. The scores are then those of the frames that are left. */
  damage: Damage | null;
  /** False for a sweep that was stopped before its last point. */
  complete: boolean;
  /** How many frames were restored exactly, and are left out of every mean. */
  exactFrames: number;
  /** All that a reader of the figures should know, in words. */
  notes: string[];
  backend: { name: string; device: string };
  /** The one encoder behind every result. */
  encoder: string;
  results: Result[];
  comparisons: BdComparison[];
  /** With a method at several scales: the places in `results` of the convex hull's points, from few bytes to many. */
  hull: number[];
  /** What the summary and the hull go by. */
  metric: Metric;
  /** Which method wins at which bitrates. Null without complete curves. */
  summary: string | null;
}

function comparisonOf({ curve, baseline }: Record<"curve" | "baseline", Curve>, chosen: Metric): BdComparison {
  const by = (metric: Metric): Bjontegaard => compareCurves(curve, baseline, metric);
  const metric = chosen === "psnrY" ? chosen : "psnrPlaneY";
  const { quality: bdPsnr, rate: bdRate, note } = by(metric);
  const ofVmaf = curve.points[0].vmaf !== undefined && { vmaf: by("vmaf"), vmafNeg: by("vmafNeg") };
  const otherMetrics = {
    psnrY: by("psnrY"),
    psnrRgb: by("psnrRgb"),
    ssimY: by("ssimY"),
    msSsimY: by("msSsimY"),
    ...ofVmaf,
  };
  const { name, model, scale } = curve;
  return {
    name,
    model,
    scale,
    baseline: baseline.model,
    baselineName: baseline.name,
    metric,
    bdPsnr,
    bdRate,
    note,
    otherMetrics,
  };
}

export function describeClip({
  name,
  video: { format, timing },
  firstFrame = 0,
}: Pick<Clip, "name" | "video" | "firstFrame">): Report["clip"] {
  const { width, height } = format;
  return { name, width, height, firstFrame, frames: frameCount(timing), seconds: durationSeconds(timing) };
}

export function buildReport(
  { name, video, notes = [], damage, firstFrame = 0 }: Pick<Clip, "name" | "video" | "notes" | "damage" | "firstFrame">,
  backend: Report["backend"],
  measurements: Measurement[],
  { metric = usualMetric(measurements[0].encoding), pointsLeft = 0 }: { metric?: Metric; pointsLeft?: number } = {},
): Report {
  const exact = exactFramesOf(measurements.map(scoredFramesOf));
  const results = measurements.map((measurement) => resultOf(measurement, video, firstFrame, exact));
  const remarks = [
    damage?.message,
    pointsLeft > 0
      ? `The sweep is not complete: ${results.length} of ${results.length + pointsLeft} points were measured`
      : undefined,
    ...notes,
    ...measurements.map(({ model }) => tilingWarning(model, video.format)),
    exact.size > 0 ? describeExactFrames(exact.size) : undefined,
    ...describeExactPoints(results),
  ];
  const curves = curvesOf(results);
  return {
    format: 1,
    clip: describeClip({ name, video, firstFrame }),
    damage: damage ?? null,
    complete: pointsLeft === 0,
    exactFrames: exact.size,
    notes: [...new Set(remarks.filter((remark) => remark !== undefined))],
    backend: { name: backend.name, device: backend.device },
    encoder: encoderOf(measurements[0].encoding).name,
    results,
    comparisons: pairWithBaselines(curves).map((pair) => comparisonOf(pair, metric)),
    hull: convexHull(curves, metric).map((point) => results.indexOf(point as Result)),
    metric,
    summary: pointsLeft === 0 ? describeWinners(curves, metric) : null,
  };
}
