import "./dispose.ts";

export {
  type FrameScore,
  LUMA,
  psnr,
  type Similarity,
  SSIM_WINDOW,
  scoredRegion,
  ssimScales,
  ssimScores,
} from "@rescale/metrics";
export * from "./backend.ts";
export * from "./choose-backend.ts";
export * from "./codec.ts";
export * from "./cpu/backend.ts";
export { toRgba } from "./cpu/colour.ts";
export * from "./cpu/contrast.ts";
export * from "./cpu/inspect.ts";
export { resampler } from "./cpu/resample.ts";
export * from "./errors.ts";
export * from "./model/catalogue.ts";
export * from "./model/chain.ts";
export * from "./model/classical.ts";
export * from "./model/filters.ts";
export * from "./model/frame-dropping.ts";
export { MAX_SCALE } from "./model/manifest.ts";
export * from "./model/model.ts";
export { MAX_SEED } from "./model/noise.ts";
export * from "./model/package.ts";
export * from "./model/zip.ts";
export * from "./pipeline/evaluate.ts";
export * from "./pipeline/origin.ts";
export * from "./pipeline/small-video.ts";
export * from "./pipeline/stages.ts";
export * from "./pipeline/tag.ts";
export * from "./pipeline/windows.ts";
export * from "./pipeline/write.ts";
export * from "./report/chart.ts";
export * from "./report/csv.ts";
export * from "./report/curves.ts";
export * from "./report/metrics.ts";
export * from "./report/report.ts";
export * from "./report/result.ts";
export * from "./settings.ts";
export * from "./study/fit.ts";
export * from "./study/suggest-blur.ts";
export * from "./study/sweep.ts";
export * from "./turns.ts";
export * from "./video/clip.ts";
export { assumedMatrix, COLOUR_SHIFT, type ColourTransform, rgbToYuv, yuvToRgb } from "./video/colour.ts";
export * from "./video/frame.ts";
export * from "./video/png-frames.ts";
export * from "./video/ten-bits.ts";
export * from "./video/timing.ts";
export { HDR_NAMES } from "./video/tone-map.ts";
export * from "./words.ts";
