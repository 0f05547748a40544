// Models were trained on x265 at a constant QP. Any other stream is given the QP that would look as coarse.

import { lossyEncoderOf } from "./encoders.ts";
import { DEFAULT_QP, type LossyEncoding, MAX_QP } from "./encoding.ts";

/** What a frame's header says. AV1's quantiser is its index, from 0 to 255. */
export interface FrameQuantiser {
  bytes: number;
  quantiser: number;
}

export interface StreamQuantisers {
  /** In `adaptive-hevc`, blocks depart from their frame's QP. They mostly go lower, where other frames reference them. */
  kind: "hevc" | "adaptive-hevc" | "h264" | "av1";
  frames: FrameQuantiser[];
}

/** From the mean quantiser to a QP. They were fitted on training clips, so that the PSNR is that of x265 at that QP. */
const LINES: Record<StreamQuantisers["kind"], { offset: number; slope: number }> = {
  hevc: { offset: 0, slope: 1 },
  "adaptive-hevc": { offset: -3.5, slope: 1 },
  h264: { offset: 3, slope: 1 },
  av1: { offset: 16.5, slope: 0.117 },
};

/** A CRF of x264 or x265 looks about as coarse as a constant QP this much higher. */
const QP_OVER_CRF = 2.5;

const wholeQp = (qp: number): number => Math.min(Math.max(Math.round(qp), 0), MAX_QP);

/** Undefined for a stream whose headers cannot be read. */
export function qpOfStream({ kind, frames }: StreamQuantisers): number | undefined {
  const total = frames.reduce((sum, { bytes }) => sum + bytes, 0);
  if (total === 0) return undefined;
  // The large frames are those that the others copy from.
  const mean = frames.reduce((sum, { bytes, quantiser }) => sum + bytes * quantiser, 0) / total;
  return wholeQp(LINES[kind].offset + LINES[kind].slope * mean);
}

export function statesItsQp(encoding: LossyEncoding): boolean {
  return encoding.rate.mode === "qp" && !lossyEncoderOf(encoding).toHevcQp;
}

/** For as long as there is no stream to read. */
export function expectedQp(encoding: LossyEncoding): number {
  const { mode, value } = encoding.rate;
  if (statesItsQp(encoding)) return value;
  if (mode === "bitrate") return DEFAULT_QP;
  return wholeQp(lossyEncoderOf(encoding).toHevcQp?.(value) ?? value + QP_OVER_CRF);
}
