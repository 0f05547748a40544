// Encodes a whole clip with one model, at a level or within a budget, and adapts the model to it if it is to.

import { atRate, type EncoderSettings, type LossyEncoding, lossyEncoderOf, type RateMode } from "@rescale/core/media";
import type { Model } from "@rescale/core/model";
import {
  type Attempt,
  type MediaContext,
  SmallVideoWriter,
  type SourceVideo,
  videoBytesOf,
  type Window,
  withQpOfBitrate,
} from "@rescale/core/pipeline";
import { durationSeconds, type MediaFile } from "@rescale/core/video";
import { restoringFor } from "../adapt/carried.ts";
import { type Adaptation, FineTuning, type Watcher } from "../adapt/fine-tuning.ts";

export interface Budget extends Window {
  settings: EncoderSettings;
  /** The rate control that is to meet it. */
  mode: RateMode;
  /** Set if the whole file counts: its bytes beside the video's. Otherwise the video alone does, with its weights. */
  overhead?: number;
}

/** Its `bytes` are those that the budget counts. */
export interface Encoded<File> extends Attempt<File> {
  model: Model;
  encoding: LossyEncoding;
  adaptation?: Adaptation;
}

export interface PlanContext<File extends MediaFile = MediaFile> extends MediaContext<File> {
  /** Follows the learning of a model that adapts. */
  watcher?: Watcher;
}

/** At a QP or CRF. Adapted weights come on top. */
export async function encodeAtLevel<File extends MediaFile>(
  source: SourceVideo,
  model: Model,
  encoding: LossyEncoding,
  context: PlanContext<File>,
): Promise<Encoded<File>> {
  const writer = new SmallVideoWriter(source, { ...model, encoding }, context);
  const picture = await writer.encode();
  const bytes = await videoBytesOf(picture, context);
  if (!model.info.settings.adapt) return { file: await writer.export(picture), bytes, model, encoding };
  await using tuning = await FineTuning.open(source, picture, model, context);
  await tuning.learn("normal", context.watcher);
  const adaptation = tuning.best;
  const file = await writer.export(picture, encoding, restoringFor(model, adaptation));
  return { file, bytes: bytes + adaptation.bytes, model, encoding, adaptation };
}

/** The most that fits, adapted weights included, or else the least that does not. `level` is a first guess. */
export async function encodeWithin<File extends MediaFile>(
  source: SourceVideo,
  { model, level }: { model: Model; level?: number },
  budget: Budget,
  context: PlanContext<File>,
): Promise<Encoded<File>> {
  const { settings, mode, most, overhead = 0 } = budget;
  const atBytes = (bytes: number): LossyEncoding =>
    atRate(settings, "bitrate", Math.ceil((8 * bytes) / durationSeconds(source.clip.video.timing)));
  const planned = mode === "bitrate" || level === undefined ? atBytes(most - overhead) : atRate(settings, mode, level);
  const method = await withQpOfBitrate(source.clip, { ...model, encoding: planned }, context);
  const writer = new SmallVideoWriter(source, method, context);

  async function exported(picture: File, used: LossyEncoding, adaptation?: Adaptation) {
    const videoBytes = await videoBytesOf(picture, context);
    const encoding = mode === "bitrate" ? atBytes(videoBytes) : used;
    const file = await writer.export(picture, encoding, adaptation ? restoringFor(model, adaptation) : model);
    const bytes =
      budget.overhead === undefined ? videoBytes + (adaptation?.bytes ?? 0) : await context.media.bytesOf(file);
    return { file, picture, bytes, model, encoding, adaptation };
  }

  async function nearest(guess?: number, adaptation?: Adaptation) {
    const attempts = await writer.encoder.attempts({
      ...budget,
      overhead: overhead + (adaptation?.bytes ?? 0),
      level: guess,
      finish: (picture, used) => exported(picture, used, adaptation),
    });
    attempts.sort((a, b) => a.bytes - b.bytes);
    return attempts.findLast(({ bytes }) => bytes <= most) ?? attempts[0];
  }

  const full = await nearest(level);
  if (!model.info.settings.adapt) return full;
  await using tuning = await FineTuning.open(source, full.file, model, context);
  const weightless = tuning.best;
  await tuning.learn("normal", context.watcher);
  const { best } = tuning;
  if (!best.weights || full.bytes + best.bytes <= most) return await exported(full.picture, full.encoding, best);

  // The weights suit a slightly smaller stream as well, and the two files then compare at equal bytes.
  const { rate } = full.encoding;
  const coarser =
    rate.value + lossyEncoderOf(settings).levelsPerHalving * Math.log2(1 + best.bytes / (most - overhead));
  const smaller = await nearest(mode === "bitrate" ? level : coarser, best);
  await using second = await FineTuning.open(source, smaller.file, model, context);
  const adaptation = await second.consider(best.weights);
  const pays = second.best === adaptation && second.plainPsnr + adaptation.gain > tuning.plainPsnr + weightless.gain;
  return pays && smaller.bytes <= most
    ? { ...smaller, adaptation }
    : await exported(full.picture, full.encoding, weightless);
}
