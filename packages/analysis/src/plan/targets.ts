// What each kind of target asks of an encode, so that one search serves them all.

import { type AudioChoice, lossyEncoderOf, type RateMode } from "@rescale/core/media";
import {
  bytesAtBitrate,
  concerning,
  describeMiss,
  isInside,
  type SourceVideo,
  smallSize,
} from "@rescale/core/pipeline";
import { RescaleError } from "@rescale/core/support";
import type { MediaFile } from "@rescale/core/video";
import type { FitContext } from "../adapt/fine-tuning.ts";
import { formatScore } from "../report/metrics.ts";
import { describeRate, labelWithScale } from "../text/labels.ts";
import { formatBytes } from "../text/units.ts";
import { describeAudio, planAudio } from "./audio.ts";
import { networkAt, plainModelAt } from "./candidates.ts";
import { ownBytesOf } from "./copy.ts";
import { type Budget, type Candidate, type Encoded, encodeAtLevel, encodeWithin } from "./encode.ts";
import type { Aim } from "./estimate.ts";
import { timesScale } from "./reason.ts";
import type { PlanRequest } from "./request.ts";
import type { Scored } from "./score.ts";
import { encodeToVmaf, missOfVmaf } from "./vmaf.ts";

/** A rival of the plain encode takes at least this share of its bytes. A narrower window takes more encodes to hit. */
const RIVAL_FILL = 0.96;
/** Two passes mostly land within 5% of a size at the first try. */
const FILE_FILL = 0.95;
/** Where audio takes most of a file, that 5% would be much of the video. */
const VIDEO_FILL = 0.9;

export interface Terms<File extends MediaFile> {
  aim: Aim;
  audio?: AudioChoice;
  /** The plain encode, if it had to be written to find the budget. */
  baseline?: Encoded<File>;
  encode(candidate: Candidate<File>, context: FitContext<File>): Promise<Encoded<File>>;
  /** 0 for a result that meets the target, above 0 for one that is too large or too fine, and below 0 for one too poor. */
  missOf(result: Encoded<File>): number;
  /** What a rival must offer beside a better score at equal bytes. */
  admits(rival: Scored<File>, holder: Scored<File>): boolean;
  /** Refuses a result that misses the target, or gives what the reason says last. */
  accept(result: Encoded<File>): Promise<string | undefined>;
}

function within<File extends MediaFile>(source: SourceVideo, budget: Budget): Omit<Terms<File>, "accept"> {
  const { least, most, overhead = 0 } = budget;
  return {
    aim: { mode: "bytes", value: most - overhead },
    encode: (candidate, context) => encodeWithin(source, candidate, budget, context),
    missOf: ({ bytes }) => Math.max(0, bytes - most),
    // Nobody gains from bytes that are left over.
    admits: (rival, holder) => rival.encoded.bytes >= least || rival.score >= holder.score,
  };
}

/** A level says nothing across scales. So the plain encode is written, and no method may take more bytes or score less. */
async function termsOfLevel<File extends MediaFile>(
  source: SourceVideo,
  request: PlanRequest,
  mode: RateMode,
  context: FitContext<File>,
): Promise<Terms<File>> {
  const { target, settings, model, scale = 1 } = request;
  const level = target.value;
  const aim: Aim = { mode: "level", value: level };
  const admits: Terms<File>["admits"] = (rival, holder) => rival.score >= holder.score;
  const encode: Terms<File>["encode"] = (candidate, own) => encodeAtLevel(source, candidate, mode, level, own);
  if (model) return { aim, encode, admits, missOf: () => 0, accept: async () => undefined };

  const plain = { model: plainModelAt(scale), network: networkAt(scale, request), settings };
  const baseline = await encode(plain, concerning("the plain encode", context));
  const where = describeRate(baseline.encoding) + (scale === 1 ? "" : ` and ${timesScale(scale)}`);
  const limit = `The limit is the ${formatBytes(baseline.bytes)} that the encoder's own settings take at ${where}.`;
  return {
    ...within(source, { least: RIVAL_FILL * baseline.bytes, most: baseline.bytes, mode }),
    aim,
    admits,
    baseline,
    accept: async (result) => (result === baseline ? undefined : limit),
  };
}

function termsOfBitrate<File extends MediaFile>(
  source: SourceVideo,
  { target, settings, searchesLevel }: PlanRequest,
  { onNote }: FitContext<File>,
): Terms<File> {
  const { wanted, ...window } = bytesAtBitrate(target.value, source.clip.video.timing);
  async function accept(result: Encoded<File>): Promise<undefined> {
    if (!isInside(result, window)) onNote?.(describeMiss(result.bytes / wanted));
  }
  const mode = searchesLevel ? lossyEncoderOf(settings).search.mode : "bitrate";
  return { ...within(source, { ...window, mode }), accept };
}

/** The video gets what the audio and the container leave. */
async function termsOfSize<File extends MediaFile>(
  source: SourceVideo,
  { target }: PlanRequest,
  context: FitContext<File>,
): Promise<Terms<File>> {
  const { clip } = source;
  const size = target.value;
  const refusal = (why: string): RescaleError =>
    new RescaleError("unreachable-size", `${clip.name} cannot be made ${formatBytes(size)}: ${why}`);
  const own = await ownBytesOf(clip, context);
  const measuring = concerning("a blank picture, to measure the audio", context);
  const { audio, overhead } = await planAudio(clip, size, own?.all ?? size, measuring);
  if (overhead >= size) throw refusal(`audio and container alone take ${formatBytes(overhead)}`);

  // More bytes than the source has would only inflate it. But a larger container must leave the video half of its own.
  const most = own ? Math.min(size, Math.max(own.all, overhead + own.video / 2)) : size;
  const least = Math.max(FILE_FILL * most, overhead + VIDEO_FILL * (most - overhead));
  const capped =
    most < size ? `The source itself takes less than ${formatBytes(size)}, so its own size is the limit. ` : "";

  async function accept({ file, bytes, model }: Encoded<File>): Promise<string> {
    if (bytes > size) throw refusal(`at the encoder's coarsest it still takes ${formatBytes(bytes)}`);
    const { width, height } = smallSize(clip.video.format, model.info);
    const sound = await describeAudio(clip, file, { ...context, audio });
    return `${capped}The picture is ${width}×${height}${sound ? `, and ${sound}` : ""}.`;
  }
  return { ...within(source, { least, most, overhead, mode: "bitrate" }), audio, accept };
}

function termsOfVmaf<File extends MediaFile>(
  source: SourceVideo,
  { target: { value: vmaf }, audience, model: named }: PlanRequest,
  { onNote }: FitContext<File>,
): Terms<File> {
  const missOf = ({ score = 0 }: Encoded<File>): number => missOfVmaf(score, vmaf);
  async function accept(result: Encoded<File>): Promise<string | undefined> {
    const { model, encoding, score } = result;
    const reached = formatScore(score, "vmaf");
    const nearest = `${labelWithScale(model.info)} comes no nearer than ${reached}, at ${describeRate(encoding)}`;
    if (missOf(result) < 0)
      throw new RescaleError("unreachable-quality", `${source.clip.name} cannot reach VMAF ${vmaf}: ${nearest}`);
    if (missOf(result) > 0) onNote?.(`The result is better than VMAF ${vmaf}: ${nearest}`);
    return named && `It scores ${reached} of VMAF ${audience === "restored" ? "when restored" : "in any player"}.`;
  }
  return {
    aim: { mode: "vmaf", value: vmaf },
    encode: (candidate, context) => encodeToVmaf(source, candidate, { vmaf, audience }, context),
    missOf,
    admits: (rival, holder) => rival.bytes < holder.bytes,
    accept,
  };
}

export async function termsOf<File extends MediaFile>(
  source: SourceVideo,
  request: PlanRequest,
  context: FitContext<File>,
): Promise<Terms<File>> {
  const { mode } = request.target;
  switch (mode) {
    case "qp":
    case "crf":
      return await termsOfLevel(source, request, mode, context);
    case "bitrate":
      return termsOfBitrate(source, request, context);
    case "size":
      return await termsOfSize(source, request, context);
    case "vmaf":
      return termsOfVmaf(source, request, context);
  }
}
