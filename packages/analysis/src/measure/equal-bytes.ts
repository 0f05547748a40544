// Encodes a baseline to the bytes of another method, so that their scores can be compared as they are.

import {
  atRate,
  DEFAULT_ENCODER_SETTINGS,
  DEFAULT_QP,
  type Encoding,
  isLossy,
  type LossyEncoding,
  levelForPixels,
  lossyEncoderOf,
  nearestLevel,
} from "@rescale/core/media";
import { FULL_SIZE, framesPerGroup, type Model, type ModelInfo } from "@rescale/core/model";
import {
  type MediaContext,
  type Method,
  SmallVideoWriter,
  type SourceVideo,
  videoBytesOf,
} from "@rescale/core/pipeline";
import { frameCount, type MediaFile, spansOf } from "@rescale/core/video";
import type { FrameScore } from "@rescale/metrics";
import { baselinesFor } from "../baselines/baselines.ts";
import { meanScore, metricsIn, sum } from "../report/metrics.ts";
import type { Measurement, Slope } from "../report/result.ts";
import { EQUAL_BYTES } from "../report/standing.ts";
import type { ScoringOptions } from "./comparison.ts";
import { RoundTrip } from "./round-trip.ts";

/** A smaller miss is worth about 0.01 dB. */
const NEGLIGIBLE = 0.003;
/** A slope is read between two encodes this far apart, in doublings of the bytes, on this many groups. */
const SLOPE = { least: 0.2, groups: 6 };

/** The result that is to be matched. */
export interface Aim<File> {
  model: ModelInfo;
  /** The baseline keeps all but its level or bitrate. */
  encoding: LossyEncoding;
  bytes: number;
  /** Set if those bytes were not reached with `encoding`, whose level then says nothing of them. */
  hasNoLevel?: boolean;
  /** Its small video, if that is a plain one which carries no weights. */
  plainFile?: File;
}

export interface Match<File> {
  method: Method;
  file: File;
  slope?: Slope;
}

const reductionOf = ({ scale, temporalFactor }: ModelInfo): number => scale ** 2 * Math.sqrt(temporalFactor);

function evenly<T>(items: T[], most: number): T[] {
  // An odd step meets every kind of frame.
  const step = items.length > most ? Math.ceil(items.length / most) | 1 : 1;
  return items.filter((_, index) => index % step === step >> 1);
}

async function slopeBetween<File extends MediaFile>(
  source: SourceVideo,
  encodes: (Omit<Match<File>, "slope"> & { bytes: number })[],
  { border, vmaf }: ScoringOptions,
  context: MediaContext<File>,
): Promise<Slope> {
  const means: FrameScore[] = [];
  for (const { method, file } of encodes) {
    await using roundTrip = new RoundTrip(source, method, { border, vmaf, file, scoresAlone: true });
    await roundTrip.encode(context);
    const spans = spansOf(frameCount(source.clip.video.timing), framesPerGroup(method.info));
    for (const span of evenly(spans, SLOPE.groups)) {
      context.signal.throwIfAborted();
      using reference = await source.read(span, context);
      await roundTrip.score(span, reference, context);
    }
    means.push(meanScore(roundTrip.soFar().scores.filter((score) => score !== undefined)));
  }
  const doublings = Math.log2(encodes[1].bytes / encodes[0].bytes);
  const gain = (metric: keyof FrameScore): number => (means[1][metric] ?? 0) - (means[0][metric] ?? 0);
  return Object.fromEntries(metricsIn(means[0]).map((metric) => [metric, Math.max(0, gain(metric) / doublings)]));
}

/** The nearest encode that there is, which at the ends of the encoder's range may be far off. */
export async function matchBytes<File extends MediaFile>(
  source: SourceVideo,
  model: Model,
  aim: Aim<File>,
  options: ScoringOptions,
  context: MediaContext<File>,
): Promise<Match<File>> {
  const { encoding, bytes, plainFile } = aim;
  const pixels = reductionOf(aim.model) / reductionOf(model.info);
  if (plainFile && pixels === 1) return { method: { ...model, encoding }, file: plainFile };

  const encoder = lossyEncoderOf(encoding);
  const { mode, value } = encoding.rate;
  const writer = new SmallVideoWriter(source, { ...model, encoding }, context);
  const finish = async (file: File, used: LossyEncoding) => ({
    method: { ...model, encoding: used },
    file,
    bytes: await videoBytesOf(file, context),
  });
  const window = { least: (1 - EQUAL_BYTES) * bytes, most: (1 + EQUAL_BYTES) * bytes };
  const level = mode === "bitrate" || aim.hasNoLevel ? undefined : levelForPixels(value, pixels, encoding);
  const encodes = await writer.encoder.attempts({
    ...window,
    settings: encoding,
    overhead: 0,
    mode,
    level,
    finish,
    tagOf: (used) => writer.plainTag(used),
  });

  const distance = (one: { bytes: number }, from = bytes): number => Math.abs(Math.log2(one.bytes / from));
  const [nearest] = encodes.sort((a, b) => distance(a) - distance(b));
  const miss = Math.abs(nearest.bytes / bytes - 1);
  if (miss < NEGLIGIBLE || miss > EQUAL_BYTES) return nearest;
  const isFar = (one: { bytes: number }): boolean => distance(one, nearest.bytes) >= SLOPE.least;
  if (!encodes.some(isFar)) {
    const { rate } = nearest.method.encoding;
    const step = (rate.value > encoder.maxLevel / 2 ? -0.5 : 0.5) * encoder.levelsPerHalving;
    const other = atRate(
      encoding,
      rate.mode,
      rate.mode === "bitrate" ? Math.round(1.4 * rate.value) : nearestLevel(rate.value + step, encoder),
    );
    encodes.push(await finish(await writer.encoder.encode(other, { comment: writer.plainTag(other) }), other));
  }
  const other = encodes.find(isFar);
  return { ...nearest, slope: other && (await slopeBetween(source, [nearest, other], options, context)) };
}

/** The baselines that get a method's bytes. Beside a lossless one that is the full size alone: a lossless filter has no rate. */
export function baselinesToMatch(model: Model, encoding: Encoding): Model[] {
  if (isLossy(encoding)) return baselinesFor(model, encoding);
  return model.info.scale * model.info.temporalFactor > 1 ? [FULL_SIZE] : [];
}

/** What those baselines are encoded with. A lossless result's bytes are spent on the usual HEVC. */
export function encodingToMatch(encoding: Encoding): LossyEncoding {
  return isLossy(encoding) ? encoding : atRate(DEFAULT_ENCODER_SETTINGS, "crf", DEFAULT_QP);
}

export function aimOf<File extends MediaFile>(
  { model, encoding, packets, adaptation }: Pick<Measurement, "model" | "encoding" | "packets" | "adaptation">,
  file?: File,
): Aim<File> {
  const bytes = sum(packets.map((packet) => packet.bytes));
  if (!isLossy(encoding)) return { model, encoding: encodingToMatch(encoding), bytes, hasNoLevel: true };
  const plainFile = model.shrinker.filter === "lanczos" && !adaptation?.bytes ? file : undefined;
  return { model, encoding, bytes, plainFile };
}

/** One whole round trip of a baseline, at the bytes of `aim`. */
export async function measureMatch<File extends MediaFile>(
  source: SourceVideo,
  model: Model,
  aim: Aim<File>,
  options: ScoringOptions,
  context: MediaContext<File>,
): Promise<Measurement> {
  const { method, ...found } = await matchBytes(source, model, aim, options, context);
  await using roundTrip = new RoundTrip(source, method, { ...options, ...found });
  return await roundTrip.run(context);
}
