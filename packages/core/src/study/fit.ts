import type { LossySettings } from "../codec.ts";
import { InputError } from "../errors.ts";
import { FULL_SIZE } from "../model/classical.ts";
import type { Model, ModelInfo } from "../model/model.ts";
import type { Context } from "../pipeline/stages.ts";
import { writeSmallVideo } from "../pipeline/write.ts";
import { sum } from "../report/metrics.ts";
import { MAX_QP } from "../settings.ts";
import type { Clip, MediaFile } from "../video/clip.ts";
import { type Bytes, bytesPerFrame, type FrameFormat } from "../video/frame.ts";
import { frameCount } from "../video/timing.ts";
import { formatBytes, listInWords, nameWithScale } from "../words.ts";
import { type Audition, audition } from "./audition.ts";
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
  encoder: Omit<LossySettings, "qp">;
}

export interface Fit<File> {
  file: File;
  bytes: number;
  model: ModelInfo;
  settings: LossySettings;
  /** Why this method, in a sentence or two. */
  reason: string;
}

/**
 * Models made for lossless storage lose to plain scaling through a codec, and bicubic loses to Lanczos. Nobody who asks
 * for a size expects to lose half the frame rate.
 */
export function isWorthFitting({ info }: Model): boolean {
  return info.job === "rescale" && info.trainedFor !== "lossless" && info.id !== "bicubic" && info.temporalFactor === 1;
}

/** The bytes of audio and container, found by writing the clip with a blank picture. */
async function overheadOf<File extends MediaFile>(clip: Clip, settings: LossySettings, context: Context<File>) {
  const format: FrameFormat = { ...clip.video.format, width: 16, height: 16, layout: `yuv${settings.chroma}p` };
  async function* frames(start: number): AsyncGenerator<Bytes, void> {
    for (let frame = start; frame < frameCount(clip.video.timing); frame++) yield new Uint8Array(bytesPerFrame(format));
  }
  const blank = { ...clip, video: { ...clip.video, format }, frames };
  const file = await writeSmallVideo(blank, { model: FULL_SIZE, settings }, context);
  const packets = await context.codec.packets(file);
  return (await context.codec.bytesOf(file)) - sum(packets.map(({ bytes }) => bytes));
}

function explain(winner: Audition, ranked: Audition[]): string {
  const name = ({ model }: Audition): string => nameWithScale(model.info);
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

function refusal({ name }: Clip, size: number, sizes: number[]): InputError {
  const below = Math.max(...sizes.filter((bytes) => bytes <= size));
  const above = Math.min(...sizes.filter((bytes) => bytes > size));
  const start = `${name} cannot be made ${formatBytes(size)}`;
  if (below < 0) return new InputError(`${start}: at the coarsest QP it still takes ${formatBytes(above)}`);
  if (above === Number.POSITIVE_INFINITY) {
    return new InputError(
      `${start}: even at the finest QP it takes only ${formatBytes(below)}, so ask for that or less`,
    );
  }
  return new InputError(
    `${start}: the nearest sizes that a QP gives are ${formatBytes(below)} and ${formatBytes(above)}`,
  );
}

/** Writes the file that restores best among those that fill 90% to 100% of a size, or refuses. */
export async function fitToSize<File extends MediaFile>(
  clip: Clip,
  { size, models, encoder }: FitRequest,
  context: Context<File>,
): Promise<Fit<File>> {
  const during = (stage: string): Context<File> => ({
    ...context,
    onProgress: (progress) => context.onProgress({ ...progress, task: `${stage}: ${progress.task}` }),
  });
  const overhead = await overheadOf(clip, { ...encoder, qp: MAX_QP }, during("Weighing the audio"));
  if (overhead >= size) {
    throw new InputError(
      `${clip.name} cannot be made ${formatBytes(size)}: audio and container alone take ${formatBytes(overhead)}`,
    );
  }
  const room = size - overhead;
  const budget = AIM * room;

  const ranked: Audition[] = [];
  for (const model of models) {
    ranked.push(await audition(clip, model, encoder, budget, during(`Sampling ${nameWithScale(model.info)}`)));
  }
  const miss = ({ bytes }: Audition): number => Math.max(bytes / budget, budget / bytes);
  ranked.sort((a, b) => (b.psnrY ?? -miss(b)) - (a.psnrY ?? -miss(a)));

  const sizes: number[] = [];
  for (const entrant of ranked.filter((other, rank) => rank === 0 || miss(other) < DOUBT)) {
    const { model } = entrant;
    const probes: Probe[] = [];
    let best: Omit<Fit<File>, "reason"> | undefined;
    let qp: number | undefined = nearestQp(entrant.qp, QP_STEP);
    while (qp !== undefined && probes.length < MAX_ENCODES) {
      const settings = { ...encoder, qp };
      const file = await writeSmallVideo(clip, { model, settings }, during(`${nameWithScale(model.info)} at QP ${qp}`));
      const bytes = await context.codec.bytesOf(file);
      sizes.push(bytes);
      if (bytes <= size && bytes > (best?.bytes ?? 0)) best = { file, bytes, model: model.info, settings };
      // Where audio fills most of the size, the video must still use its own share.
      if (bytes <= size && bytes - overhead >= LEAST_SHARE * room) break;
      probes.push({ qp, bytes: Math.max(1, bytes - overhead) });
      qp = nextQp(probes, budget, QP_STEP);
    }
    if (best && best.bytes >= LEAST_SHARE * size) return { ...best, reason: explain(entrant, ranked) };
  }
  throw refusal(clip, size, sizes);
}
