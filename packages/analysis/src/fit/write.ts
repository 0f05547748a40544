import { isLossy } from "@rescale/core/media";
import {
  describeMiss,
  isInside,
  type MediaContext,
  type Method,
  SmallVideoWriter,
  type SourceVideo,
} from "@rescale/core/pipeline";
import { RescaleError } from "@rescale/core/support";
import type { MediaFile } from "@rescale/core/video";
import { restoringFor } from "../adapt/carried.ts";
import { FineTuning, type Watcher } from "../adapt/fine-tuning.ts";
import { budgetOfBitrate, fill, type Written } from "./fill.ts";

/** Writes the self-restoring file for a model that `adapts`. Its weights come out of a bitrate, and on top of a level. */
export async function writeAdapted<File extends MediaFile>(
  source: SourceVideo,
  { encoding, ...model }: Method,
  context: MediaContext<File>,
  watcher?: Watcher,
): Promise<Written<File>> {
  if (!isLossy(encoding)) throw new RescaleError("invalid-option", "adapting needs hevc, h264 or av1, not lossless");
  if (encoding.rate.mode === "bitrate") {
    const budget = budgetOfBitrate(encoding, source.clip.video.timing);
    const filled = await fill(source, { model }, budget, context, watcher);
    if (!isInside(filled, budget)) context.onNote?.(describeMiss(filled.bytes / budget.wanted));
    return filled;
  }
  const writer = new SmallVideoWriter(source, { ...model, encoding }, context);
  const picture = await writer.encode();
  await using tuning = await FineTuning.open(source, picture, model, context);
  await tuning.learn(watcher);
  const { best: adaptation } = tuning;
  return { file: await writer.export(picture, encoding, restoringFor(model, adaptation)), model, encoding, adaptation };
}
