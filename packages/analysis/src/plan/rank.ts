// Ranks the encoder's settings, the scales and the network on samples.

import { levelForPixels, lossyEncoderOf } from "@rescale/core/media";
import type { Model } from "@rescale/core/model";
import { concerning, type MediaContext, usualLevel } from "@rescale/core/pipeline";
import { type Clip, frameCount } from "@rescale/core/video";
import { labelWithScale } from "../text/labels.ts";
import { networkAt, plainModelAt, scalesToTry, settingsToTry } from "./candidates.ts";
import { DEFAULT_EFFORT } from "./effort.ts";
import { type Aim, type Estimate, estimateGain, estimateStream, type Trial } from "./estimate.ts";
import { metricOf, type PlanRequest } from "./request.ts";
import { sampleOf } from "./sample.ts";
import { leadOver, type Point } from "./score.ts";
import { levelForVmaf } from "./vmaf.ts";

// A lead is counted in the share of bytes that would buy it, so that it means the same under every metric.

/** Samples hold few frames, so a smaller lead may be their error. */
const SAMPLE_ERROR = 0.1;
/** A smaller lead is not worth slower settings, or another encode of the whole clip. */
const GOOD_LEAD = 0.03;
/** Adapting gains about this many times what the generic network does. */
const ADAPTED_GAIN = 2;

/** Whether `one` leads by more than this share of the bytes would gain. */
function leadsBy(share: number, one: Point, other: Point, slope: number): boolean {
  return leadOver(one, other, slope) > slope * Math.log2(1 + share);
}

/** Of those that cannot get down to the bytes, the smaller is the better. */
function beats(one: Estimate, other: Estimate, share = 0): boolean {
  if (one.fits && other.fits) return leadsBy(share, one, other, other.slope);
  return one.fits || (!other.fits && one.bytes < other.bytes);
}

export interface Ranking {
  /** The encoder's own settings, at the largest scale. */
  own: Estimate;
  /** The best settings at the best scale. */
  plain: Estimate;
  /** Another scale, if that promises more once the network restores it. */
  promising?: Estimate;
}

/** Whether the samples' verdict stands without a whole encode of `own`. `whole` is what `plain` came to on the whole clip. */
export function isSettled({ own, plain }: Ranking, whole: Point): boolean {
  if (!own.fits) return true;
  const error = Math.abs(leadOver(whole, plain, plain.slope));
  return own.slope > 0 && leadsBy(SAMPLE_ERROR, { ...plain, score: plain.score - error }, own, own.slope);
}

function firstLevel({ video: { format, timing } }: Clip, { settings }: PlanRequest, { mode, value }: Aim): number {
  if (mode === "level") return value;
  if (mode === "vmaf") return levelForVmaf(value, settings);
  return usualLevel(settings, (8 * value) / (format.width * format.height * frameCount(timing)));
}

export async function trialOf(clip: Clip, request: PlanRequest, context: MediaContext): Promise<Trial> {
  const { target, audience, settings, effort = DEFAULT_EFFORT } = request;
  return {
    sample: await sampleOf(clip, `yuv${settings.chroma}p`, effort, context),
    timing: clip.video.timing,
    // A fraction of a QP falls on a stretch's last frames, which are not scored.
    search: target.mode === "qp" ? { mode: "qp", step: 1 } : lossyEncoderOf(settings).search,
    audience,
    metric: metricOf(request),
  };
}

export async function rank(
  clip: Clip,
  request: PlanRequest,
  given: Aim,
  context: MediaContext,
  sampled?: Trial,
): Promise<Ranking> {
  const { format } = clip.video;
  const trial = sampled ?? (await trialOf(clip, request, context));
  const sampling = ({ info }: Model): MediaContext => ({
    ...concerning(`samples of ${labelWithScale(info)}`, context),
    onNote: undefined,
  });

  const [largest, ...smaller] = scalesToTry(format, request).map(plainModelAt);
  const [settings, ...others] = settingsToTry(request.settings);
  const start = { model: largest, settings, level: firstLevel(clip, request, given) };
  const own = await estimateStream(trial, start, given, sampling(largest));
  // The samples' own bytes at a level put the others at the same point of their curves, however typical they are.
  const aim: Aim = given.mode === "level" ? { mode: "bytes", value: own.bytes } : given;
  let plain = own;
  for (const other of others) {
    const stream = await estimateStream(trial, { ...own, settings: other }, aim, sampling(largest), own);
    if (stream.fits && beats(stream, plain, GOOD_LEAD)) plain = stream;
  }

  // Quality has one peak over the scales, so the first that is behind is the last.
  const streams = [plain];
  for (const model of smaller) {
    const last = streams[streams.length - 1];
    const level = levelForPixels(last.level, (last.model.info.scale / model.info.scale) ** 2, settings);
    const stream = await estimateStream(trial, { model, settings: last.settings, level }, aim, sampling(model));
    streams.push(stream);
    if (beats(stream, plain)) plain = stream;
    else if (plain.fits) break;
  }

  // A network gains more where there is more to restore, so only the next smaller picture can overtake.
  const next = streams.at(streams.indexOf(plain) + 1);
  async function restored(stream: Estimate): Promise<Estimate> {
    const network = networkAt(stream.model.info.scale, request);
    const gain = network ? Math.max(0, await estimateGain(trial, stream, network, sampling(network))) : 0;
    return { ...stream, score: stream.score + (network?.info.settings.adapt ? ADAPTED_GAIN : 1) * gain };
  }
  const isPromising = next?.fits && beats(await restored(next), await restored(plain), GOOD_LEAD);
  return { own, plain, promising: isPromising ? next : undefined };
}
