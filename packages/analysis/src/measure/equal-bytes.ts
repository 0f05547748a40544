// Encodes a baseline to the bytes of another method, so that their scores can be compared as they are.

import {
  atRate,
  DEFAULT_ENCODER_SETTINGS,
  DEFAULT_QP,
  type Encoding,
  isLossy,
  type LossyEncoding,
  levelForPixels,
} from "@rescale/core/media";
import { FULL_SIZE, type Model, type ModelInfo } from "@rescale/core/model";
import {
  type MediaContext,
  type Method,
  SmallVideoWriter,
  type SourceVideo,
  videoBytesOf,
} from "@rescale/core/pipeline";
import type { MediaFile } from "@rescale/core/video";
import { baselinesFor } from "../baselines/baselines.ts";
import { sum } from "../report/metrics.ts";
import type { Measurement } from "../report/result.ts";
import { LEAST_DISTANCE, type Neighbour } from "../report/slope.ts";
import { EQUAL_BYTES } from "../report/standing.ts";
import type { ScoringOptions } from "./comparison.ts";
import { measureNeighbour, neighbouring } from "./neighbour.ts";
import { RoundTrip } from "./round-trip.ts";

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
  neighbour: Neighbour;
}

const reductionOf = ({ scale, temporalFactor }: ModelInfo): number => scale ** 2 * Math.sqrt(temporalFactor);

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
  const beside = (used: LossyEncoding) => ({ method: { ...model, encoding: neighbouring(used) } });
  if (plainFile && pixels === 1) {
    const neighbour = await measureNeighbour(source, beside(encoding), options, context);
    return { method: { ...model, encoding }, file: plainFile, neighbour };
  }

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
  const other =
    encodes.find((one) => distance(one, nearest.bytes) >= LEAST_DISTANCE) ?? beside(nearest.method.encoding);
  return { ...nearest, neighbour: await measureNeighbour(source, other, options, context) };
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
