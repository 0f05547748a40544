// Several clips' reports as one table: a row for each clip, a column for each method, and their means.

import { encodingFrom } from "@rescale/core/media";
import { isExact } from "@rescale/metrics";
import { groupByModel } from "../report/curves.ts";
import { formatScore, METRICS, type Metric, metricsIn, sum } from "../report/metrics.ts";
import type { Report } from "../report/report.ts";
import { type Point, rateValueOf } from "../report/result.ts";
import { describeRate, rateHeading } from "../text/labels.ts";
import { type Table, tableAsCsv, tableAsLatex, tableAsMarkdown, tableAsText } from "./table.ts";

/** One method at one setting, with a point for each clip. */
interface Column {
  label: string;
  points: Point[];
}

export interface Dataset {
  metric: Metric;
  clips: string[];
  columns: Column[];
  /** The clips that every method restores exactly. They would only add the ceiling to the means. */
  exact: Set<number>;
}

/** It has the points that every clip has. */
export function datasetOf(reports: Report[]): Dataset {
  const keyOf = (point: Point): string => [point.name, point.hash, rateValueOf(point)].join();
  const columns = groupByModel(reports[0].results).flatMap(({ label, points }) =>
    points.toReversed().map((first) => ({
      label,
      points: reports.flatMap(({ results }) => results.find((point) => keyOf(point) === keyOf(first)) ?? []),
    })),
  );
  const exact = [...reports.keys()].filter((clip) => reports[clip].results.every(isExact));
  return {
    metric: reports[0].metric,
    clips: reports.map(({ clip }) => clip.name),
    columns: columns.filter(({ points }) => points.length === reports.length),
    exact: new Set(exact.length < reports.length ? exact : []),
  };
}

const counted = ({ points }: Column, { exact }: Dataset): Point[] => points.filter((_, clip) => !exact.has(clip));

/** Null where some clip is too small for the metric. */
function meanOf(points: Point[], metric: Metric): number | null {
  const scores = points.map((point) => point[metric]);
  return scores.every((score) => typeof score === "number") ? sum(scores) / scores.length : null;
}

function titleOf({ label, points: [{ codec }] }: Column): string {
  return codec.codec === "lossless" ? label : `${label}, ${describeRate(encodingFrom(codec))}`;
}

export function clipTable(dataset: Dataset): Table {
  const { metric, clips, columns, exact } = dataset;
  const means = (cell: (points: Point[]) => string): string[] =>
    columns.map((column) => cell(counted(column, dataset)));
  const rows = [
    ...clips.map((clip, row) => [
      clip,
      ...columns.map(({ points }) => (exact.has(row) ? "exact" : formatScore(points[row][metric], metric))),
    ]),
    ["Mean", ...means((points) => formatScore(meanOf(points, metric), metric))],
    [
      "Mean kbit/s",
      ...means((points) => (sum(points.map(({ kbitPerSecond }) => kbitPerSecond)) / points.length).toFixed(1)),
    ],
  ];
  return { heading: [METRICS[metric].name, ...columns.map(titleOf)], rows, textColumns: 1 };
}

/** Every metric's mean. */
export function meanTable(dataset: Dataset): Table {
  const first = dataset.columns[0].points[0];
  const metrics = metricsIn(first);
  const rows = dataset.columns.map((column) => {
    const points = counted(column, dataset);
    const bytes = sum(points.map((point) => point.bytes));
    return [
      column.label,
      String(rateValueOf(points[0]) ?? "–"),
      String(bytes),
      ...metrics.map((metric) => formatScore(meanOf(points, metric), metric)),
    ];
  });
  return {
    heading: [
      "method",
      rateHeading(dataset.columns.map(({ points }) => encodingFrom(points[0].codec))),
      "bytes in all",
      ...metrics.map((metric) => METRICS[metric].name),
    ],
    rows,
    textColumns: 1,
  };
}

function asJson(dataset: Dataset): string {
  const { metric, clips, columns } = dataset;
  const methods = columns.map((column) => {
    const [{ name, codec }] = column.points;
    const scores = column.points.map((point) => point[metric]);
    const bytes = column.points.map((point) => point.bytes);
    return { name, label: column.label, codec, scores, bytes, mean: meanOf(counted(column, dataset), metric) };
  });
  return `${JSON.stringify({ format: 1, metric, clips, methods }, null, 2)}\n`;
}

/** By a file's extension. */
export const DATASET_FORMATS: Record<string, (dataset: Dataset) => string> = {
  txt: (dataset) => `${tableAsText(clipTable(dataset))}\n`,
  csv: (dataset) => tableAsCsv(clipTable(dataset)),
  json: asJson,
  md: (dataset) => tableAsMarkdown(clipTable(dataset)),
  tex: (dataset) => tableAsLatex(clipTable(dataset)),
};
