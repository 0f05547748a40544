// Released columns keep their places, so a new one goes last.

import { encoderOf, encodingFrom } from "@rescale/core/media";
import type { FrameScore } from "@rescale/metrics";
import type { FileReport } from "../compare/report.ts";
import { type ChartContents, canDraw } from "./chart.ts";
import { curvesOf } from "./curves.ts";
import { METRIC_IDS, METRICS, type Metric, type Planes } from "./metrics.ts";
import type { CommonReport, Report } from "./report.ts";
import type { Result } from "./result.ts";
import { linesOfRungs } from "./rungs.ts";
import { linesOf } from "./verdict.ts";

type Cell = string | number | boolean | null | undefined;

/** Cells by the names of their columns, in the order of the columns. */
export type Row = Record<string, Cell>;

function formatCell(value: Cell): string {
  if (typeof value !== "string") return String(value ?? "");
  // A spreadsheet would run such text as a formula.
  const text = /^\s*[=+\-@]|^[\t\r]/.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export const formatRows = (rows: Cell[][]): string => rows.map((row) => `${row.map(formatCell).join(",")}\n`).join("");

const PAPER_SCORES: Metric[] = ["psnrY", "psnrRgb", "ssimY", "msSsimY"];
const VMAF_SCORES: Metric[] = ["vmaf", "vmafNeg"];
const LATER_SCORES = METRIC_IDS.filter((metric) => ![...PAPER_SCORES, ...VMAF_SCORES, "psnrPlaneY"].includes(metric));

const columnsOf = (metrics: Metric[]): string[] => metrics.map((metric) => METRICS[metric].column);
const words = (text: string): string[] => text.split(" ");

const SETTINGS = words("clip model scale codec encoder qp preset chroma seed");
const PLANES = words("psnr_plane_y psnr_plane_u psnr_plane_v");
const ENCODING_AND_PLANES = [
  ...words("crf bitrate tune"),
  ...PLANES,
  "network",
  "weight_bytes",
  ...columnsOf(VMAF_SCORES),
];

/** Every CSV of results ends with these. */
export const LAST_COLUMNS = [
  ...words("label metric winner gain total_frames verdict"),
  ...words("saving_percent saving_against"),
  ...columnsOf(LATER_SCORES),
];

/** This column is there only if some source was blurred. */
const blurColumn = (rows: Row[]): string[] => (rows.some(({ blur }) => typeof blur === "number") ? ["blur"] : []);

export function csvOf(columns: string[], rows: Row[]): string {
  return formatRows([columns, ...rows.map((row) => columns.map((column) => row[column]))]);
}

function scoreCells(score: FrameScore & { psnrPlanes: Planes }): Row {
  const { u, v } = score.psnrPlanes;
  const cells = Object.fromEntries(METRIC_IDS.map((metric) => [METRICS[metric].column, score[metric]]));
  return { ...cells, psnr_plane_u: u, psnr_plane_v: v };
}

function verdictCells({ clip, verdict, results }: CommonReport & { results: { label: string }[] }, place: number): Row {
  return {
    label: results[place].label,
    metric: METRICS[verdict.metric].column,
    winner: verdict.winner === null ? null : results[verdict.winner].label,
    gain: verdict.standings.find(({ against }) => against === place)?.gain,
    total_frames: clip.totalFrames,
  };
}

/** The sentences and the saving stand once, in a report's first row. */
function withSentences(rows: Row[], { verdict }: CommonReport): Row[] {
  const { percent, against } = verdict.saving ?? {};
  const said = { verdict: linesOf(verdict).join(" "), saving_percent: percent, saving_against: against };
  return rows.map((row, index) => (index === 0 ? { ...row, ...said } : row));
}

function methodCells(report: Report, result: Result, place: number): Row {
  const { model, scale, codec, seed, blur, name, adaptation } = result;
  return {
    ...codec,
    ...verdictCells(report, place),
    clip: report.clip.name,
    model,
    scale,
    encoder: encoderOf(encodingFrom(codec)).name,
    seed,
    blur,
    name,
    network: adaptation?.choice,
    weight_bytes: adaptation?.bytes,
  };
}

/** One row for each frame of each result. */
export function framesAsCsv(report: Report): string {
  const rows = report.results.flatMap((result, place) =>
    result.frames.map((frame) => ({
      ...methodCells(report, result, place),
      ...scoreCells(frame),
      frame: frame.frame,
      time_s: frame.time,
      bytes: frame.bytes,
      key_frame: Number(frame.key),
      kept: Number(frame.kept),
      counted: Number(frame.counted),
    })),
  );
  const columns = [
    ...SETTINGS,
    ...words("frame time_s"),
    ...columnsOf(PAPER_SCORES),
    ...words("bytes key_frame kept"),
    ...blurColumn(rows),
    ...words("name counted"),
    ...ENCODING_AND_PLANES,
    ...LAST_COLUMNS,
  ];
  return csvOf(columns, withSentences(rows, report));
}

export function pointRows(report: Report): Row[] {
  const rows = report.results.map((result, place) => ({
    ...methodCells(report, result, place),
    ...scoreCells(result),
    first_frame: report.clip.firstFrame,
    frames: report.clip.frames,
    bytes: result.bytes,
    bits_per_pixel: result.bitsPerPixel,
    kbit_per_s: result.kbitPerSecond,
    psnr_y_spread: result.spread,
    between_psnr_y: result.between?.psnrY,
    between_psnr_rgb: result.between?.psnrRgb,
    exact_frames: report.exactFrames,
    notes: report.notes.join("; "),
    played_psnr_plane_y: result.played.psnrPlanes.y,
    played_vmaf: result.played.vmaf,
  }));
  return withSentences(rows, report);
}

/** Up to `LAST_COLUMNS`. */
export function pointColumns(rows: Row[]): string[] {
  return [
    ...SETTINGS,
    ...words("first_frame frames bytes bits_per_pixel kbit_per_s"),
    ...columnsOf(PAPER_SCORES),
    ...words("psnr_y_spread between_psnr_y between_psnr_rgb"),
    ...blurColumn(rows),
    ...words("name exact_frames notes"),
    ...ENCODING_AND_PLANES,
    ...words("played_psnr_plane_y played_vmaf"),
  ];
}

/** One row for each point of each curve, clip after clip. */
export function pointsAsCsv(...reports: Report[]): string {
  const rows = reports.flatMap(pointRows);
  return csvOf([...pointColumns(rows), ...LAST_COLUMNS], rows);
}

/** One row for each mark on a chart: the points that it shows, then the files, then the rungs. */
export function chartAsCsv(report: Report, { files = [], ladder, shows = () => true }: ChartContents): string {
  const { results, metric, clip } = report;
  const hidden = curvesOf(results).flatMap((curve) => curve.points.filter((point) => !shows(point, curve)));
  const mark = (label: string, rate: number | null, score: Partial<FrameScore>): Row => ({
    clip: clip.name,
    label,
    kbit_per_s: rate,
    ...Object.fromEntries(METRIC_IDS.map((id) => [METRICS[id].column, score[id]])),
  });
  const rows = [
    ...pointRows(report).filter((_, place) => !hidden.includes(results[place])),
    ...files.filter((file) => canDraw(file, metric)).map((file) => mark(file.label, file.kbitPerSecond, file)),
    ...(ladder ? linesOfRungs(ladder, metric) : []).flatMap(({ label, marks }) =>
      marks.map(({ kbitPerSecond, score }) => mark(label, kbitPerSecond, { [metric]: score })),
    ),
  ];
  return csvOf([...pointColumns(rows), ...LAST_COLUMNS], withSentences(rows, report));
}

/** One row for each frame of each file. */
export function filesAsCsv(report: FileReport): string {
  const rows = report.results.flatMap(({ name, as, bytes, kbitPerSecond, offset, frames }, place) =>
    frames.map((frame) => ({
      ...verdictCells(report, place),
      ...scoreCells(frame),
      source: report.clip.name,
      file: name,
      as,
      bytes,
      kbit_per_s: kbitPerSecond,
      offset,
      frame: frame.frame,
      partner: frame.partner,
      time_s: frame.time,
      counted: Number(frame.counted),
    })),
  );
  const columns = [
    ...words("source file as bytes kbit_per_s offset frame partner time_s counted"),
    ...columnsOf([...PAPER_SCORES, ...VMAF_SCORES]),
    ...PLANES,
    ...LAST_COLUMNS,
  ];
  return csvOf(columns, withSentences(rows, report));
}
