export {
  CODEC_LABELS,
  describeAdaptation,
  describeEncoder,
  describeEncoding,
  describeMethod,
  describeRate,
  labelOf,
  labelWithScale,
  RATE_LABELS,
  rateHeading,
} from "./labels.ts";
export { Pace } from "./pace.ts";
export { formatBytes, formatDuration, formatKbit, parseBitrate, parseBytes } from "./units.ts";
export { encodingWarning, tilingWarning } from "./warnings.ts";
