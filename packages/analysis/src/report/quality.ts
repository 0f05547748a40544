// From the scores of frames to those of a clip, whoever made the frames.

import type { Bytes, Rect } from "@rescale/core/video";
import type { FrameScore, TemporalScore } from "@rescale/metrics";
import {
  clipMeans,
  framesFor,
  type Metric,
  metricsIn,
  type Planes,
  type Pooled,
  pooledOf,
  psnrOfPlanes,
  spreadOf,
  sum,
} from "./metrics.ts";

export const FLOW_ESTIMATOR = "Rescale Studio's own pyramidal Lucas–Kanade";

/** The part of a frame that differs most, in RGBA. */
export interface WorstFrame {
  frame: number;
  psnrY: number;
  area: Rect;
  reference: Bytes;
  distorted: Bytes;
}

/** What a comparison has found, in the order of the frames. */
export interface Findings {
  scores: FrameScore[];
  /** The mean squared errors of each frame's YUV planes. */
  planeErrors: Planes[];
  /** From each frame to the next, if that was asked for. */
  temporal?: TemporalScore[];
  worst?: WorstFrame[];
}

export interface Quality extends FrameScore {
  /** On the YUV planes as they are stored, with no border. */
  psnrPlanes: Planes;
  /** The standard deviation of the frames' PSNR-Y. */
  spread: number;
  pooled: Partial<Record<Metric, Pooled>>;
  /** Null unless it was asked for. */
  temporal: (TemporalScore & { flow: string }) | null;
}

/** `counted` are the frames that are not left out as exact. */
export function qualityOf({ scores, planeErrors, temporal = [] }: Findings, counted: FrameScore[]): Quality {
  const psnrPlanes = psnrOfPlanes(planeErrors);
  const pooled = metricsIn(scores[0])
    .filter((metric) => scores[0][metric] !== null)
    .map((metric) => [metric, pooledOf(framesFor(metric, scores, counted).map((score) => score[metric] ?? 0))]);
  const mean = (measure: keyof TemporalScore): number => sum(temporal.map((score) => score[measure])) / temporal.length;
  return {
    ...clipMeans(scores, counted),
    psnrPlaneY: psnrPlanes.y,
    psnrPlanes,
    spread: spreadOf(counted),
    pooled: Object.fromEntries(pooled),
    temporal:
      temporal.length > 0 ? { tOf: mean("tOf"), warpingError: mean("warpingError"), flow: FLOW_ESTIMATOR } : null,
  };
}
