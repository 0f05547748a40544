// Encodes a whole clip with one model, at a level or within a budget, and adapts the model to it if it is to.

import { atRate, type EncoderSettings, type LossyEncoding, lossyEncoderOf, type RateMode } from "@rescale/core/media";
import type { Model } from "@rescale/core/model";
import {
  type Attempt,
  SmallVideoWriter,
  type SourceVideo,
  videoBytesOf,
  type Window,
  withQpOfBitrate,
} from "@rescale/core/pipeline";
import { durationSeconds, type MediaFile } from "@rescale/core/video";
import { restoringFor } from "../adapt/carried.ts";
import { type Adaptation, type FitContext, fitNetwork } from "../adapt/fine-tuning.ts";
import { USUAL_SLOPE } from "../adapt/price.ts";

export interface Budget extends Window {
  /** The rate control that is to meet it. */
  mode: RateMode;
  /** Set if the whole file counts: its bytes beside the video's. Otherwise the video alone does, with its weights. */
  overhead?: number;
}

export interface Candidate<File> {
  model: Model;
  settings: EncoderSettings;
  /** A first guess at the QP or CRF. */
  level?: number;
  /** For a plain model: the network that may restore its stream later. The stream is then marked as that one needs. */
  network?: Model;
  /** For a network: the plain encode that it is to restore. */
  stream?: Encoded<File>;
  /** What luma gains when that stream's bytes double, which is the price of adapted weights. */
  slope?: number;
}

/** Its `bytes` are those that the target counts. */
export interface Encoded<File> extends Attempt<File> {
  /** The video alone, and the bytes of its packets. */
  picture: File;
  videoBytes: number;
  model: Model;
  encoding: LossyEncoding;
  /** Its QP or CRF, if it has one. */
  level?: number;
  adaptation?: Adaptation;
  /** Set if it had to be scored to meet the target. */
  score?: number;
}

/** At a QP or CRF. Adapted weights come on top: those that are given, or else those that the model learns. */
export async function encodeAtLevel<File extends MediaFile>(
  source: SourceVideo,
  { model, network = model, settings, adaptation: given }: Candidate<File> & { adaptation?: Adaptation },
  mode: RateMode,
  level: number,
  context: FitContext<File>,
): Promise<Encoded<File>> {
  const encoding = atRate(settings, mode, level);
  const writer = new SmallVideoWriter(source, { ...network, encoding }, context);
  const picture = await writer.encode();
  const videoBytes = await videoBytesOf(picture, context);
  const learns = model.info.settings.adapt && !given;
  const adaptation = learns ? (await fitNetwork(source, picture, model, context)).best : given;
  const file = await writer.export(picture, encoding, adaptation ? restoringFor(model, adaptation) : model);
  return {
    file,
    bytes: videoBytes + (adaptation?.bytes ?? 0),
    picture,
    videoBytes,
    model,
    encoding,
    level,
    adaptation,
  };
}

/** The most that fits, adapted weights included, or else the least that does not. */
export async function encodeWithin<File extends MediaFile>(
  source: SourceVideo,
  { model, network = model, settings, level, stream, slope = USUAL_SLOPE }: Candidate<File>,
  budget: Budget,
  context: FitContext<File>,
): Promise<Encoded<File>> {
  const { mode, least, most, overhead = 0 } = budget;
  const atBytes = (bytes: number): LossyEncoding =>
    atRate(settings, "bitrate", Math.ceil((8 * bytes) / durationSeconds(source.clip.video.timing)));
  const planned = mode === "bitrate" || level === undefined ? atBytes(most - overhead) : atRate(settings, mode, level);
  const method = await withQpOfBitrate(source.clip, { ...network, encoding: planned }, context);
  const writer = new SmallVideoWriter(source, method, context);

  async function exported(picture: File, used: LossyEncoding, adaptation?: Adaptation): Promise<Encoded<File>> {
    const videoBytes = await videoBytesOf(picture, context);
    const encoding = mode === "bitrate" ? atBytes(videoBytes) : used;
    const file = await writer.export(picture, encoding, adaptation ? restoringFor(model, adaptation) : model);
    const bytes =
      budget.overhead === undefined ? videoBytes + (adaptation?.bytes ?? 0) : await context.media.bytesOf(file);
    const own = used.rate.mode === "bitrate" ? undefined : used.rate.value;
    return { file, bytes, picture, videoBytes, model, encoding, level: own, adaptation };
  }

  async function nearest(guess?: number, adaptation?: Adaptation): Promise<Encoded<File>> {
    const attempts = await writer.encoder.attempts({
      ...budget,
      settings,
      overhead: overhead + (adaptation?.bytes ?? 0),
      level: guess,
      finish: (picture, used) => exported(picture, used, adaptation),
    });
    attempts.sort((a, b) => a.bytes - b.bytes);
    return attempts.findLast(({ bytes }) => bytes <= most) ?? attempts[0];
  }

  const full = stream ?? (await nearest(level));
  if (!stream && !model.info.settings.adapt) return full;
  const { best, weightless, plainPsnr } = await fitNetwork(source, full.file, model, context, { slope });
  const same = await exported(full.picture, full.encoding, best);
  if (!best.weights || same.bytes <= most) return same;

  // The weights suit a slightly smaller stream as well, and the two files then compare at equal bytes.
  const room = Math.max(1, most - (most - least) / 4 - overhead - best.bytes);
  const coarser =
    full.level && full.level + lossyEncoderOf(settings).levelsPerHalving * Math.log2(full.videoBytes / room);
  const smaller = await nearest(coarser, best);
  const second = await fitNetwork(source, smaller.file, model, context, { slope, weights: best.weights });
  const adaptation = second.best;
  const unspent = slope * Math.log2(full.videoBytes / (smaller.videoBytes + best.bytes));
  const pays = adaptation.weights && second.plainPsnr + adaptation.gain + unspent > plainPsnr + weightless.gain;
  return pays && smaller.bytes <= most
    ? { ...smaller, adaptation }
    : await exported(full.picture, full.encoding, weightless);
}
