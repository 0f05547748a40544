// From a clip and the settings to the work that they ask for.

import { blurred, type Catalogue, type Model, readTag, seeded } from "@rescale/core";
import type { Forecast } from "./forecast.ts";
import { modelKey, type OpenClip, type Settings } from "./protocol.ts";
import { RestoreJob } from "./restore-job.ts";
import { RoundTripJob } from "./round-trip-job.ts";
import type { Source } from "./source.ts";

export const keyOf = ({ info }: Model): string => modelKey(info.id, info.spatialFactor);

/** Its runs teach the forecast. */
export function findModel(catalogue: Catalogue, key: string, forecast: Forecast): Model {
  return forecast.watch(catalogue.listWithFactors().find((model) => keyOf(model) === key) ?? catalogue.find(key));
}

export async function planJob(
  source: Source,
  settings: Settings,
  catalogue: Catalogue,
  forecast: Forecast,
): Promise<{ job: RoundTripJob | RestoreJob; shown: OpenClip }> {
  const { name, video, notes } = source.clip;
  const { model, rival, seed, blur, codec } = settings;
  const tag = readTag(source.clip);
  if (!tag && settings.job !== "upscale") {
    const find = (key: string): Model => blurred(seeded(findModel(catalogue, key, forecast), seed), blur);
    const job = new RoundTripJob(source, find(model), codec, rival && rival !== model ? find(rival) : undefined);
    return { job, shown: { name, video, notes, hasSource: true } };
  }
  const restorer = tag ? catalogue.makerOf(tag, name) : catalogue.find(settings.upscaler);
  const suggestedBlur = !tag && restorer.info.blurRange ? await source.suggestedBlur() : undefined;
  const job = new RestoreJob(source.clip, blurred(seeded(restorer, seed), tag ? tag.blur : (blur ?? suggestedBlur)));
  const madeWith = tag && { model: restorer.info, codec: tag.codec };
  return { job, shown: { name, video: job.video.original, notes, hasSource: false, suggestedBlur, madeWith } };
}
