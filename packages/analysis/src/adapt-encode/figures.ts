// What an adapted encode saves against the best plain encode, and what the network alone gains.

import {
  type EncoderSettings,
  encoderOf,
  isEightBitSdr,
  keyFramesOf,
  LOSSY_CODECS,
  lossyEncoderOf,
  type Packet,
} from "@rescale/core/media";
import { concerning, type MediaContext, SourceVideo } from "@rescale/core/pipeline";
import { RescaleError } from "@rescale/core/support";
import { type Clip, durationSeconds, frameRateOf, type MediaFile, type Timing } from "@rescale/core/video";
import { plainModelAt } from "../plan/candidates.ts";
import { EFFORT_TABLE } from "../plan/effort.ts";
import { type Plan, plan } from "../plan/plan.ts";
import type { PlanMetric } from "../plan/request.ts";
import { leadOver } from "../plan/score.ts";
import { type Rated, Scorer } from "../plan/scorer.ts";
import { formatScore, METRICS } from "../report/metrics.ts";
import { describeSaving, percentSaved, type Saving } from "../report/saving.ts";
import { labelWithScale } from "../text/labels.ts";
import { formatBytes } from "../text/units.ts";
import type { AdaptRequest } from "./request.ts";

export interface AdaptFigures {
  /** Against the best plain encode of the same codec. Absent if that cannot be made here. */
  saving?: Saving;
  /** The network's part, with its weights counted: against the same stream without it. */
  networkSaving?: Saving;
  metric: PlanMetric;
  /** With the network, after Lanczos alone, in an ordinary player, and of the best plain encode. */
  scores: { restored: number; upscaled: number; played: number; bestPlain?: number };
  /** The same in a few sentences. */
  reason: string;
}

/** Key frames cost bytes, so the plain encode must have as many. */
function keyintOf(packets: Packet[], timing: Timing): number | undefined {
  const starts = keyFramesOf(packets);
  const longest = starts.reduce((most, start, at) => Math.max(most, (starts[at + 1] ?? packets.length) - start), 0);
  const [frames, seconds] = frameRateOf(timing);
  return starts.length > 1 ? (longest * seconds) / frames : undefined;
}

/** At the same bytes. Without one, why it cannot be made. */
export async function bestPlainEncode(
  source: Clip,
  file: MediaFile,
  bytes: number,
  { effort, metric, av1Encoder }: AdaptRequest,
  context: MediaContext,
): Promise<Plan<MediaFile> | string> {
  const { format, timing } = source.video;
  const [streams, packets] = await Promise.all([context.media.streams(file), context.media.packets(file)]);
  const codec = LOSSY_CODECS.find((one) => one === streams.codec);
  if (!codec) return `there is no encoder for ${streams.codec}`;
  const encoder = codec === "av1" ? av1Encoder : undefined;
  const { keepsHdr, tunes, chromas } = lossyEncoderOf({ codec, encoder });
  if (!keepsHdr && !isEightBitSdr(format)) return `${encoderOf({ codec }).label} is written only in 8-bit SDR`;
  const settings: EncoderSettings = {
    codec,
    encoder,
    preset: EFFORT_TABLE[effort].presets[codec],
    chroma: chromas.find((chroma) => format.layout.includes(chroma)) ?? chromas[0],
    tune: tunes.find((tune) => tune === "psnr"),
    keyint: keyintOf(packets, timing),
  };
  const target = { mode: "bitrate", value: (8 * bytes) / durationSeconds(timing) } as const;
  const own = { ...concerning("the best plain encode", context), onNote: undefined };
  await using video = new SourceVideo(source);
  // The adapted file must not be lost for want of a figure.
  return await plan(video, { target, audience: "any-player", metric, effort, settings }, own).catch((error: unknown) =>
    error instanceof RescaleError && ["ffmpeg-failed", "invalid-option"].includes(error.code)
      ? error.message
      : Promise.reject(error),
  );
}

function describe(
  { saving, networkSaving, metric, scores }: Omit<AdaptFigures, "reason">,
  { model, adaptation }: Rated<MediaFile>,
  { isEstimate, obstacle }: { isEstimate?: boolean; obstacle?: string },
): string {
  const { name, unit = "points" } = METRICS[metric];
  const figure = (score: number): string => `${formatScore(score, metric)} ${unit}`;
  const label = labelWithScale({ ...model.info, settings: {} });
  const network = adaptation?.bytes
    ? `${label}, with ${formatBytes(adaptation.bytes)} of adapted weights,`
    : `Adapted weights would not be worth their bytes. The generic ${label}`;
  const worth = networkSaving ? `, which is worth about ${networkSaving.percent.toFixed(1)}% of the bytes` : "";
  const sentences = [
    saving
      ? `About ${describeSaving(saving)}`
      : `No saving against the best plain encode can be given, since ${obstacle}.`,
    adaptation
      ? `${network} restores it to ${isEstimate ? "about " : ""}${figure(scores.restored)} of ${name}. ` +
        `The network gains ${figure(scores.restored - scores.upscaled)} over the same stream${worth}.`
      : "No network is worth its bytes here, so the file carries no weights.",
    `A player without the network shows ${figure(scores.played)}.`,
    scores.bestPlain !== undefined && `The best plain encode of the stream's size scores ${figure(scores.bestPlain)}.`,
  ];
  return sentences.filter(Boolean).join(" ");
}

/** `written` has an `adaptation` only if a network restores it. */
export async function figuresOf<File extends MediaFile>(
  source: Clip,
  written: Rated<File>,
  made: Plan<MediaFile> | string,
  { metric }: AdaptRequest,
  context: MediaContext<File>,
): Promise<AdaptFigures> {
  await using video = new SourceVideo(source);
  const scorer = new Scorer<File>(video, "restored", metric, context);
  const upscaled = await scorer.score({
    ...written,
    model: plainModelAt(written.model.info.scale),
    adaptation: undefined,
  });
  const restored = await scorer.score(written);
  const played = (await scorer.played(restored)) ?? upscaled.score;

  const { bytes = 0, score, slope }: Partial<Plan<MediaFile>> = typeof made === "string" ? {} : made;
  const savingOver = (other: { bytes: number; score?: number }, against: string): Saving | undefined =>
    slope && other.score !== undefined
      ? { percent: percentSaved(leadOver(restored, { ...other, score: other.score }, slope), slope), against, metric }
      : undefined;
  const figures = {
    saving: savingOver({ bytes, score }, "the best plain encode"),
    networkSaving: savingOver(upscaled, "the same stream without the network"),
    metric,
    scores: { restored: restored.score, upscaled: upscaled.score, played, bestPlain: score },
  };
  const obstacle = typeof made === "string" ? made : "more bytes do not raise that one's score";
  return { ...figures, reason: describe(figures, written, { isEstimate: restored.isEstimate, obstacle }) };
}
