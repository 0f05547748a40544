import { ENCODERS } from "@rescale/core/media";
import { type Clip, durationSeconds, frameCount } from "@rescale/core/video";
import type { Bjontegaard } from "@rescale/metrics";
import { tilingWarning } from "../text/warnings.ts";
import { type Curve, compareCurves, curvesOf, describeWinners, pairWithBaselines } from "./curves.ts";
import type { Metric } from "./metrics.ts";
import { type Measurement, type Result, resultOf } from "./result.ts";

/** A curve against one of its baselines. */
export interface BdComparison {
  name: string;
  model: string;
  scale: number;
  baseline: string;
  baselineName: string;
  /** dB of PSNR-Y gained at equal bytes. */
  bdPsnr: number | null;
  /** Percent more bytes at equal PSNR-Y. */
  bdRate: number | null;
  note: string | null;
  otherMetrics: Record<Exclude<Metric, "psnrY">, Bjontegaard>;
}

/** What `eval --json` prints and the studio exports. */
export interface Report {
  format: 1;
  /** `frames` and `seconds` are those that were measured, from `firstFrame` on. */
  clip: { name: string; width: number; height: number; firstFrame: number; frames: number; seconds: number };
  /** How the source was converted before anything was measured, and whether a model was tiled inexactly. */
  notes: string[];
  backend: { name: string; device: string };
  /** The one encoder behind every result. */
  encoder: string;
  results: Result[];
  comparisons: BdComparison[];
  /** Which method wins at which bitrates, by PSNR-Y. Null without curves. */
  summary: string | null;
}

function comparisonOf({ curve, baseline }: Record<"curve" | "baseline", Curve>): BdComparison {
  const by = (metric: Metric): Bjontegaard => compareCurves(curve, baseline, metric);
  const { quality: bdPsnr, rate: bdRate, note } = by("psnrY");
  const otherMetrics = { psnrRgb: by("psnrRgb"), ssimY: by("ssimY"), msSsimY: by("msSsimY") };
  const { name, model, scale } = curve;
  return {
    name,
    model,
    scale,
    baseline: baseline.model,
    baselineName: baseline.name,
    bdPsnr,
    bdRate,
    note,
    otherMetrics,
  };
}

export function buildReport(
  { name, video, notes = [], firstFrame = 0 }: Pick<Clip, "name" | "video" | "notes" | "firstFrame">,
  backend: Report["backend"],
  measurements: Measurement[],
): Report {
  const { width, height } = video.format;
  const results = measurements.map((measurement) => resultOf(measurement, video, firstFrame));
  const curves = curvesOf(results);
  return {
    format: 1,
    clip: { name, width, height, firstFrame, frames: frameCount(video.timing), seconds: durationSeconds(video.timing) },
    notes: [...new Set([...notes, ...measurements.flatMap(({ model }) => tilingWarning(model, video.format) ?? [])])],
    backend: { name: backend.name, device: backend.device },
    encoder: ENCODERS[measurements[0].encoding.codec].name,
    results,
    comparisons: pairWithBaselines(curves).map(comparisonOf),
    summary: describeWinners(curves, "psnrY"),
  };
}
