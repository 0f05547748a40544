// "Export for the web": the open clip as a ladder, in files that the page zips.

import { Ladder, type LadderReport, type LadderRequest, type Shelf, USUAL_LADDER } from "@rescale/analysis/ladder";
import { EFFORT_TABLE, networkToTry } from "@rescale/analysis/plan";
import type { Catalogue } from "@rescale/core/model";
import type { MediaContext } from "@rescale/core/pipeline";
import { convertClip, TO_SDR } from "@rescale/core/video";
import { checkTitle, publishLadder } from "@rescale/library/ladder";
import type { CachedSource } from "./cached-source.ts";
import type { Reference } from "./reference.ts";

export interface WebLadder {
  report: LadderReport;
  /** By their paths. */
  files: Map<string, Blob>;
}

/** By source and effort. So a cancelled export goes on where it was, and other audio only packages the rungs again. */
const shelves = new WeakMap<CachedSource, Map<string, object>>();

function shelfOf(source: CachedSource, effort: string): Shelf {
  const records = shelves.get(source) ?? new Map<string, object>();
  shelves.set(source, records);
  return {
    recall: async <Record>(name: string) => records.get(`${effort} ${name}`) as Record | undefined,
    async keep(name, record) {
      records.set(`${effort} ${name}`, record);
      return record;
    },
  };
}

/** H.264 in 8-bit SDR, which every browser plays. */
export async function makeWebLadder(
  { source, settings: { effort = "fast" } }: Reference,
  catalogue: Catalogue,
  context: MediaContext<Blob>,
): Promise<WebLadder> {
  const { codec, keyint, targetVmaf } = USUAL_LADDER;
  const settings = { codec, keyint, preset: EFFORT_TABLE[effort].presets[codec], chroma: "420" } as const;
  const request: LadderRequest = { targetVmaf, settings, effort, network: networkToTry(catalogue, effort, true) };
  const clip = convertClip(source.clip, TO_SDR);
  checkTitle(clip, keyint);
  if (clip !== source.clip) context.onNote?.("The export for the web is 8-bit SDR, since little plays anything else");
  await using ladder = await Ladder.open(clip, request, shelfOf(source, effort), context);
  const files = new Map<string, Blob>();
  const write = async (path: string, content: BlobPart): Promise<void> => void files.set(path, new Blob([content]));
  const report = await publishLadder(clip, await ladder.makeAll(), request, { write, catalogue }, context);
  return { report, files };
}
