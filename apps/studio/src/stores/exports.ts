import { type CodecSettings, extensionOf, reportAsCsv } from "@rescale/core";
import type { VideoExport } from "../engine/protocol.ts";
import { engine } from "./engine.ts";
import { settingsOf, showProblem, useSession } from "./session.ts";

export type ExportKind = VideoExport | "scores.csv" | "scores.json";

/** A download that has begun outlives its URL, but a browser may ask where to save first. */
const URL_LIFETIME_MILLISECONDS = 600_000;

function download(file: Blob, name: string): void {
  const href = URL.createObjectURL(file);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), URL_LIFETIME_MILLISECONDS);
}

async function make(kind: ExportKind): Promise<Blob | undefined> {
  if (kind !== "scores.csv" && kind !== "scores.json") return engine.exportVideo(kind);
  const report = await engine.report();
  return report && new Blob([kind === "scores.csv" ? reportAsCsv(report) : `${JSON.stringify(report, null, 2)}\n`]);
}

const codecWord = (codec: CodecSettings): string =>
  codec.codec === "lossless" ? "lossless" : `${codec.codec}-qp${codec.qp}`;

export async function exportAs(kind: ExportKind): Promise<void> {
  const { clip, choices } = useSession.getState();
  if (!clip) return;
  const { model, codec } = settingsOf(choices);
  const stem = clip.name.replace(/(?<=.)\.[^.]*$/, "");
  const name = clip.madeWith ? stem : `${stem}.${model}.${codecWord(codec)}`;
  useSession.setState({ exporting: true });
  try {
    const file = await make(kind);
    if (file) download(file, `${name}.${kind === "small" ? extensionOf(codec) : kind}`);
  } catch (error) {
    showProblem(error);
  }
  useSession.setState({ exporting: false });
}
