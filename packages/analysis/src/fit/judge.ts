// Scores a finished file on the whole clip, where samples are not sure enough.

import { filterModel, hasWeights, type Model } from "@rescale/core/model";
import { type MediaContext, SmallVideo, type SourceVideo } from "@rescale/core/pipeline";
import type { Bytes, Filter, MediaFile } from "@rescale/core/video";
import { restoringFor } from "../adapt/carried.ts";
import { labelWithScale } from "../text/labels.ts";
import type { Written } from "./fill.ts";
import { LUMA_PSNR, type Yardstick } from "./yardstick.ts";

/** A whole clip is judged on at most this many groups, and a network's gain on fewer. */
const JUDGED = { plain: 300, network: 12 };

export function evenly<T>(items: T[], most: number): T[] {
  // An odd step meets every kind of frame.
  const step = items.length > most ? Math.ceil(items.length / most) | 1 : 1;
  return items.filter((_, index) => index % step === step >> 1);
}

/** A file's score as it restores. `upscale` enlarges it where no network does. */
export async function judge(
  source: SourceVideo,
  written: Written<MediaFile>,
  yardstick: Yardstick,
  context: MediaContext,
  upscale: Filter = "lanczos",
): Promise<number> {
  const { file, adaptation } = written;
  const { model } = adaptation ? restoringFor(written.model, adaptation) : written;
  await using video = new SmallVideo(await context.media.open(file, "the small video"), model);
  await video.check(context);
  const format = video.enlargedFormat;
  const spans = evenly(video.spans, JUDGED.plain);
  // Adapting has measured it on more frames than are taken here.
  const knownGain = yardstick === LUMA_PSNR ? adaptation?.gain : undefined;
  const withNetwork = hasWeights(model.info) && knownGain === undefined ? evenly(spans, JUDGED.network) : [];
  const filter = filterModel(upscale, model.info.scale);
  const [all, before, after]: number[][] = [[], [], []];
  let last: Bytes | undefined;
  for (const [done, span] of spans.entries()) {
    context.signal.throwIfAborted();
    context.onProgress({ task: `Scoring: ${labelWithScale(model.info)}`, done, total: spans.length });
    if (done > 0 && spans.length < video.spans.length)
      [last] = await source.framesIn(format, { start: span.start - 1, count: 1 }, context);
    const wanted = { format, frames: await source.framesIn(format, span, context), before: last };
    last = wanted.frames.at(-1);
    const measure = async (restorer: Model): Promise<number[]> =>
      yardstick.measure(wanted, await video.frames(span, format, context, restorer), context.backend);
    const plain = await measure(filter);
    all.push(...plain);
    if (!withNetwork.includes(span)) continue;
    before.push(...plain);
    after.push(...(await measure(video.method.model)));
  }
  return yardstick.pool(all) + (knownGain ?? (after.length > 0 ? yardstick.pool(after) - yardstick.pool(before) : 0));
}
