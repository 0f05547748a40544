// Reports as the terminal shows them.

import { encodingFrom } from "@rescale/core/media";
import type { FileReport } from "../compare/report.ts";
import { sum } from "../report/metrics.ts";
import type { Report } from "../report/report.ts";
import { describeSaving } from "../report/saving.ts";
import { linesOf } from "../report/verdict.ts";
import { describeEncoders } from "../text/labels.ts";
import { clipTable, datasetOf, meanTable } from "./dataset.ts";
import { oneLine, tableAsText } from "./table.ts";
import { isOfMethods, notesOf, tablesOf } from "./tables.ts";

const lines = (texts: string[]): string => texts.map(oneLine).join("\n");

function heading(report: Report | FileReport): string {
  const { clip, backend, results } = report;
  const frames = `frames ${clip.firstFrame}-${clip.firstFrame + clip.frames - 1} of ${clip.width}×${clip.height}`;
  const through = isOfMethods(report)
    ? `through ${describeEncoders(report.results.map(({ codec }) => encodingFrom(codec)))}, `
    : "";
  const flow = results[0].temporal ? `\ntOF and warping error use ${results[0].temporal.flow}.` : "";
  return `${oneLine(clip.name)}: ${frames}, ${through}on ${backend.name} (${backend.device})${flow}`;
}

export function reportAsText(report: Report | FileReport): string {
  const paragraphs = [
    heading(report),
    lines(linesOf(report.verdict)),
    ...tablesOf(report).map(tableAsText),
    lines(notesOf(report).map((note) => `${note}.`)),
  ];
  return paragraphs.filter(Boolean).join("\n\n");
}

/** Undefined unless every clip has a saving. */
function describeMeanSaving(reports: Report[]): string | undefined {
  const savings = reports.flatMap(({ saving }) => saving ?? []);
  if (savings.length < reports.length) return undefined;
  const percent = sum(savings.map((saving) => saving.percent)) / savings.length;
  const [{ against, metric }] = savings;
  const common = savings.every((saving) => saving.against === against) ? against : "each clip's best plain encode";
  return `Mean of ${savings.length} clips: ${describeSaving({ percent, against: common, metric })}`;
}

export function datasetAsText(reports: Report[]): string {
  const dataset = datasetOf(reports);
  const { exact, columns } = dataset;
  if (columns.length === 0) return "The clips have no method and setting in common, so there are no means.";
  const leftOut = exact.size > 0 ? `; ${exact.size} restored exactly, and left out` : "";
  const heading = `Means of ${reports.length - exact.size} clips${leftOut}`;
  return [describeMeanSaving(reports), tableAsText(clipTable(dataset)), heading, tableAsText(meanTable(dataset))]
    .filter(Boolean)
    .join("\n\n");
}
