import type { FileReport } from "@rescale/analysis/compare";
import { chartAsCsv, chartAsSvg, curvesOf, filesAsCsv, framesAsCsv, type Report } from "@rescale/analysis/report";
import { type Encoding, encoderOf, isLossy } from "@rescale/core/media";
import type { OpenClip, VideoExport } from "../engine/protocol.ts";
import { chartContents } from "./chart.ts";
import { shownMetric, useCurves } from "./curves.ts";
import { engine } from "./engine.ts";
import { inForeground } from "./foreground.ts";
import { zipWithPlayer } from "./player.ts";
import { type Choices, settingsOf, useSession } from "./session.ts";
import { metricInUse, scoreOfOpenClip } from "./verdict.ts";

const asJson = (report: Report | FileReport): string => `${JSON.stringify(report, null, 2)}\n`;

const WRITERS = {
  "scores.csv": framesAsCsv,
  "scores.json": asJson,
  "curves.csv": (report: Report) => chartAsCsv(report, chartContents(curvesOf(report.results))),
  "curves.json": asJson,
  "curves.svg": (report: Report) => chartAsSvg(report, chartContents(curvesOf(report.results))),
};

const FILE_WRITERS = { "files.csv": filesAsCsv, "files.json": asJson };

/** Of the round trip, the curves or the compared files. */
type PageExport = "report.html" | "curves.html" | "files.html";

export type ExportKind = VideoExport | PageExport | keyof typeof WRITERS | keyof typeof FILE_WRITERS;

const isVideo = (kind: ExportKind): kind is VideoExport => /^(small|web|restored)/.test(kind);
const isPage = (kind: ExportKind): kind is PageExport => kind.endsWith(".html");

/** A download that has begun outlives its URL, but a browser may ask where to save first. */
const URL_LIFETIME_MILLISECONDS = 600_000;

export function download(file: Blob, name: string): void {
  const href = URL.createObjectURL(file);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), URL_LIFETIME_MILLISECONDS);
}

async function make(kind: ExportKind): Promise<Blob | undefined> {
  if (isVideo(kind)) return engine.foreground.exportVideo(kind);
  const tab = kind.startsWith("curves") ? "curves" : "compare";
  const metric =
    tab === "curves"
      ? shownMetric(useCurves.getState().metric, useSession.getState().status)
      : metricInUse(scoreOfOpenClip());
  if (isPage(kind)) {
    const page = await engine.reports.html(tab, metric);
    return page === undefined ? undefined : new Blob([page], { type: "text/html" });
  }
  if (kind === "files.csv" || kind === "files.json") {
    const report = await engine.reports.files();
    return report && new Blob([FILE_WRITERS[kind](report)]);
  }
  const report = await engine.reports.methods(tab, metric);
  return report && new Blob([WRITERS[kind](report)]);
}

function encodingWord(encoding: Encoding): string {
  if (!isLossy(encoding)) return "lossless";
  const { mode, value } = encoding.rate;
  return `${encoding.codec}-${mode === "bitrate" ? `${Math.round(value / 1000)}k` : mode + value}`;
}

export const stemOf = ({ name }: Pick<OpenClip, "name">): string => name.replace(/(?<=.)\.[^.]*$/, "");

export function fileName(
  kind: ExportKind,
  clip: Pick<OpenClip, "name" | "hasSource" | "madeWith">,
  choices: Choices,
): string {
  const { job, model, upscaler, encoding } = settingsOf(choices);
  const stem = stemOf(clip);
  if (kind === "web") return `${stem}.web.zip`;
  if (clip.madeWith || (!clip.hasSource && job !== "upscale") || /^(curves|files)/.test(kind)) return `${stem}.${kind}`;
  if (!clip.hasSource) return `${stem}.${upscaler}.${kind.replace("restored", "upscaled")}`;
  return `${stem}.${model}.${encodingWord(encoding)}.${kind === "small" ? encoderOf(encoding).container : kind}`;
}

export async function exportAs(kind: ExportKind): Promise<void> {
  const { clip, choices } = useSession.getState();
  if (!clip) return;
  await inForeground("export", async () => {
    const file = await make(kind);
    if (file) download(kind === "web" ? await zipWithPlayer(file, stemOf(clip)) : file, fileName(kind, clip, choices));
    return file !== undefined;
  });
}
