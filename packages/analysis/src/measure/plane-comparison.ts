// The scores that are taken on YUV planes as they are stored: their PSNR, VMAF, and the temporal measures.

import type { Backend } from "@rescale/core/backend";
import { type Bytes, type FrameFormat, planesOf, type Span } from "@rescale/core/video";
import {
  type FrameScore,
  meanSquaredError,
  motionBetween,
  type Plane,
  scoreLuma,
  type TemporalScore,
  temporalScore,
  VMAF_MIN_SIDE,
  type VmafFeatures,
  vmafFeatures,
  vmafScore,
} from "@rescale/metrics";
import type { Planes } from "../report/metrics.ts";

/** The measures that are taken only on request. */
export interface Measures {
  vmaf?: boolean;
  temporal?: boolean;
}

export type VmafScores = Pick<FrameScore, "vmaf" | "vmafNeg">;
export type PlaneScore = Pick<FrameScore, "psnrPlaneY" | "vmaf" | "vmafNeg">;

interface Frame {
  errors: Planes;
  features?: VmafFeatures[];
  scores: VmafScores;
  ofLuma: PlaneScore;
  /** From the frame before, once that is there too. */
  step?: { motion: number; temporal?: TemporalScore };
  /** Kept until both neighbours have come. */
  lumas?: { reference: Plane; distorted: Plane };
}

function planeErrors(reference: Bytes, distorted: Bytes, format: FrameFormat): Planes {
  const others = planesOf(distorted, format);
  const [y, u, v] = planesOf(reference, format).map((plane, index) =>
    meanSquaredError(plane, others[index], format.depth),
  );
  return { y, u, v };
}

/** Spans may come in any order. A frame's VMAF is final once its neighbours are there, since it takes their motion. */
export class PlaneComparison {
  /** Of the frames that it has been given. */
  format?: FrameFormat;
  readonly #frames: (Frame | undefined)[] = [];

  constructor(private readonly measures: Measures = {}) {}

  async add(
    { start }: Span,
    reference: Bytes[],
    distorted: Bytes[],
    format: FrameFormat,
    backend: Backend,
  ): Promise<void> {
    if (this.#frames[start]) return;
    this.format = format;
    const { width, height, depth } = format;
    const { vmaf, temporal } = this.measures;
    const [wanted, seen] = [reference, distorted].map((frames) => frames.map((frame) => planesOf(frame, format)[0]));
    const sums =
      vmaf && Math.min(width, height) >= VMAF_MIN_SIDE
        ? await backend.measureVmaf(wanted, seen, { width, height, depth })
        : undefined;
    for (const [index, frame] of reference.entries()) {
      const [first, second] = [wanted, seen].map((lumas) => ({ width, height, depth, data: lumas[index] }));
      this.#frames[start + index] = {
        errors: planeErrors(frame, distorted[index], format),
        features: sums && vmafFeatures(sums[index], format),
        scores: vmaf ? { vmaf: null, vmafNeg: null } : {},
        ofLuma: scoreLuma(first, second),
        lumas: sums || temporal ? { reference: first, distorted: second } : undefined,
      };
    }
    for (let frame = start; frame <= start + reference.length; frame++) this.#link(frame);
    for (let frame = start - 1; frame <= start + reference.length; frame++) this.#settle(frame);
  }

  scoresAt(frame: number): PlaneScore | undefined {
    const own = this.#frames[frame];
    return own && { ...own.scores, ...own.ofLuma };
  }

  /** Of the frames scored so far, in their order. */
  findings(): { planeErrors: Planes[]; temporal: TemporalScore[]; scores: VmafScores[] } {
    const frames = this.#frames.filter((frame) => frame !== undefined);
    return {
      planeErrors: frames.map(({ errors }) => errors),
      temporal: frames.flatMap(({ step }) => step?.temporal ?? []),
      scores: frames.map(({ scores }) => scores),
    };
  }

  #link(frame: number): void {
    const earlier = this.#frames[frame - 1]?.lumas;
    const own = this.#frames[frame];
    const later = own?.lumas;
    if (!earlier || !later) return;
    own.step = {
      motion: own.features ? motionBetween(earlier.reference, later.reference) : 0,
      temporal: this.measures.temporal
        ? temporalScore([earlier.reference, later.reference], [earlier.distorted, later.distorted])
        : undefined,
    };
  }

  #settle(frame: number): void {
    const own = this.#frames[frame];
    if (!own) return;
    const motions = [frame === 0 ? 0 : own.step?.motion, this.#frames[frame + 1]?.step?.motion].filter(
      (motion) => motion !== undefined,
    );
    if (motions.length === 2) own.lumas = undefined;
    const [vmaf, vmafNeg] =
      own.features?.map((features) => vmafScore(features, motions.length > 0 ? Math.min(...motions) : 0)) ?? [];
    if (own.features) own.scores = { vmaf, vmafNeg };
  }
}
