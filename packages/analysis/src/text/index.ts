export {
  CODEC_LABELS,
  describeEncoder,
  describeEncoding,
  describeMethod,
  describeRate,
  labelOf,
  labelWithScale,
} from "./labels.ts";
export { Pace } from "./pace.ts";
export { formatBytes, formatDuration, formatKbit, parseBytes } from "./units.ts";
export { lossyWarning, tilingWarning } from "./warnings.ts";
