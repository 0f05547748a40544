import { chartAsSvg, framesAsCsv, pointsAsCsv, type Report } from "@rescale/analysis/report";
import { type Encoding, encoderOf, isLossy } from "@rescale/core/media";
import type { OpenClip, VideoExport } from "../engine/protocol.ts";
import { useCurves } from "./curves.ts";
import { engine } from "./engine.ts";
import { useFit } from "./fit.ts";
import { settingsOf, settled, showProblem, useSession } from "./session.ts";

const asJson = (report: Report): string => `${JSON.stringify(report, null, 2)}\n`;

const WRITERS = {
  "scores.csv": framesAsCsv,
  "scores.json": asJson,
  "curves.csv": pointsAsCsv,
  "curves.json": asJson,
  "curves.svg": chartAsSvg,
};

export type ExportKind = VideoExport | keyof typeof WRITERS;

const isVideo = (kind: ExportKind): kind is VideoExport => !(kind in WRITERS);

/** A download that has begun outlives its URL, but a browser may ask where to save first. */
const URL_LIFETIME_MILLISECONDS = 600_000;

export function download(file: Blob, name: string): void {
  const href = URL.createObjectURL(file);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), URL_LIFETIME_MILLISECONDS);
}

async function make(kind: ExportKind): Promise<Blob | undefined> {
  await settled();
  const { fit } = useFit.getState();
  if (kind === "small" && fit) return fit.file;
  if (isVideo(kind)) return engine.exportVideo(kind);
  const report = await (kind.startsWith("curves")
    ? engine.report("curves", useCurves.getState().metric)
    : engine.report());
  return report && new Blob([WRITERS[kind](report)]);
}

function encodingWord(encoding: Encoding): string {
  if (!isLossy(encoding)) return "lossless";
  const { mode, value } = encoding.rate;
  return `${encoding.codec}-${mode === "bitrate" ? `${Math.round(value / 1000)}k` : mode + value}`;
}

export const stemOf = ({ name }: Pick<OpenClip, "name">): string => name.replace(/(?<=.)\.[^.]*$/, "");

export function fileName(kind: ExportKind, clip: Pick<OpenClip, "name" | "hasSource" | "madeWith">): string {
  const { job, model, upscaler, encoding } = settingsOf(useSession.getState().choices);
  const stem = stemOf(clip);
  if (clip.madeWith || (!clip.hasSource && job === "rescale") || kind.startsWith("curves")) return `${stem}.${kind}`;
  if (!clip.hasSource) return `${stem}.${upscaler}.${kind.replace("restored", "upscaled")}`;
  return `${stem}.${model}.${encodingWord(encoding)}.${kind === "small" ? encoderOf(encoding).container : kind}`;
}

export async function exportAs(kind: ExportKind): Promise<void> {
  const { clip } = useSession.getState();
  if (!clip) return;
  const name = fileName(kind, clip);
  useSession.setState({ foregroundTask: "export" });
  try {
    const file = await make(kind);
    if (file) download(file, name);
  } catch (error) {
    showProblem(error);
  }
  useSession.setState({ foregroundTask: undefined });
}
