// From a clip and the settings to the work that they ask for.

import { isLossy, needsChoice } from "@rescale/core/media";
import { type Catalogue, checkRestorer, type Model, parseModelChain, withSettings } from "@rescale/core/model";
import { chooseRestorer, readTag } from "@rescale/core/pipeline";
import { convertClip } from "@rescale/core/video";
import type { CachedSource } from "./cached-source.ts";
import type { Job } from "./job.ts";
import type { OpenClip, Settings } from "./protocol.ts";
import { RestoreJob } from "./restore-job.ts";
import { RoundTripJob } from "./round-trip-job.ts";
import { SampleJob, sampleAt } from "./sample-job.ts";
import { SourceJob } from "./source-job.ts";
import type { TimeEstimator } from "./time-estimator.ts";

/** Its runs teach the estimator. */
export function findTimedModel(catalogue: Catalogue, name: string, estimator: TimeEstimator): Model {
  const model = catalogue.find(parseModelChain(name));
  checkRestorer(model.info, "the studio");
  return estimator.watch(model);
}

function conditioned(model: Model, { seed, blur, adapt, encoding }: Settings): Model {
  return withSettings(model, { seed, blur, adapt: adapt && isLossy(encoding) });
}

export async function planJob(
  source: CachedSource,
  settings: Settings,
  catalogue: Catalogue,
  estimator: TimeEstimator,
): Promise<{ job: Job; shown: OpenClip }> {
  const { clip } = source;
  const { name, video, notes, damage, decodesSlowly } = clip;
  const opened = { name, notes, damage, decodesSlowly, skipped: clip.range?.start ?? 0 };
  const { model, rival, seed, blur, encoding } = settings;
  const tag = readTag(clip);
  const waitsForChoice = settings.job !== "upscale" && needsChoice(video.format, encoding, settings);
  if (!tag && (settings.job === "files" || settings.job === "fit" || waitsForChoice))
    return { job: new SourceJob(source), shown: { ...opened, video, hasSource: true } };
  if (!tag && settings.job !== "upscale") {
    const find = (name: string): Model => conditioned(findTimedModel(catalogue, name, estimator), settings);
    const jobOn = (own: CachedSource): Job =>
      new RoundTripJob(own, find(model), settings, estimator, rival && rival !== model ? find(rival) : undefined);
    const span = settings.sample === undefined ? undefined : sampleAt(video, settings.sample);
    const whole = source.convertedFor(encoding, settings);
    const job = span ? new SampleJob(whole, span, jobOn(whole.sample(span)), jobOn(whole)) : jobOn(whole);
    return { job, shown: { ...opened, video, hasSource: true } };
  }
  // An export fixes its model and its blur, whatever the form holds.
  const request = tag ? { seed } : { seed, blur, model: catalogue.find(parseModelChain(settings.upscaler)) };
  const { model: restorer, suggestedBlur } = await chooseRestorer(clip, catalogue, request);
  // More bits are added before restoring, so that the restorer can fill them. Any loss comes after it.
  const job = new RestoreJob(settings.depth === 10 ? convertClip(clip, { depth: 10 }) : clip, restorer, settings);
  const { original } = job.video;
  const fullSize = { ...original, format: { ...original.format, depth: video.format.depth } };
  const madeWith = tag && {
    model: catalogue.findByHash(tag, name).info,
    isYuv420: video.format.layout === "yuv420p",
    encoding: tag.codec && job.video.method.encoding,
  };
  return { job, shown: { ...opened, video: fullSize, hasSource: false, suggestedBlur, madeWith } };
}
