// What the page shows of a round trip's report, and of a comparison of files.

import { encodingFrom, isLossy } from "@rescale/core/media";
import type { FileMeasurement } from "../compare/file-comparison.ts";
import { type FileReport, rankedAmong } from "../compare/report.ts";
import { canDraw, drawChart, type FilePoint } from "../report/chart.ts";
import { type Curve, curvesOf, groupByModel } from "../report/curves.ts";
import type { Metric } from "../report/metrics.ts";
import type { Quality, WorstFrame } from "../report/quality.ts";
import type { Report } from "../report/report.ts";
import type { Measurement, Result } from "../report/result.ts";
import { verdict } from "../report/verdict.ts";
import { describeEncoder, describeRate } from "../text/labels.ts";
import { type Page, pageAsHtml } from "./page.ts";
import { deltaTable, fileTable, hullTable, notesOnFiles, pointTable } from "./tables.ts";

/** What made a report. */
export interface Provenance {
  version: string;
  command: string;
}

/** Files that were scored against the same source. */
export interface ScoredFiles {
  report: FileReport;
  measurements: FileMeasurement[];
}

const CHART = { width: 900, height: 480, theme: "light" } as const;

const renumbered = (worst: WorstFrame[] = [], first: number): WorstFrame[] =>
  worst.map((one) => ({ ...one, frame: first + one.frame }));

function chartOf(curves: Curve[], files: FilePoint[], { clip, metric }: Report | FileReport): string | undefined {
  const drawable = curves.filter(({ points }) => typeof points[0][metric] === "number");
  if (drawable.length === 0 && !files.some((file) => canDraw(file, metric))) return undefined;
  return drawChart(drawable, clip, { ...CHART, metric, files }).svg;
}

function common(
  { clip, backend, metric }: Report | FileReport,
  { vmaf, temporal }: Pick<Quality, "vmaf" | "temporal">,
  { version, command }: Provenance,
) {
  const facts = {
    Source: `${clip.name}, ${clip.width}×${clip.height}, frames ${clip.firstFrame} to ${clip.firstFrame + clip.frames - 1}`,
    "Rescale Studio": version,
    Backend: `${backend.name} (${backend.device})`,
    VMAF: vmaf === undefined ? undefined : "vmaf_v0.6.1 and its NEG variant",
    "Optical flow": temporal?.flow,
  };
  return { title: clip.name, command, facts, metrics: [...new Set<Metric>([metric, "psnrY", "ssimY"])] };
}

function seriesOfFiles({ report, measurements }: ScoredFiles): Page["series"] {
  return report.results.flatMap(({ label, frames }, index) =>
    frames.length > 0 ? { label, frames, worst: measurements[index].worst } : [],
  );
}

/** At one setting there are no curves to read, so the first method stands against each other one. */
function verdictOf({ results, summary, metric, complete }: Report): string[] {
  if (summary || !complete || groupByModel(results).length < results.length) return summary ? [summary] : [];
  const [ours, ...others] = results.map((result) => ({ ...result, scores: result.frames }));
  const exact = new Set(ours.frames.flatMap(({ counted }, frame) => (counted ? [] : frame)));
  return others.map(
    (theirs) => `${ours.label}: ${verdict(ours, theirs, exact, !isLossy(encodingFrom(ours.codec)), metric)}`,
  );
}

/** `measurements` are those of the report's results. Each method's frames are shown at its middle setting. */
export function reportAsHtml(
  report: Report,
  measurements: Measurement[],
  provenance: Provenance,
  files?: ScoredFiles,
): string {
  const { results, notes, hull, clip } = report;
  const encoding = encodingFrom(results[0].codec);
  const settings = [...new Set(results.map(({ codec }) => describeRate(encodingFrom(codec))))];
  const series = groupByModel(results).map(({ label, points }) => {
    const result = points[points.length >> 1] as Result;
    const worst = renumbered(measurements[results.indexOf(result)].worst, clip.firstFrame);
    return { label: `${label}, ${describeRate(encodingFrom(result.codec))}`, frames: result.frames, worst };
  });
  const shared = common(report, results[0], provenance);
  const deltas = deltaTable(report);
  const models = [
    ...new Set(results.map(({ name, hash }) => (hash ? `${name} (weights ${hash.slice(0, 12)})` : name))),
  ];
  return pageAsHtml({
    ...shared,
    verdict: verdictOf(report),
    notes: [...new Set([...notes, ...(deltas?.notes ?? []), ...(files ? notesOnFiles(files.report) : [])])],
    curves: chartOf(curvesOf(results), rankedAmong(files?.report.results ?? []), report),
    tables: [
      deltas,
      pointTable(report),
      hull.length > 0 ? hullTable(report) : undefined,
      files && fileTable(files.report),
    ].filter((table) => table !== undefined),
    series: [...series, ...(files ? seriesOfFiles(files) : [])],
    facts: {
      ...shared.facts,
      Methods: models.join(", "),
      Encoder: describeEncoder(encoding),
      "Rate control": settings.join(", "),
    },
  });
}

export function filesAsHtml(files: ScoredFiles, provenance: Provenance): string {
  const { report } = files;
  return pageAsHtml({
    ...common(report, report.results[0], provenance),
    verdict: report.summary ? [report.summary] : [],
    notes: notesOnFiles(report),
    curves: chartOf([], rankedAmong(report.results), report),
    tables: [fileTable(report)],
    series: seriesOfFiles(files),
  });
}
