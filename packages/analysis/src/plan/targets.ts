// Turns each kind of target into a budget of bytes, so that one search serves them all.

import { type AudioChoice, atRate, type RateMode } from "@rescale/core/media";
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
import { describeRate } from "../text/labels.ts";
import { formatBytes } from "../text/units.ts";
import { describeAudio, planAudio } from "./audio.ts";
import { plainModelAt } from "./candidates.ts";
import { ownBytesOf } from "./copy.ts";
import { type Budget, type Encoded, encodeAtLevel, encodeWithin, type PlanContext } from "./encode.ts";
import { nameOfPlain } from "./reason.ts";
import type { PlanRequest } from "./request.ts";

/** A rival of the plain encode takes at least this share of its bytes. Each 1% less costs the rival about 0.05 dB. */
const RIVAL_FILL = 0.98;
/** Two passes mostly land within 5% of a size at the first try. */
const FILE_FILL = 0.95;
/** Where audio takes most of a file, that 5% would be much of the video. */
const VIDEO_FILL = 0.9;

export interface Terms<File> {
  budget: Budget;
  audio?: AudioChoice;
  /** The encode of the named model, or else the plain one, if it had to be written to find the budget. */
  baseline?: Encoded<File>;
  /** What the reason says first. */
  preface?: string;
  /** Refuses a result that misses the target, or gives what the reason says last. */
  accept?(result: Encoded<File>): Promise<string | undefined>;
}

/** A level says nothing across scales. So the plain encode is written, and no method may take more bytes. */
async function termsOfLevel<File extends MediaFile>(
  source: SourceVideo,
  { target, settings, model, scale }: PlanRequest,
  mode: RateMode,
  context: PlanContext<File>,
): Promise<Terms<File>> {
  const encoding = atRate(settings, mode, target.value);
  const own = model ? context : concerning("the plain encode", context);
  const baseline = await encodeAtLevel(source, model ?? plainModelAt(scale), encoding, own);
  const budget = { least: RIVAL_FILL * baseline.bytes, most: baseline.bytes, settings, mode };
  if (model) return { budget, baseline };
  const preface = `The ${nameOfPlain(scale)} takes ${formatBytes(baseline.bytes)} at ${describeRate(encoding)}.`;
  return { budget, baseline, preface };
}

async function termsOfBitrate<File extends MediaFile>(
  source: SourceVideo,
  { target, settings, model, scale }: PlanRequest,
  context: PlanContext<File>,
): Promise<Terms<File>> {
  const { wanted, ...window } = bytesAtBitrate(target.value, source.clip.video.timing);
  const asked: Budget = { ...window, settings, mode: "bitrate" };
  async function accept(result: Encoded<File>): Promise<undefined> {
    if (!isInside(result, asked)) context.onNote?.(describeMiss(result.bytes / wanted));
  }
  if (model) return { budget: asked, accept };

  // Its floor is raised, so that a rival with slightly fewer bytes meets the bitrate too.
  const raised = { ...asked, least: asked.least / RIVAL_FILL };
  const own = concerning("the plain encode", context);
  const baseline = await encodeWithin(source, { model: plainModelAt(scale) }, raised, own);
  const takes = `The ${nameOfPlain(scale)} takes ${formatBytes(baseline.bytes)}`;
  if (baseline.bytes > asked.most) return { budget: asked, baseline, accept, preface: `${takes} at the least.` };
  const budget = { ...asked, least: RIVAL_FILL * baseline.bytes, most: baseline.bytes };
  const preface = `${takes} at ${describeRate(atRate(settings, "bitrate", target.value))}.`;
  return { budget, baseline, accept, preface };
}

/** The video gets what the audio and the container leave. */
async function termsOfSize<File extends MediaFile>(
  { clip }: SourceVideo,
  { target, settings }: PlanRequest,
  context: PlanContext<File>,
): Promise<Terms<File>> {
  const size = target.value;
  const refusal = (why: string): RescaleError =>
    new RescaleError("unreachable-size", `${clip.name} cannot be made ${formatBytes(size)}: ${why}`);
  const own = await ownBytesOf(clip, context);
  const measuring = concerning("a blank picture, to measure the audio", context);
  const { audio, overhead } = await planAudio(clip, size, own?.all ?? size, measuring);
  if (overhead >= size) throw refusal(`audio and container alone take ${formatBytes(overhead)}`);

  async function accept({ file, bytes, model }: Encoded<File>): Promise<string> {
    if (bytes > size) throw refusal(`at the encoder's coarsest it still takes ${formatBytes(bytes)}`);
    const { width, height } = smallSize(clip.video.format, model.info);
    const sound = await describeAudio(clip, file, { ...context, audio });
    return `The picture is ${width}×${height}${sound ? `, and ${sound}` : ""}.`;
  }
  // More bytes than the source has would only inflate it. But a larger container must leave the video half of its own.
  const most = own ? Math.min(size, Math.max(own.all, overhead + own.video / 2)) : size;
  const least = Math.max(FILE_FILL * most, overhead + VIDEO_FILL * (most - overhead));
  const terms: Terms<File> = { budget: { least, most, overhead, settings, mode: "bitrate" }, audio, accept };
  if (most < size)
    terms.preface = `The source itself takes less than ${formatBytes(size)}, so its own size is the limit.`;
  return terms;
}

export function termsOf<File extends MediaFile>(
  source: SourceVideo,
  request: PlanRequest,
  context: PlanContext<File>,
): Promise<Terms<File>> {
  const { mode } = request.target;
  switch (mode) {
    case "qp":
    case "crf":
      return termsOfLevel(source, request, mode, context);
    case "bitrate":
      return termsOfBitrate(source, request, context);
    case "size":
      return termsOfSize(source, request, context);
  }
}
