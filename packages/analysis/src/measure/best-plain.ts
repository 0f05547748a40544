// The planner's search for the best plain encode, as the terms of a sweep.

import { atRate, type LossyEncoding, levelForPixels } from "@rescale/core/media";
import { hasWeights, type Model } from "@rescale/core/model";
import { bytesAtBitrate, type MediaContext } from "@rescale/core/pipeline";
import type { Clip } from "@rescale/core/video";
import { plainModelAt, scalesToTry } from "../plan/candidates.ts";
import type { Effort } from "../plan/effort.ts";
import type { Aim } from "../plan/estimate.ts";
import { rank } from "../plan/rank.ts";
import { PLAN_METRICS, type PlanRequest } from "../plan/request.ts";
import type { Metric } from "../report/metrics.ts";

interface Search {
  model: Model;
  /** They differ in their rate control alone. */
  encodings: LossyEncoding[];
  effort: Effort;
  metric: Metric;
}

/**
 * Gives the encodings with the best settings, and the plain scales that a network must beat. It searches at the model's
 * fewest bytes, where the best picture is smallest: every larger one may be the best at some other rate.
 */
export async function searchPlain(
  clip: Clip,
  { model: { info }, encodings, effort, metric }: Search,
  context: MediaContext,
): Promise<{ encodings: LossyEncoding[]; baselines: Model[] }> {
  const [settings] = encodings;
  const { mode } = settings.rate;
  const values = encodings.map(({ rate }) => rate.value);
  const aim: Aim =
    mode === "bitrate"
      ? { mode: "bytes", value: bytesAtBitrate(Math.min(...values), clip.video.timing).wanted }
      : { mode: "level", value: levelForPixels(Math.max(...values), info.scale ** 2, settings) };
  const request: PlanRequest = {
    target: settings.rate,
    audience: "restored",
    metric: PLAN_METRICS.find((own) => own === metric),
    effort,
    settings,
    scale: hasWeights(info) ? undefined : 1,
  };
  const { plain } = await rank(clip, request, aim, context);
  const scales = scalesToTry(clip.video.format, request).filter((scale) => scale <= plain.model.info.scale);
  return {
    encodings: values.map((value) => atRate(plain.settings, mode, value)),
    baselines: scales.map(plainModelAt),
  };
}
