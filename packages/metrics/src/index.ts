export { type Bjontegaard, bjontegaard, type RatePoint } from "./bjontegaard.ts";
export { Pchip } from "./pchip.ts";
export {
  errorOf,
  type FrameScore,
  isExact,
  LUMA,
  meanSquaredError,
  type Picture,
  type Plane,
  psnr,
  scoredRegion,
  scoreFrame,
  scoreLuma,
  ssimMap,
} from "./score.ts";
export { type Similarity, SSIM_WINDOW, ssimScales, ssimScores } from "./ssim.ts";
export { type TemporalScore, temporalScore } from "./temporal.ts";
export { type VmafFeatures, vmafFeatures, vmafScore } from "./vmaf/model.ts";
export { motionBetween, vmafSums } from "./vmaf/on-cpu.ts";
export { admScales, GAIN_LIMITS, VMAF_MIN_SIDE, type VmafSums, vifScales } from "./vmaf/scales.ts";
