// Ranks the candidates on samples, and says which of them the whole clip must decide between.

import { levelForPixels } from "@rescale/core/media";
import type { Model } from "@rescale/core/model";
import { concerning, type MediaContext, usualLevel } from "@rescale/core/pipeline";
import { type Clip, frameCount } from "@rescale/core/video";
import { labelWithScale } from "../text/labels.ts";
import { networksAt, plainModelAt, scalesToTry } from "./candidates.ts";
import { type Estimate, estimateNetwork, estimateStream, type Trial } from "./estimate.ts";
import type { PlanMetric, PlanRequest } from "./request.ts";
import { sampleOf } from "./sample.ts";

/** Samples are encoded many times, and presets differ little in which scale they favour. */
const SAMPLE_PRESET = "veryfast";

// A lead is counted in the share of bytes that would buy it, so that it means the same under every metric.

/** Samples hold few frames, and take another preset. A smaller lead may be their error; checking it costs only time. */
const SAMPLE_ERROR = 0.1;
/**
 * Samples do not show what adapting adds, and it is the slowest step, so it is not run on the chance of beating this lead.
 * At 5%, it doubled the time on a validation clip, and lost.
 */
const GOOD_LEAD = 0.03;

function isWithin(share: number, leader: Estimate, other: Estimate): boolean {
  return other.fits && (other === leader || leader.score - other.score < leader.slope * Math.log2(1 + share));
}

/** Those that cannot get down to the budget come last, the smallest first. */
function bestFirst(estimates: Estimate[]): Estimate[] {
  return estimates.toSorted((a, b) => (a.fits || b.fits ? b.score - a.score : a.bytes - b.bytes));
}

export interface Ranking {
  /** The best first. */
  estimates: Estimate[];
  /** That of the plain encode. */
  plain: Estimate;
}

/** `bytes` are for the whole clip's video. */
export async function rank(
  clip: Clip,
  request: PlanRequest,
  metric: PlanMetric,
  bytes: number,
  context: MediaContext,
): Promise<Ranking> {
  const { format, timing } = clip.video;
  const settings = { ...request.settings, preset: SAMPLE_PRESET } as const;
  const sample = await sampleOf(clip, `yuv${settings.chroma}p`, context);
  const trial: Trial = { sample, frames: frameCount(timing), bytes, settings, audience: request.audience, metric };
  const sampling = ({ info }: Model): MediaContext => ({
    ...concerning(`samples of ${labelWithScale(info)}`, context),
    onNote: undefined,
  });

  // Quality has one peak over the scales, so the first that is behind is the last.
  const streams: Estimate[] = [];
  let last = { scale: 1, level: usualLevel(settings, (8 * bytes) / (format.width * format.height * trial.frames)) };
  for (const scale of scalesToTry(format, request)) {
    const model = plainModelAt(scale);
    const guess = levelForPixels(last.level, (last.scale / scale) ** 2, settings);
    const stream = await estimateStream(trial, model, guess, sampling(model));
    streams.push(stream);
    last = { scale, level: stream.level };
    const [peak] = bestFirst(streams);
    if (peak.fits && peak !== stream) break;
  }

  // That last one gets its networks too, since they gain more where there is more to restore.
  const [peak] = bestFirst(streams);
  const estimates = [...streams];
  for (const stream of streams) {
    if (stream !== streams.at(-1) && !isWithin(SAMPLE_ERROR, peak, stream)) continue;
    for (const model of networksAt(stream.model.info.scale, request))
      estimates.push(await estimateNetwork(trial, model, stream, sampling(model)));
  }
  return { estimates: bestFirst(estimates), plain: streams[0] };
}

/** The samples' favourite, and what they may have underrated: the plain encode, and a network adapted to that. */
export function finalistsOf({ estimates, plain }: Ranking): Estimate[] {
  const [favourite] = estimates;
  const finalists = new Set([favourite]);
  // The samples err between streams. A gain on the very same stream is sure enough.
  if (favourite.files !== plain.files && isWithin(SAMPLE_ERROR, favourite, plain)) finalists.add(plain);
  const adapting = estimates.find(
    ({ model: { info } }) => info.settings.adapt && info.scale === plain.model.info.scale,
  );
  if (adapting && isWithin(GOOD_LEAD, favourite, plain)) finalists.add(adapting);
  return [...finalists];
}
