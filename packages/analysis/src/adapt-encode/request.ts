import type { Container } from "@rescale/core/media";
import type { Model } from "@rescale/core/model";
import type { Effort } from "../plan/effort.ts";
import type { PlanMetric } from "../plan/request.ts";

export interface AdaptRequest {
  /** A model that can adapt, at any scale. */
  network: Model;
  container: Container;
  effort: Effort;
  metric: PlanMetric;
  /** Set where AV1 does not come from ffmpeg. */
  av1Encoder?: "webcodecs";
}
