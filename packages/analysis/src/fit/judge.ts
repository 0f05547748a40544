// Scores a finished file on every frame, where samples are not sure enough.

import { filterModel } from "@rescale/core/model";
import { type MediaContext, SmallVideo, type SourceVideo } from "@rescale/core/pipeline";
import { type Bytes, frameCount, type MediaFile } from "@rescale/core/video";
import { restoringFor } from "../adapt/carried.ts";
import { labelWithScale } from "../text/labels.ts";
import type { Goal } from "./choose.ts";
import type { Written } from "./fill.ts";
import type { Yardstick } from "./yardstick.ts";

/** A file's score as it restores, or as an ordinary player shows it. */
export async function judge(
  source: SourceVideo,
  written: Written<MediaFile>,
  goal: Goal,
  yardstick: Yardstick,
  context: MediaContext,
): Promise<number> {
  const { file, adaptation } = written;
  const model = adaptation ? restoringFor(written.model, adaptation) : written.model;
  await using video = new SmallVideo(await context.media.open(file, "the small video"), model);
  await video.check(context);
  const format = video.enlargedFormat;
  const restorer = goal === "restored" ? video.method : filterModel("bicubic", model.info.scale);
  const total = frameCount(source.clip.video.timing);
  const values: number[] = [];
  let last: Bytes | undefined;
  for (const span of video.spans) {
    context.signal.throwIfAborted();
    context.onProgress({ task: `Scoring: ${labelWithScale(model.info)}`, done: span.start, total });
    const [frames, seen] = await Promise.all([
      source.framesIn(format, span, context),
      video.frames(span, format, context, restorer),
    ]);
    values.push(...(await yardstick.measure({ format, frames, before: last }, seen, context.backend)));
    last = frames.at(-1);
  }
  return yardstick.pool(values);
}
