import "../support/dispose.ts";

export { type BareNetwork, dataFilesOf } from "../import/external-data.ts";
export { isOnnx, isZip, networkAmong } from "../import/network-files.ts";
export { type PackOptions, packNetwork } from "../import/pack.ts";
export { NETWORK_RANGES } from "../import/range.ts";
export { type Question, questionIn } from "../import/refusal.ts";
export {
  Catalogue,
  DEFAULT_FILTER_SCALE,
  DEFAULT_MODEL,
  DEFAULT_MODEL_TO_ADAPT,
  DEFAULT_UPSCALER,
} from "./catalogue.ts";
export { chain, whyNotChained } from "./chain.ts";
export { BICUBIC_LANCZOS, bicubicLanczos, FULL_SIZE, filterModel } from "./filters.ts";
export { BLEND, MINTERPOLATE } from "./frame-dropping.ts";
export {
  type Adaptable,
  type Conditions,
  type Correct,
  EXITS,
  type Exit,
  type Half,
  type HalfInfo,
  NO_LOSS,
  type Reduction,
  type Restorer,
  type Shrinker,
} from "./half.ts";
export { withLumaOffsets } from "./luma-offsets.ts";
export { MAX_BLUR, MAX_SCALE } from "./manifest.ts";
export {
  checkRestorer,
  framesPerGroup,
  hasRestorer,
  hasWeights,
  isUpscaler,
  type Model,
  type ModelInfo,
  type ModelSettings,
  pair,
  withInfo,
  withSettings,
} from "./model.ts";
export {
  chainOf,
  exactNameOf,
  formatModelName,
  identityOf,
  idWithHash,
  isNamed,
  isSameModel,
  joinLinks,
  linksOf,
  type ModelName,
  parseModelChain,
  shortNameOf,
  splitScale,
} from "./name.ts";
export { MAX_SEED } from "./noise.ts";
export { type Constant, type Graph, isFloatType, type Node, readOnnx } from "./onnx.ts";
export { checkPackageSize, openPackage, type PackageFiles } from "./package.ts";
export { tilesInexactly } from "./tiling.ts";
export {
  type ClipWeights,
  forWholeClip,
  LUMA_LEVELS,
  MAX_LEVEL,
  MAX_SETS,
  MAX_STRETCHES,
  packWeights,
  STEP_UNIT,
  type Stretch,
  unpackWeights,
  type WeightChange,
} from "./weight-change.ts";
export { openZippedPackage, zipPackage, zippedFiles } from "./zip.ts";
