// A report's figures as tables, for the terminal and for the page alike.

import { encodingFrom } from "@rescale/core/media";
import type { FrameScore } from "@rescale/metrics";
import type { FileReport, Unscored } from "../compare/report.ts";
import { compareCurves, curvesOf, groupByModel, pairWithBaselines } from "../report/curves.ts";
import { formatScore, METRICS, type Metric, metricsIn } from "../report/metrics.ts";
import type { Quality } from "../report/quality.ts";
import type { Report } from "../report/report.ts";
import { type Point, rateValueOf } from "../report/result.ts";
import { CODEC_LABELS, describeRate, rateHeading } from "../text/labels.ts";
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

function pointTable({ results, metric }: Report): Table {
  const both = (score: Pick<FrameScore, "psnrY" | "psnrRgb"> | null, digits: number): string | undefined =>
    score ? `${score.psnrY.toFixed(digits)} / ${score.psnrRgb.toFixed(digits)}` : undefined;
  const rows = groupByModel(results).flatMap(({ points }) => points.toReversed());
  const hasTwoCodecs = results.some(({ codec }) => codec.codec !== results[0].codec.codec);
  return tableOf<Point>(rows, [
    ["method", ({ label }) => label],
    ["codec", ({ codec }) => (hasTwoCodecs ? CODEC_LABELS[codec.codec] : undefined)],
    [rateHeading(results.map(({ codec }) => encodingFrom(codec))), (point) => String(rateValueOf(point) ?? "–")],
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

function deltasOf({ results, metric }: Report) {
  return pairWithBaselines(curvesOf(results)).map(({ curve, baseline }) => ({
    names: [curve.label, baseline.label],
    ...compareCurves(curve, baseline, metric),
  }));
}

function deltaTable(report: Report): Table {
  const { metric } = report;
  return {
    heading: ["method", "against", `BD-${METRICS[metric].name}`, "BD-rate %"],
    rows: deltasOf(report).map(({ names, quality, rate }) => [
      ...names,
      formatScore(quality, metric),
      rate?.toFixed(1) ?? "–",
    ]),
    textColumns: 2,
  };
}

function hullTable({ results, hull, metric }: Report): Table {
  const rows = hull.map((place) => results[place]);
  const columns: Column<Point>[] = [
    ["convex hull", ({ label }) => label],
    ["at", ({ codec }) => describeRate(encodingFrom(codec))],
    ["kbit/s", ({ kbitPerSecond }) => formatKbit(kbitPerSecond)],
    [METRICS[metric].name, (point) => formatScore(point[metric], metric)],
  ];
  return tableOf(rows, columns, 2);
}

function fileTable({ results, metric }: FileReport): Table {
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

export const isOfMethods = (report: Report | FileReport): report is Report => "comparisons" in report;

export function tablesOf(report: Report | FileReport): Table[] {
  const tables = isOfMethods(report)
    ? [pointTable(report), deltaTable(report), hullTable(report)]
    : [fileTable(report)];
  return tables.filter(({ rows }) => rows.length > 0);
}

/** The report's own notes, and then those on its figures. */
export function notesOf(report: Report | FileReport): string[] {
  const onFigures = isOfMethods(report)
    ? deltasOf(report).flatMap(({ names, note }) => (note ? `${names.join(" against ")}: ${note}` : []))
    : report.results.flatMap(({ label, notes }) => notes.map((note) => `${label}: ${note}`));
  return [...report.notes, ...onFigures];
}
