// Writes a clip with one model in a given number of bytes, adapted weights included.

import { atRate, type EncoderSettings, type LossyEncoding, lossyEncoderOf, type RateMode } from "@rescale/core/media";
import type { Model } from "@rescale/core/model";
import {
  type Attempt,
  bytesAtBitrate,
  type MediaContext,
  SmallVideoWriter,
  type SourceVideo,
  type Window,
  withQpOfBitrate,
} from "@rescale/core/pipeline";
import { durationSeconds, type MediaFile, type Timing } from "@rescale/core/video";
import { restoringFor } from "../adapt/carried.ts";
import { type Adaptation, FineTuning, type Watcher } from "../adapt/fine-tuning.ts";
import { sum } from "../report/metrics.ts";

export interface Budget extends Window {
  settings: EncoderSettings;
  /** The rate control that is to meet it. */
  mode: RateMode;
  /** Set if the whole file counts: its bytes beside the video's. Otherwise the video alone does, with its weights. */
  overhead?: number;
}

export interface Written<File> {
  file: File;
  model: Model;
  encoding: LossyEncoding;
  adaptation?: Adaptation;
}

/** Its `bytes` are those that the budget counts. */
export type Filled<File> = Written<File> & Attempt<File>;

export function budgetOfBitrate(encoding: LossyEncoding, timing: Timing): Budget & { wanted: number } {
  return { ...bytesAtBitrate(encoding.rate.value, timing), settings: encoding, mode: "bitrate" };
}

export async function videoBytesOf(file: MediaFile, { media }: MediaContext): Promise<number> {
  return sum((await media.packets(file)).map(({ bytes }) => bytes));
}

/** The most that fits, or else the least that does not. `level` is a first guess. */
export async function fill<File extends MediaFile>(
  source: SourceVideo,
  { model, level }: { model: Model; level?: number },
  budget: Budget,
  context: MediaContext<File>,
  watcher?: Watcher,
): Promise<Filled<File>> {
  const { settings, mode, most, overhead = 0 } = budget;
  const atBytes = (bytes: number): LossyEncoding =>
    atRate(settings, "bitrate", Math.ceil((8 * bytes) / durationSeconds(source.clip.video.timing)));
  const planned = mode === "bitrate" || level === undefined ? atBytes(most - overhead) : atRate(settings, mode, level);
  const writer = new SmallVideoWriter(
    source,
    await withQpOfBitrate(source.clip, { ...model, encoding: planned }, context),
    context,
  );

  async function finished(picture: File, used: LossyEncoding, adaptation?: Adaptation) {
    const videoBytes = await videoBytesOf(picture, context);
    const encoding = mode === "bitrate" ? atBytes(videoBytes) : used;
    const file = await writer.export(picture, encoding, adaptation ? restoringFor(model, adaptation) : model);
    const bytes =
      budget.overhead === undefined ? videoBytes + (adaptation?.bytes ?? 0) : await context.media.bytesOf(file);
    return { file, picture, bytes, model, encoding, adaptation };
  }

  async function nearest(guess?: number, adaptation?: Adaptation) {
    const made: Awaited<ReturnType<typeof finished>>[] = [];
    const finish = async (picture: File, used: LossyEncoding) =>
      made[made.push(await finished(picture, used, adaptation)) - 1];
    await writer.encoder.attempts({ ...budget, overhead: overhead + (adaptation?.bytes ?? 0), finish, level: guess });
    made.sort((a, b) => a.bytes - b.bytes);
    return made.findLast(({ bytes }) => bytes <= most) ?? made[0];
  }

  const full = await nearest(level);
  if (!model.info.settings.adapt) return full;
  await using tuning = await FineTuning.open(source, full.file, model, context);
  const weightless = tuning.best;
  await tuning.learn(watcher);
  const { best } = tuning;
  if (!best.change || full.bytes + best.bytes <= most) return await finished(full.picture, full.encoding, best);

  // The weights suit a slightly smaller stream as well, and the two files then compare at equal bytes.
  const { rate } = full.encoding;
  const coarser =
    rate.value + lossyEncoderOf(settings).levelsPerHalving * Math.log2(1 + best.bytes / (most - overhead));
  const smaller = await nearest(mode === "bitrate" ? level : coarser, best);
  await using second = await FineTuning.open(source, smaller.file, model, context);
  const adaptation = await second.consider(best.change);
  const pays = second.best === adaptation && second.plainPsnr + adaptation.gain > tuning.plainPsnr + weightless.gain;
  return pays && smaller.bytes <= most
    ? { ...smaller, adaptation }
    : await finished(full.picture, full.encoding, weightless);
}
