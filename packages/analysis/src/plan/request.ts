// What the planner is asked.

import type { EncoderSettings, RateMode } from "@rescale/core/media";
import type { Model } from "@rescale/core/model";
import type { Audience } from "../measure/viewing.ts";

/** The metrics that methods can be chosen by. The first is the default. */
export const PLAN_METRICS = ["psnrPlaneY", "vmaf", "vmafNeg"] as const;
export type PlanMetric = (typeof PLAN_METRICS)[number];

/** A QP, a CRF, the video's bits a second, or the most bytes that the whole file may take. */
export interface Target {
  mode: RateMode | "size";
  value: number;
}

export interface PlanRequest {
  target: Target;
  audience: Audience;
  metric?: PlanMetric;
  settings: EncoderSettings;
  /** Those of the settings that the user has named. A stream that differs from them is not copied. */
  named?: Partial<Pick<EncoderSettings, "codec" | "chroma">>;
  /** With it, no other model is tried. */
  model?: Model;
  /** With it, no other scale is tried. */
  scale?: number;
  /** Those that may be tried beside plain scaling, for an audience that restores. */
  networks?: Model[];
}
