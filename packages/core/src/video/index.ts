import "../support/dispose.ts";

export { overBlack } from "./alpha.ts";
export {
  type Clip,
  checkFrameSize,
  type Damage,
  type Decoded,
  excerpt,
  MAX_FRAME_SIDE,
  type MediaFile,
  MisleadingIndex,
  numbersIn,
  type Span,
  spansOf,
  type TimeRange,
  trim,
  type VideoInfo,
} from "./clip.ts";
export { ClipReader } from "./clip-reader.ts";
export { assumedMatrix, type ColourTransform, yuvToRgb } from "./colour.ts";
export {
  type Conversion,
  convertClip,
  convertedFormat,
  convertFrame,
  describeConversion,
  describeDepth,
  forDisplay,
  isToneMapped,
  TO_SDR,
} from "./conversion.ts";
export { holdsCoordinates, isIso6709 } from "./coordinates.ts";
export { describeDamage, paceOf } from "./damage.ts";
export { encodeDeepPng } from "./deep-png.ts";
export { atDepth, atMostTenBits, channelOf, describeExtraBits, packPixel } from "./depth.ts";
export { type Filter, filterTaps, isFilter } from "./filters.ts";
export {
  type Bytes,
  bytesPerFrame,
  bytesPerSample,
  chromaPlane,
  type Depth,
  type FrameFormat,
  type Layout,
  type Matrix,
  peakOf,
  pixelsOf,
  planesOf,
  type Rect,
  rgbaFormat,
  roundUp,
  type Samples,
  type Size,
  samePlanes,
  sameSize,
  samplePlanesOf,
  samplesOf,
  samplesPerFrame,
  scaleSize,
  stepOf,
} from "./frame.ts";
export { inNaturalOrder, openFrameFolder } from "./frame-folder.ts";
export { frameRateOf, unroundTiming } from "./frame-rate.ts";
export {
  CHROMATICITY_STEPS,
  type Chromaticity,
  contentLightSchema,
  type HdrMetadata,
  hasHdrMetadata,
  LUMINANCE_STEPS,
  type MasteringDisplay,
  masteringDisplaySchema,
} from "./hdr-metadata.ts";
export { withHeadStart } from "./head-start.ts";
export { type FrameSource, isJpeg, isPng } from "./picture-files.ts";
export { planeResampler, resampler } from "./resample.ts";
export { toRgba } from "./rgba.ts";
export {
  durationSeconds,
  frameCount,
  frameEdges,
  sliceTiming,
  steadyTiming,
  type Timing,
  timingFromTimestamps,
} from "./timing.ts";
export { hdrOf } from "./tone-map.ts";
