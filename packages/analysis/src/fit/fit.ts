import { atQp, type EncoderSettings, type LossyEncoding, MAX_QP } from "@rescale/core/media";
import { FULL_SIZE, type Model, type ModelInfo } from "@rescale/core/model";
import { concerning, type MediaContext, writeSmallVideo } from "@rescale/core/pipeline";
import { RescaleError } from "@rescale/core/support";
import {
  type Bytes,
  bytesPerFrame,
  type Clip,
  type FrameFormat,
  frameCount,
  type MediaFile,
} from "@rescale/core/video";
import { borderFor } from "../baselines/baselines.ts";
import { sum } from "../report/metrics.ts";
import { describeMethod, labelWithScale, listInWords } from "../text/labels.ts";
import { formatBytes } from "../text/units.ts";
import { type Estimate, estimateOnSamples } from "./estimate.ts";
import { nearestQp, nextQp, type Probe } from "./qp-search.ts";

/** A file must fill this much of the size. */
const LEAST_SHARE = 0.9;
/** The search aims at this share of the bytes that are left for the video. */
const AIM = 0.96;
const QP_STEP = 0.05;
const MAX_ENCODES = 9;
/** Samples can be off by this factor, so a method that misses by less still gets a try on the whole clip. */
const DOUBT = 2;

export interface FitRequest {
  /** Of the whole file, audio included. */
  size: number;
  models: Model[];
  settings: EncoderSettings;
}

export interface Fit<File> {
  file: File;
  bytes: number;
  model: ModelInfo;
  encoding: LossyEncoding;
  /** Why this method, in a sentence or two. */
  reason: string;
}

/**
 * Models made for lossless storage lose to plain scaling through a codec, and bicubic loses to Lanczos. Nobody who asks
 * for a size expects to lose half the frame rate.
 */
export function isWorthFitting({ info }: Model): boolean {
  const isCandidate = info.kind === "rescaler" && !info.superseded;
  return isCandidate && info.trainedFor !== "lossless" && info.id !== "bicubic" && info.temporalFactor === 1;
}

/** The bytes of audio and container, found by writing the clip with a blank picture. */
async function overheadOf<File extends MediaFile>(clip: Clip, encoding: LossyEncoding, context: MediaContext<File>) {
  const format: FrameFormat = { ...clip.video.format, width: 16, height: 16, layout: `yuv${encoding.chroma}p` };
  async function* frames(start: number): AsyncGenerator<Bytes, void> {
    for (let frame = start; frame < frameCount(clip.video.timing); frame++) yield new Uint8Array(bytesPerFrame(format));
  }
  const blank = { ...clip, video: { ...clip.video, format }, frames };
  const file = await writeSmallVideo(blank, { model: FULL_SIZE, encoding }, context);
  const packets = await context.media.packets(file);
  return (await context.media.bytesOf(file)) - sum(packets.map(({ bytes }) => bytes));
}

function explain(winner: Estimate, ranked: Estimate[]): string {
  const name = ({ model }: Estimate): string => labelWithScale(model.info);
  const others = ranked.filter((other) => other !== winner);
  if (others.length === 0) return `${name(winner)} is the method that was asked for.`;
  const beaten =
    winner.psnrY === null ? [] : ranked.slice(ranked.indexOf(winner) + 1).filter(({ psnrY }) => psnrY !== null);
  const unfit = others.filter((other) => !beaten.includes(other));
  const scores = listInWords(beaten.map((other) => `${other.psnrY?.toFixed(2)} for ${name(other)}`));
  return [
    beaten.length > 0
      ? `${name(winner)} restores best at this size: ${winner.psnrY?.toFixed(2)} dB PSNR-Y on samples, against ${scores}.`
      : `${name(winner)} is the one method that reached this size.`,
    ...(unfit.length > 0 ? [`No QP brought ${listInWords(unfit.map(name))} to it.`] : []),
  ].join(" ");
}

function refusal({ name }: Clip, size: number, sizes: number[]): RescaleError {
  const below = Math.max(...sizes.filter((bytes) => bytes <= size));
  const above = Math.min(...sizes.filter((bytes) => bytes > size));
  const start = `${name} cannot be made ${formatBytes(size)}`;
  if (below < 0)
    return new RescaleError("unreachable-size", `${start}: at the coarsest QP it still takes ${formatBytes(above)}`);
  if (above === Number.POSITIVE_INFINITY) {
    return new RescaleError(
      "unreachable-size",
      `${start}: even at the finest QP it takes only ${formatBytes(below)}, so ask for that or less`,
    );
  }
  return new RescaleError(
    "unreachable-size",
    `${start}: the nearest sizes that a QP gives are ${formatBytes(below)} and ${formatBytes(above)}`,
  );
}

/** Writes the file that restores best among those that fill 90% to 100% of a size, or refuses. */
export async function fitToSize<File extends MediaFile>(
  clip: Clip,
  { size, models, settings }: FitRequest,
  context: MediaContext<File>,
): Promise<Fit<File>> {
  const overhead = await overheadOf(
    clip,
    atQp(settings, MAX_QP),
    concerning("a blank picture, to measure the audio", context),
  );
  if (overhead >= size) {
    throw new RescaleError(
      "unreachable-size",
      `${clip.name} cannot be made ${formatBytes(size)}: audio and container alone take ${formatBytes(overhead)}`,
    );
  }
  const videoBytes = size - overhead;
  const budget = AIM * videoBytes;

  const ranked: Estimate[] = [];
  for (const model of models) {
    const sampling = concerning(`samples of ${labelWithScale(model.info)}`, context);
    ranked.push(await estimateOnSamples(clip, model, { settings, budget, border: borderFor(models) }, sampling));
  }
  const miss = ({ bytes }: Estimate): number => Math.max(bytes / budget, budget / bytes);
  ranked.sort((a, b) => (b.psnrY ?? -miss(b)) - (a.psnrY ?? -miss(a)));

  const sizes: number[] = [];
  for (const candidate of ranked.filter((other, rank) => rank === 0 || miss(other) < DOUBT)) {
    const { model } = candidate;
    const probes: Probe[] = [];
    let best: Omit<Fit<File>, "reason"> | undefined;
    let qp: number | undefined = nearestQp(candidate.qp, QP_STEP);
    while (qp !== undefined && probes.length < MAX_ENCODES) {
      const method = { model, encoding: atQp(settings, qp) };
      const file = await writeSmallVideo(clip, method, concerning(describeMethod(method), context));
      const bytes = await context.media.bytesOf(file);
      sizes.push(bytes);
      if (bytes <= size && bytes > (best?.bytes ?? 0))
        best = { file, bytes, model: model.info, encoding: method.encoding };
      // Where audio fills most of the size, the video must still use its own share.
      if (bytes <= size && bytes - overhead >= LEAST_SHARE * videoBytes) break;
      probes.push({ qp, bytes: Math.max(1, bytes - overhead) });
      qp = nextQp(probes, budget, QP_STEP);
    }
    if (best && best.bytes >= LEAST_SHARE * size) return { ...best, reason: explain(candidate, ranked) };
  }
  throw refusal(clip, size, sizes);
}
