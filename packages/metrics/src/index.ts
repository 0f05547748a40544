export { type Bjontegaard, bjontegaard, type RatePoint } from "./bjontegaard.ts";
export { Pchip } from "./pchip.ts";
export {
  compare,
  type FrameScore,
  isExact,
  LUMA,
  meanSquaredError,
  type Picture,
  psnr,
  scoredRegion,
  ssimMap,
} from "./score.ts";
export { type Similarity, SSIM_WINDOW, ssimScales, ssimScores } from "./ssim.ts";
