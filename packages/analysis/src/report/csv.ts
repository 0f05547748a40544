import type { FrameScore } from "@rescale/metrics";
import { METRICS, PAPER_METRICS, type Planes } from "./metrics.ts";
import type { Report } from "./report.ts";
import type { Point } from "./result.ts";

export type Cell = string | number | null | undefined;

const SETTING_COLUMNS = ["clip", "model", "scale", "codec", "encoder", "qp", "preset", "chroma", "seed"];
const SCORE_COLUMNS = PAPER_METRICS.map((metric) => METRICS[metric].column);

function settingCells({ clip, encoder }: Report, { model, scale, codec, seed }: Point): Cell[] {
  const lossy = codec.codec === "lossless" ? undefined : codec;
  return [clip.name, model, scale, codec.codec, encoder, lossy?.qp, lossy?.preset, lossy?.chroma, seed];
}

const scoreCells = (score: FrameScore): Cell[] => PAPER_METRICS.map((metric) => score[metric]);

/** Released columns keep their places, so these come last. */
const LATER_COLUMNS = [
  "crf",
  "bitrate",
  "tune",
  "psnr_plane_y",
  "psnr_plane_u",
  "psnr_plane_v",
  "network",
  "weight_bytes",
  "vmaf",
  "vmaf_neg",
];

function laterCells(
  { codec, adaptation }: Point,
  { psnrPlanes: { y, u, v }, vmaf, vmafNeg }: FrameScore & { psnrPlanes: Planes },
): Cell[] {
  const lossy = codec.codec === "lossless" ? undefined : codec;
  return [lossy?.crf, lossy?.bitrate, lossy?.tune, y, u, v, adaptation?.choice, adaptation?.bytes, vmaf, vmafNeg];
}

/** This column is there only if some source was blurred. */
const blurCells = (reports: Report[], cell: Cell): Cell[] =>
  reports.some(({ results }) => results.some(({ blur }) => typeof blur === "number")) ? [cell] : [];

function formatCell(value: Cell): string {
  if (typeof value !== "string") return String(value ?? "");
  // A spreadsheet would run such text as a formula.
  const text = /^\s*[=+\-@]|^[\t\r]/.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export const formatRows = (rows: Cell[][]): string => rows.map((row) => `${row.map(formatCell).join(",")}\n`).join("");

/** One row for each frame of each result. */
export function framesAsCsv(report: Report): string {
  const rows = report.results.flatMap((result) =>
    result.frames.map((frame) => [
      ...settingCells(report, result),
      ...[frame.frame, frame.time, ...scoreCells(frame), frame.bytes, Number(frame.key), Number(frame.kept)],
      ...blurCells([report], result.blur),
      ...[result.name, Number(frame.counted), ...laterCells(result, frame)],
    ]),
  );
  return formatRows([
    [
      ...SETTING_COLUMNS,
      "frame",
      "time_s",
      ...SCORE_COLUMNS,
      "bytes",
      "key_frame",
      "kept",
      ...blurCells([report], "blur"),
      ...["name", "counted", ...LATER_COLUMNS],
    ],
    ...rows,
  ]);
}

/** One row for each point of each curve, clip after clip. */
export function pointsAsCsv(...reports: Report[]): string {
  return formatRows(pointRows(reports));
}

/** With their heading first. */
export function pointRows(reports: Report[]): Cell[][] {
  const rows = reports.flatMap((report) =>
    report.results.map((point) => [
      ...settingCells(report, point),
      ...[
        report.clip.firstFrame,
        report.clip.frames,
        point.bytes,
        point.bitsPerPixel,
        point.kbitPerSecond,
        ...scoreCells(point),
      ],
      ...[point.spread, point.between?.psnrY, point.between?.psnrRgb, ...blurCells(reports, point.blur), point.name],
      ...[
        report.exactFrames,
        report.notes.join("; "),
        ...laterCells(point, point),
        point.played.psnrPlanes.y,
        point.played.vmaf,
      ],
    ]),
  );
  const rateColumns = ["first_frame", "frames", "bytes", "bits_per_pixel", "kbit_per_s"];
  const frameColumns = ["psnr_y_spread", "between_psnr_y", "between_psnr_rgb"];
  return [
    [
      ...SETTING_COLUMNS,
      ...rateColumns,
      ...SCORE_COLUMNS,
      ...frameColumns,
      ...blurCells(reports, "blur"),
      "name",
      "exact_frames",
      "notes",
      ...LATER_COLUMNS,
      "played_psnr_plane_y",
      "played_vmaf",
    ],
    ...rows,
  ];
}
