import "../support/dispose.ts";

export { Catalogue, DEFAULT_ADAPTER, DEFAULT_FILTER_SCALE, DEFAULT_MODEL, DEFAULT_UPSCALER } from "./catalogue.ts";
export { chain, whyNotChained } from "./chain.ts";
export { FULL_SIZE, filterModel } from "./classical.ts";
export { BLEND, MINTERPOLATE } from "./frame-dropping.ts";
export { MAX_BLUR, MAX_SCALE } from "./manifest.ts";
export {
  type Adaptable,
  adapting,
  blurred,
  type Conditions,
  hasWeights,
  type Model,
  type ModelInfo,
  seeded,
  shrinksWithNetwork,
  type WeightChange,
  withInfo,
} from "./model.ts";
export {
  chainOf,
  exactNameOf,
  formatModelName,
  identityOf,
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
export { type Constant, type Graph, type Node, readOnnx } from "./onnx.ts";
export { type BareNetwork, type PackOptions, packNetwork } from "./pack.ts";
export { checkPackageSize, openPackage, type PackageFiles } from "./package.ts";
export { tilesInexactly } from "./tiling.ts";
export { packChange } from "./weight-change.ts";
export { openZippedPackage, zipPackage, zippedFiles } from "./zip.ts";
