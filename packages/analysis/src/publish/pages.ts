// What the HTML page shows of a report.

import { encodingFrom } from "@rescale/core/media";
import { type FileReport, rankedAmong } from "../compare/report.ts";
import { canDraw, drawChart } from "../report/chart.ts";
import { curvesOf, groupByModel } from "../report/curves.ts";
import type { Metric } from "../report/metrics.ts";
import type { Findings } from "../report/quality.ts";
import type { Report } from "../report/report.ts";
import type { Result } from "../report/result.ts";
import { linesOf } from "../report/verdict.ts";
import { describeEncoders, describeRate } from "../text/labels.ts";
import { type Page, pageAsHtml } from "./page.ts";
import { notesOf, tablesOf } from "./tables.ts";

/** What made a report. */
export interface Provenance {
  version: string;
  command: string;
}

/** A report, with the findings behind each of its results. They hold the worst frames. */
export interface Illustrated<Kind> {
  report: Kind;
  measurements: Findings[];
}

/** Our own methods, somebody's files, or both on one source. The methods lead. */
export interface PageContents {
  methods?: Illustrated<Report>;
  files?: Illustrated<FileReport>;
}

const CHART = { width: 900, height: 480, theme: "light" } as const;

/** Each method's frames are shown at its middle setting. */
function seriesOfMethods({ report: { results, clip }, measurements }: Illustrated<Report>): Page["series"] {
  return groupByModel(results).map(({ label, points }) => {
    const result = points[points.length >> 1] as Result;
    const { worst } = measurements[results.indexOf(result)];
    return {
      label: `${label}, ${describeRate(encodingFrom(result.codec))}`,
      frames: result.frames,
      worst: worst?.map((one) => ({ ...one, frame: clip.firstFrame + one.frame })),
    };
  });
}

function seriesOfFiles({ report, measurements }: Illustrated<FileReport>): Page["series"] {
  return report.results.flatMap(({ label, frames }, index) =>
    frames.length > 0 ? { label, frames, worst: measurements[index].worst } : [],
  );
}

export function reportAsHtml({ methods, files }: PageContents, { version, command }: Provenance): string {
  const reports = [methods?.report, files?.report].filter((report) => report !== undefined);
  const [{ clip, backend, metric, results }] = reports;
  const points = methods?.report.results ?? [];
  const encodings = points.map(({ codec }) => encodingFrom(codec));
  const curves = curvesOf(points).filter((curve) => typeof curve.points[0][metric] === "number");
  const marks = rankedAmong(files?.report.results ?? []).filter((file) => canDraw(file, metric));
  const listed = (items: string[]): string => [...new Set(items)].join(", ");
  return pageAsHtml({
    title: clip.name,
    verdict: reports.flatMap(({ verdict }) => linesOf(verdict)),
    notes: [...new Set(reports.flatMap(notesOf))],
    curves:
      curves.length + marks.length > 0 ? drawChart(curves, clip, { ...CHART, metric, files: marks }).svg : undefined,
    tables: reports.flatMap(tablesOf),
    metrics: [...new Set<Metric>([metric, "psnrY", "ssimY"])],
    series: [methods && seriesOfMethods(methods), files && seriesOfFiles(files)].flatMap((series) => series ?? []),
    facts: {
      Source: `${clip.name}, ${clip.width}×${clip.height}, frames ${clip.firstFrame} to ${clip.firstFrame + clip.frames - 1}`,
      "Rescale Studio": version,
      Backend: `${backend.name} (${backend.device})`,
      VMAF: results[0].vmaf === undefined ? undefined : "vmaf_v0.6.1 and its NEG variant",
      "Optical flow": results[0].temporal?.flow,
      Methods: listed(points.map(({ name, hash }) => (hash ? `${name} (weights ${hash.slice(0, 12)})` : name))),
      Encoder: describeEncoders(encodings),
      "Rate control": listed(encodings.map(describeRate)),
    },
    command,
  });
}
