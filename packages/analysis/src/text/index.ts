export {
  CODEC_LABELS,
  describeAdaptation,
  describeEncoder,
  describeEncoding,
  describeMethod,
  describeRate,
  describeWeights,
  labelOf,
  labelWithScale,
  listInWords,
  RATE_LABELS,
} from "./labels.ts";
export {
  namesWithFolders,
  numberNamesakes,
  pathOfInput,
  renamed,
  renameIn,
  shortPaths,
  unusedName,
  withDistinctLabels,
} from "./names.ts";
export { Pace } from "./pace.ts";
export {
  findChoice,
  parseBitrate,
  parseBitrates,
  parseBytes,
  parseChoice,
  parseHeight,
  parseNumber,
  parseScale,
  parseSeconds,
  splitNumbers,
} from "./parse.ts";
export { formatBytes, formatDuration, formatKbit } from "./units.ts";
export { encodingWarning, tilingWarning } from "./warnings.ts";
