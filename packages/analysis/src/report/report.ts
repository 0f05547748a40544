import { encoderOf } from "@rescale/core/media";
import {
  type Clip,
  type Damage,
  durationSeconds,
  type FrameFormat,
  frameCount,
  hdrOf,
  isToneMapped,
} from "@rescale/core/video";
import type { Bjontegaard, FrameScore } from "@rescale/metrics";
import { withDistinctLabels } from "../text/names.ts";
import { tilingWarning } from "../text/warnings.ts";
import { describeExactFrames, exactFramesOf } from "./counted-frames.ts";
import { type Curve, compareCurves, curvesOf, describeExactPoints, pairWithBaselines } from "./curves.ts";
import { convexHull } from "./hull.ts";
import { type Metric, metricsIn, usualMetric } from "./metrics.ts";
import { type Measurement, type Point, type Result, resultOf, scoredFramesOf } from "./result.ts";
import type { Saving } from "./saving.ts";
import { hasCurves, outcomeOf, UNDECIDED, type Verdict, type Verdicts, verdictsOn } from "./verdict.ts";

export interface SampleRange {
  /** Bits a sample. */
  depth: number;
  /** Null for SDR. */
  hdr: "PQ" | "HLG" | null;
}

/** What every report has, whether it is of our own methods or of somebody's files. */
export interface CommonReport {
  format: 1;
  /** `frames` and `seconds` are those that were measured, from `firstFrame` on, of the clip's `totalFrames`. */
  clip: SampleRange & {
    name: string;
    width: number;
    height: number;
    firstFrame: number;
    frames: number;
    totalFrames: number;
    seconds: number;
  };
  /** Null unless the source is cut off or damaged. The scores are then those of the frames that are left. */
  damage: Damage | null;
  /** How many frames were restored exactly, and are left out of every mean. */
  exactFrames: number;
  /** All that a reader of the figures should know, in words. */
  notes: string[];
  backend: { name: string; device: string };
  /** What `verdict`, `summary` and the charts go by. */
  metric: Metric;
  verdict: Verdict;
  /** The verdict by each metric that was measured. */
  verdicts: Verdicts;
  /** The verdict on complete curves or on files, as one text. Otherwise null. */
  summary: string | null;
}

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
export interface Report extends CommonReport {
  /** The figure that counts. It is the verdict's. */
  saving: Saving | null;
  /** False for a sweep that was stopped before its last point. */
  complete: boolean;
  /** The first result's. Only the full size beside a lossless result has another. */
  encoder: string;
  results: Result[];
  comparisons: BdComparison[];
  /** With a method at several scales: the places in `results` of the convex hull's points, from few bytes to many. */
  hull: number[];
}

/** What a screen draws of a report that is still growing: its results without their frames. */
export interface Overview extends Pick<Report, "clip" | "notes" | "verdicts"> {
  points: Point[];
}

type Source = Pick<
  Clip,
  "name" | "video" | "notes" | "damage" | "firstFrame" | "totalFrames" | "convertedFrom" | "deeper"
>;

export function rangeOf(format: FrameFormat): SampleRange {
  return { depth: format.depth, hdr: hdrOf(format) ?? null };
}

/** For frames of `format` that have such a score. */
export function vmafCaveat(format: FrameFormat, score?: FrameScore): string | undefined {
  if (!hdrOf(format) || score?.vmaf === undefined) return undefined;
  return "VMAF was not made for HDR: here it is taken on the coded values, and says only which encode of this clip is nearer to it";
}

/** For a source that was converted for the encoder. */
function describeReference({ video, convertedFrom, deeper }: Source): string | undefined {
  if (deeper) return "The scores are taken at 10 bits, against the source as it was";
  return convertedFrom && isToneMapped(convertedFrom, video.format)
    ? "The scores are taken against the tone-mapped source"
    : undefined;
}

function describeClip(source: Source): CommonReport["clip"] {
  const { name, video, firstFrame = 0, totalFrames } = source;
  const { format, timing } = source.deeper?.video ?? video;
  const { width, height } = format;
  const frames = frameCount(timing);
  return {
    name,
    width,
    height,
    ...rangeOf(format),
    firstFrame,
    frames,
    totalFrames: totalFrames ?? frames,
    seconds: durationSeconds(timing),
  };
}

/** `remarks` are the notes that only one kind of report has. */
export function describeSource(
  source: Source,
  exactFrames: number,
  remarks: string[],
): Pick<CommonReport, "format" | "clip" | "damage" | "exactFrames" | "notes"> {
  const { damage = null } = source;
  const notes = [damage?.message, ...(source.notes ?? []), describeReference(source)];
  if (exactFrames > 0) notes.push(describeExactFrames(exactFrames));
  const distinct = [...new Set([...notes, ...remarks])].filter((note) => note !== undefined);
  return { format: 1, clip: describeClip(source), damage, exactFrames, notes: distinct };
}

export function verdictBy(verdicts: Verdicts, metric: Metric): Verdict {
  const verdict = verdicts[metric];
  if (!verdict) throw new Error(`${metric} was not measured`);
  return verdict;
}

/** The part of a report that is the same whichever metric is chosen. */
function judge(source: Source, measurements: Measurement[], pointsLeft: number) {
  const { video, firstFrame = 0 } = source;
  const exact = exactFramesOf(measurements.map(scoredFramesOf));
  const results = withDistinctLabels(
    measurements.map((measurement) => resultOf(measurement, video, firstFrame, exact)),
  );
  const complete = pointsLeft === 0;
  const remarks = [
    ...measurements.flatMap(({ model }) => tilingWarning(model, video.format) ?? []),
    ...describeExactPoints(results),
  ];
  const caveat = vmafCaveat(video.format, measurements.at(0)?.scores[0]);
  if (caveat) remarks.push(caveat);
  if (!complete)
    remarks.unshift(
      `The sweep is not complete: ${results.length} of ${results.length + pointsLeft} points were measured`,
    );
  const facts = describeSource(source, exact.size, remarks);
  const verdicts = verdictsOn(facts.clip, results, (metric) => (complete ? outcomeOf(results, metric) : UNDECIDED));
  return { ...facts, complete, verdicts, results };
}

export function overviewOf(source: Source, measurements: Measurement[], pointsLeft = 0): Overview {
  const { clip, notes, verdicts, results } = judge(source, measurements, pointsLeft);
  return { clip, notes, verdicts, points: results.map(({ frames, ...point }) => point) };
}

function comparisonOf({ curve, baseline }: Record<"curve" | "baseline", Curve>, chosen: Metric): BdComparison {
  const by = (metric: Metric): Bjontegaard => compareCurves(curve, baseline, metric);
  const metric = chosen === "psnrY" ? chosen : "psnrPlaneY";
  const { quality: bdPsnr, rate: bdRate, note } = by(metric);
  const otherMetrics = Object.fromEntries(metricsIn(curve.points[0]).map((other) => [other, by(other)]));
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
    otherMetrics: otherMetrics as BdComparison["otherMetrics"],
  };
}

/** The first of the `measurements` is the one that a verdict at one setting is about. */
export function buildReport(
  source: Source,
  backend: CommonReport["backend"],
  measurements: Measurement[],
  { metric = usualMetric(measurements[0].encoding), pointsLeft = 0 }: { metric?: Metric; pointsLeft?: number } = {},
): Report {
  const { verdicts, results, ...facts } = judge(source, measurements, pointsLeft);
  const verdict = verdictBy(verdicts, metric);
  const curves = curvesOf(results);
  return {
    saving: verdict.saving,
    ...facts,
    backend: { name: backend.name, device: backend.device },
    encoder: encoderOf(measurements[0].encoding).name,
    metric,
    verdict,
    verdicts,
    summary: (hasCurves(results) && verdict.sentences.join(" ")) || null,
    results,
    comparisons: pairWithBaselines(curves).map((pair) => comparisonOf(pair, metric)),
    hull: convexHull(curves, metric).map((point) => results.indexOf(point as Result)),
  };
}
