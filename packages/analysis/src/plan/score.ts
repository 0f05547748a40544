// The planner's scores. All come from the comparison, so they are those of `eval` and `compare`.

import { concerning, type MediaContext, SmallVideo, type SourceVideo } from "@rescale/core/pipeline";
import { RescaleError } from "@rescale/core/support";
import type { MediaFile } from "@rescale/core/video";
import { restoringFor } from "../adapt/carried.ts";
import type { PlaneScore } from "../measure/plane-comparison.ts";
import { type Audience, scoreView, viewFor } from "../measure/viewing.ts";
import { tooSmallFor } from "../report/curves.ts";
import { isVmaf, meanScore } from "../report/metrics.ts";
import { labelWithScale } from "../text/labels.ts";
import type { Encoded } from "./encode.ts";
import type { PlanMetric } from "./request.ts";

export function meanOf(frames: PlaneScore[], metric: PlanMetric): number {
  const mean = meanScore(frames)[metric];
  if (typeof mean !== "number") throw new RescaleError("invalid-option", tooSmallFor(metric));
  return mean;
}

/** Of every frame of a finished file, as the audience sees it. */
export async function scoreFile(
  source: SourceVideo,
  encoded: Encoded<MediaFile>,
  audience: Audience,
  metric: PlanMetric,
  context: MediaContext,
): Promise<number> {
  const { file, adaptation } = encoded;
  const model = adaptation ? restoringFor(encoded.model, adaptation) : encoded.model;
  await using video = new SmallVideo(await context.media.open(file, "the small video"), model);
  await video.check(context);
  const own = concerning(labelWithScale(model.info), context);
  return meanOf(await scoreView(source, viewFor(audience, video), video.spans, isVmaf(metric), own), metric);
}
