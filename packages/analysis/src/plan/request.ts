// What the planner is asked.

import type { EncoderSettings, RateMode } from "@rescale/core/media";
import type { Model } from "@rescale/core/model";
import type { Audience } from "../measure/viewing.ts";
import type { Effort } from "./effort.ts";

/** The metrics that methods can be chosen by. The first is the default. */
export const PLAN_METRICS = ["psnrPlaneY", "vmaf", "vmafNeg"] as const;
export type PlanMetric = (typeof PLAN_METRICS)[number];

/** A QP, a CRF, the video's bits a second, the most bytes that the whole file may take, or the clip's VMAF. */
export interface Target {
  mode: RateMode | "size" | "vmaf";
  value: number;
}

export interface PlanRequest {
  target: Target;
  audience: Audience;
  metric?: PlanMetric;
  /** Its preset is in `settings` already. */
  effort?: Effort;
  settings: EncoderSettings;
  /** Those of the settings that the user has named. A stream that differs from them is not copied. */
  named?: Partial<Pick<EncoderSettings, "codec" | "chroma">>;
  /** With it, no other model is tried. */
  model?: Model;
  /** Set if the encoder's settings are to be chosen even for a named `model`. */
  choosesSettings?: boolean;
  /** Set if a bitrate is to be met by a CRF. That takes more encodes than two passes, and under a cap gains up to 0.15 dB. */
  searchesLevel?: boolean;
  /** With it, no other scale is tried. */
  scale?: number;
  /** Set if more scales are to be tried, where a tenth of a dB matters. */
  triesFinerScales?: boolean;
  /** It is tried on top of plain scaling, for an audience that restores. */
  network?: Model;
}

export function metricOf({ target, metric = PLAN_METRICS[0] }: PlanRequest): PlanMetric {
  return target.mode === "vmaf" ? "vmaf" : metric;
}

/** A slope that samples showed, if they showed one and it is in dB. */
export function slopeOfLuma(slope: number | undefined, metric: PlanMetric): number | undefined {
  return metric === "psnrPlaneY" && slope ? slope : undefined;
}
