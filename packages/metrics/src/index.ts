export { type Bjontegaard, bjontegaard, type RatePoint } from "./bjontegaard.ts";
export { compare, type FrameScore, LUMA, type Picture, psnr, scoredRegion } from "./score.ts";
export { SSIM_WINDOW } from "./ssim.ts";
