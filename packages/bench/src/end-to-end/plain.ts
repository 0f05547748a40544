// What anyone gets from ffmpeg: `medium` at full size, tuned for PSNR.

import type { Word } from "./workbench.ts";

export const PLAIN_ENCODERS = {
  h264: ["-c:v", "libx264", "-preset", "medium", "-tune", "psnr"],
  hevc: ["-c:v", "libx265", "-preset", "medium", "-tune", "psnr"],
  av1: ["-c:v", "libsvtav1", "-preset", 6, "-svtav1-params", "tune=1"],
};
export type Codec = keyof typeof PLAIN_ENCODERS;

/** The distance between two points of a curve. */
export const CRF_STEP = 8;

export const isCrf = (codec: Codec, crf: number): boolean => crf >= 1 && crf <= (codec === "av1" ? 63 : 51);

export function plainEncode(clip: string, codec: Codec, crf: number): Word[] {
  return ["-i", clip, "-an", "-fps_mode", "passthrough", ...PLAIN_ENCODERS[codec], "-crf", crf];
}
