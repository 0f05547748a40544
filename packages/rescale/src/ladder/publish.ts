// Turns finished rungs into the files that a static host serves, all but the player's scripts.

import {
  buildLadderReport,
  type LadderReport,
  type LadderRequest,
  nameOfStep,
  type Rung,
  USUAL_LADDER,
} from "@rescale/analysis/ladder";
import { ladderPage } from "@rescale/analysis/publish";
import { framesPerGop } from "@rescale/core/media";
import type { Catalogue } from "@rescale/core/model";
import { detachTag, type FileContext, formatSidecar } from "@rescale/core/pipeline";
import { type Clip, durationSeconds, type MediaFile } from "@rescale/core/video";
import type { WriteFile } from "@rescale/media/hls";
import { type LadderKey, MASTER, PAGE, REPORT, sidecarOf } from "./layout.ts";

export interface Site {
  write: WriteFile;
  catalogue: Catalogue;
  /** Goes into the report, so that a later run knows what made the folder. */
  key?: LadderKey;
}

export async function publishLadder<File extends MediaFile>(
  clip: Clip,
  rungs: Rung<File>[],
  request: LadderRequest,
  { write, catalogue, key }: Site,
  context: FileContext<File>,
): Promise<LadderReport> {
  const { media, audio = USUAL_LADDER.audio, keepLocation, onNote, signal } = context;
  const { name, video, file } = clip;
  const { timing } = video;
  context.onProgress({ task: "Packaging", done: 0, total: 1, unit: "steps" });
  const start = clip.range?.start ?? timing.start / timing.timescale;
  const range = { start, end: start + durationSeconds(timing) };
  const others = file
    ? await media.splitRenditions(file as File, { range, audio, keepLocation, onNote, signal })
    : { audio: [], subtitles: [] };

  const named = rungs.map((rung) => ({ ...rung, name: `${rung.height}p-${nameOfStep(rung)}` }));
  const gop = framesPerGop(request.settings.keyint, timing);
  const { writeHls } = await import("@rescale/media/hls");
  const title = { ...others, video, rungs: named, framesPerGop: gop, sidecar: sidecarOf(MASTER) };
  const { master, rungs: written } = await writeHls(title, write, signal);

  const tags = await Promise.all(
    named.map((rung, place) => detachTag(rung.tag, { ...rung, ...written[place] }, catalogue)),
  );
  for (const [path, bytes] of tags.flatMap(({ files }) => [...files])) await write(path, bytes);
  const packaged = named.map((rung, place) => ({
    ...rung,
    ...written[place],
    weightBytes: tags[place].weightBytes,
  }));
  const report = buildLadderReport(clip, packaged, request);
  const cap = packaged.find((rung) => rung.name === report.cap)?.playlist;
  const entries = tags.map(({ rung }) => rung);
  await write(title.sidecar, formatSidecar(entries, cap));
  await write(PAGE, ladderPage(name.replace(/(?<=.)\.[^.]*$/, ""), MASTER, report));
  await write(REPORT, `${JSON.stringify({ ...report, key }, null, 2)}\n`);
  // Last, so that a player never finds a playlist without its files.
  await write(MASTER, master);
  return report;
}
