import "../support/dispose.ts";

export {
  type Clip,
  checkFrameSize,
  type Damage,
  excerpt,
  MAX_FRAME_SIDE,
  type MediaFile,
  numbersIn,
  type Span,
  spansOf,
  type VideoInfo,
} from "./clip.ts";
export { ClipReader } from "./clip-reader.ts";
export { assumedMatrix, type ColourTransform, yuvToRgb } from "./colour.ts";
export { type Filter, filterTaps, isFilter } from "./filters.ts";
export {
  type Bytes,
  bytesPerFrame,
  chromaPlane,
  type FrameFormat,
  type Layout,
  type Matrix,
  pixelsOf,
  type Rect,
  rgbaFormat,
  roundUp,
  type Size,
  sameSize,
  scaleSize,
} from "./frame.ts";
export { inNaturalOrder, isPng, openPngFrames, type PngSource } from "./png-frames.ts";
export { resampler } from "./resample.ts";
export { toRgba } from "./rgba.ts";
export { type Decoded, fromTenBits } from "./ten-bits.ts";
export { durationSeconds, frameCount, frameEdges, steadyTiming, type Timing, timingFromTimestamps } from "./timing.ts";
export { HDR_NAMES } from "./tone-map.ts";
