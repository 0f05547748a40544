// The planner's scores. All come from the comparison, so they are those of `eval` and `compare`.

import { type MediaContext, SmallVideo, type SourceVideo } from "@rescale/core/pipeline";
import { RescaleError } from "@rescale/core/support";
import type { MediaFile } from "@rescale/core/video";
import { restoringFor } from "../adapt/carried.ts";
import type { PlaneScore } from "../measure/plane-comparison.ts";
import { type Audience, scoreView, viewFor } from "../measure/viewing.ts";
import { tooSmallFor } from "../report/curves.ts";
import { isVmaf, meanScore } from "../report/metrics.ts";
import type { Encoded } from "./encode.ts";
import type { PlanMetric } from "./request.ts";

/** A place on a rate–distortion curve. */
export interface Point {
  /** The video's, with any weights. */
  bytes: number;
  score: number;
}

export interface Scored<File, Own = Encoded<File>> extends Point {
  encoded: Own;
  /** Set if a network's part of the score was measured on patches, and not on every frame. */
  isEstimate?: boolean;
}

/** How far `one` scores above `other` at equal bytes. `slope` is what a score gains when the bytes double. */
export function leadOver(one: Point, other: Point, slope: number): number {
  return one.score - other.score - slope * Math.log2(one.bytes / other.bytes);
}

export function meanOf(frames: PlaneScore[], metric: PlanMetric): number {
  const mean = meanScore(frames)[metric];
  if (typeof mean !== "number") throw new RescaleError("invalid-option", tooSmallFor(metric));
  return mean;
}

export type Written = Pick<Encoded<MediaFile>, "file" | "model" | "adaptation">;

/** Of every frame of a finished file, as the audience sees it. */
export async function scoreFile(
  source: SourceVideo,
  encoded: Written,
  audience: Audience,
  metric: PlanMetric,
  context: MediaContext,
): Promise<number> {
  const { file, adaptation } = encoded;
  const model = adaptation ? restoringFor(encoded.model, adaptation) : encoded.model;
  await using video = new SmallVideo(await context.media.open(file, "the small video"), model);
  await video.check(context);
  return meanOf(await scoreView(source, viewFor(audience, video), video.spans, isVmaf(metric), context), metric);
}
