import type { FileReport } from "@rescale/analysis/compare";
import {
  clipTable,
  datasetOf,
  deltaTable,
  fileTable,
  hullTable,
  meanTable,
  notesOnFiles,
  oneLine,
  pointTable,
  tableAsText,
} from "@rescale/analysis/publish";
import type { Report } from "@rescale/analysis/report";
import { describeEncoder } from "@rescale/analysis/text";
import { encodingFrom } from "@rescale/core/media";

const sentences = (notes: string[] = []): string => notes.map((note) => `${oneLine(note)}.`).join("\n");
const paragraphs = (...sections: (string | false | null | undefined)[]): string =>
  sections.filter(Boolean).join("\n\n");

function headline({ clip, backend, results: [{ temporal }] }: Report | FileReport, through = ""): string {
  const frames = `frames ${clip.firstFrame}-${clip.firstFrame + clip.frames - 1} of ${clip.width}×${clip.height}`;
  const flow = temporal ? `\ntOF and warping error use ${temporal.flow}.` : "";
  return `${oneLine(clip.name)}: ${frames}, ${through}on ${backend.name} (${backend.device})${flow}`;
}

/** A report as `eval` prints it. */
export function reportAsText(report: Report): string {
  const deltas = deltaTable(report);
  return paragraphs(
    headline(report, `through ${describeEncoder(encodingFrom(report.results[0].codec))}, `),
    tableAsText(pointTable(report)),
    sentences(report.notes),
    deltas && tableAsText(deltas),
    sentences(deltas?.notes),
    report.hull.length > 0 && tableAsText(hullTable(report)),
    oneLine(report.summary ?? ""),
  );
}

export function datasetAsText(reports: Report[]): string {
  const dataset = datasetOf(reports);
  const { exact, columns } = dataset;
  if (columns.length === 0) return "The clips have no method and setting in common, so there are no means.";
  const leftOut = exact.size > 0 ? `; ${exact.size} restored exactly, and left out` : "";
  return paragraphs(
    tableAsText(clipTable(dataset)),
    `Means of ${reports.length - exact.size} clips${leftOut}`,
    tableAsText(meanTable(dataset)),
  );
}

/** A report as `compare` prints it. */
export function filesAsText(report: FileReport): string {
  return paragraphs(
    headline(report),
    tableAsText(fileTable(report)),
    sentences(notesOnFiles(report)),
    oneLine(report.summary ?? ""),
  );
}
