// A report's figures as tables, for the terminal and for the page alike.

import { encodingFrom } from "@rescale/core/media";
import type { FrameScore } from "@rescale/metrics";
import type { FileReport, Unscored } from "../compare/report.ts";
import { compareCurves, curvesOf, groupByModel, pairWithBaselines } from "../report/curves.ts";
import { formatScore, METRICS, type Metric, metricsIn } from "../report/metrics.ts";
import type { Quality } from "../report/quality.ts";
import type { Report } from "../report/report.ts";
import { type Point, rateValueOf } from "../report/result.ts";
import { describeRate, rateHeading } from "../text/labels.ts";
import { formatKbit } from "../text/units.ts";
import type { Table } from "./table.ts";

type Column<Row> = [heading: string, cell: (row: Row) => string | undefined];

/** A column without any figure is left out. */
function tableOf<Row>(rows: Row[], columns: Column<Row>[], textColumns = 1): Table {
  const filled = columns.filter(([, cell]) => rows.some((row) => cell(row) !== undefined));
  return {
    heading: filled.map(([heading]) => heading),
    rows: rows.map((row) => filled.map(([, cell]) => cell(row) ?? "–")),
    textColumns,
  };
}

type Scored = Quality | Unscored;

function qualityColumns([first]: Scored[], metric: Metric): Column<Scored>[] {
  const pooled = ({ pooled: { [metric]: own } }: Scored): string | undefined =>
    own && [own.harmonicMean, own.worst5, own.worst1].map((value) => formatScore(value, metric)).join(" / ");
  return [
    ...metricsIn(first)
      .filter((own) => own !== "psnrPlaneY")
      .map((own): Column<Scored> => [METRICS[own].name, (row) => formatScore(row[own], own)]),
    [
      "planes Y / U / V",
      ({ psnrPlanes }) =>
        Object.values(psnrPlanes)
          .map((psnr) => psnr?.toFixed(2) ?? "–")
          .join(" / "),
    ],
    ["spread", ({ spread }) => spread?.toFixed(2)],
    [`${METRICS[metric].name} harmonic / worst 5% / 1%`, pooled],
    ["tOF", ({ temporal }) => temporal?.tOf.toFixed(3)],
    ["warping error", ({ temporal }) => temporal?.warpingError.toFixed(2)],
  ];
}

export function pointTable({ results, metric }: Report): Table {
  const both = (score: Pick<FrameScore, "psnrY" | "psnrRgb"> | null, digits: number): string | undefined =>
    score ? `${score.psnrY.toFixed(digits)} / ${score.psnrRgb.toFixed(digits)}` : undefined;
  const rows = groupByModel(results).flatMap(({ label, points }) =>
    points.toReversed().map((point) => ({ ...point, label })),
  );
  return tableOf<Point>(rows, [
    ["method", ({ label }) => label],
    [rateHeading(encodingFrom(results[0].codec)), (point) => String(rateValueOf(point) ?? "–")],
    ["bytes", ({ bytes }) => String(bytes)],
    ["bpp", ({ bitsPerPixel }) => bitsPerPixel.toFixed(4)],
    ["kbit/s", ({ kbitPerSecond }) => kbitPerSecond.toFixed(1)],
    ...qualityColumns(results, metric),
    ["between Y / RGB", ({ between }) => both(between, 2)],
    ["small Y / RGB", ({ smallVideo }) => both(smallVideo, 1)],
    ["played plane Y", ({ played }) => played.psnrPlanes.y.toFixed(2)],
    ["played VMAF", ({ played }) => played.vmaf?.toFixed(2)],
    ["network", ({ adaptation }) => adaptation?.choice],
    ["weight bytes", ({ adaptation }) => adaptation?.bytes.toString()],
  ]);
}

/** Undefined without two curves to compare. `notes` say why a figure is missing. */
export function deltaTable({ results, metric }: Report): (Table & { notes: string[] }) | undefined {
  const deltas = pairWithBaselines(curvesOf(results)).map(({ curve, baseline }) => ({
    names: [curve.label, baseline.label],
    ...compareCurves(curve, baseline, metric),
  }));
  if (deltas.length === 0) return undefined;
  return {
    heading: ["method", "against", `BD-${METRICS[metric].name}`, "BD-rate %"],
    rows: deltas.map(({ names, quality, rate }) => [...names, formatScore(quality, metric), rate?.toFixed(1) ?? "–"]),
    textColumns: 2,
    notes: deltas.flatMap(({ names, note }) => (note ? `${names.join(" against ")}: ${note}` : [])),
  };
}

export function hullTable({ results, hull, metric }: Report): Table {
  const rows = hull.map((place) => results[place]);
  const columns: Column<Point>[] = [
    ["convex hull", ({ label }) => label],
    ["at", ({ codec }) => describeRate(encodingFrom(codec))],
    ["kbit/s", ({ kbitPerSecond }) => formatKbit(kbitPerSecond)],
    [METRICS[metric].name, (point) => formatScore(point[metric], metric)],
  ];
  return tableOf(rows, columns, 2);
}

export function fileTable({ results, metric }: FileReport): Table {
  return tableOf(results, [
    ["file", ({ label }) => label],
    ["size", ({ width, height }) => `${width}×${height}`],
    ["offset", ({ offset }) => String(offset)],
    ["frames", ({ frames }) => String(frames.length)],
    ["bytes", ({ bytes }) => bytes?.toString()],
    ["kbit/s", ({ kbitPerSecond }) => kbitPerSecond?.toFixed(1)],
    ...qualityColumns(results, metric),
  ]);
}

/** The report's own notes, and then each file's. */
export function notesOnFiles({ notes, results }: FileReport): string[] {
  return [...notes, ...results.flatMap(({ label, notes }) => notes.map((note) => `${label}: ${note}`))];
}
