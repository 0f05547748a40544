// The score that a choice between methods goes by.

import type { Backend } from "@rescale/core/backend";
import { RescaleError } from "@rescale/core/support";
import { type Bytes, type FrameFormat, planesOf } from "@rescale/core/video";
import { meanSquaredError, motionBetween, psnr, VMAF_MIN_SIDE, vmafFeatures, vmafScore } from "@rescale/metrics";
import { tooSmallFor } from "../report/curves.ts";
import { METRICS, sum } from "../report/metrics.ts";

export const GOAL_METRICS = ["psnrPlaneY", "vmaf", "vmafNeg"] as const;
export type GoalMetric = (typeof GOAL_METRICS)[number];

/** Consecutive frames of a source. */
export interface Wanted {
  format: FrameFormat;
  frames: Bytes[];
  /** The frame before them, if there is one. */
  before?: Bytes;
}

export interface Yardstick {
  name: string;
  unit: string;
  /** About how many of its units one dB of PSNR is worth. */
  perDb: number;
  /** A value for each frame. */
  measure(wanted: Wanted, seen: Bytes[], backend: Backend): Promise<number[]>;
  pool(values: number[]): number;
}

export const mean = (values: number[]): number => sum(values) / values.length;
const lumaOf = (frame: Bytes, format: FrameFormat): Bytes => planesOf(frame, format)[0];

/** As ffmpeg gives it. */
export const LUMA_PSNR: Yardstick = {
  name: "luma PSNR",
  unit: "dB",
  perDb: 1,
  measure: async ({ format, frames }, seen) =>
    frames.map((frame, index) => meanSquaredError(lumaOf(frame, format), lumaOf(seen[index], format))),
  pool: (errors) => psnr(mean(errors)),
};

/** Motion is taken from the frame before alone, since only some frames are scored. */
function vmafYardstick(metric: "vmaf" | "vmafNeg"): Yardstick {
  async function measure({ format, frames, before }: Wanted, seen: Bytes[], backend: Backend): Promise<number[]> {
    const { width, height } = format;
    if (Math.min(width, height) < VMAF_MIN_SIDE) throw new RescaleError("invalid-option", tooSmallFor(metric));
    const [reference, distorted] = [frames, seen].map((own) => own.map((frame) => lumaOf(frame, format)));
    const planes = [before ? lumaOf(before, format) : reference[0], ...reference].map((data) => ({
      width,
      height,
      data,
    }));
    const sums = await backend.measureVmaf(reference, distorted, { width, height });
    return sums.map((own, index) =>
      vmafScore(vmafFeatures(own, format)[metric === "vmaf" ? 0 : 1], motionBetween(planes[index], planes[index + 1])),
    );
  }
  return { name: METRICS[metric].name, unit: "points", perDb: 4, measure, pool: mean };
}

export function yardstickOf(metric: GoalMetric = "psnrPlaneY"): Yardstick {
  return metric === "psnrPlaneY" ? LUMA_PSNR : vmafYardstick(metric);
}
