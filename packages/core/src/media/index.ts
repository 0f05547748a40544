import "../support/dispose.ts";

export { encodingForBrowsers, playsInBrowsers } from "./browsers.ts";
export { codedFormat } from "./coded-format.ts";
export { type Container, checkEncoding, encoderOf, faultIn, lossyEncoderOf } from "./encoders.ts";
export {
  ALL_PRESETS,
  atRate,
  CHROMA_FORMATS,
  CODECS,
  type CodecName,
  DEFAULT_ENCODER_SETTINGS,
  DEFAULT_QP,
  type EncoderSettings,
  type Encoding,
  isLossy,
  LOSSLESS,
  LOSSY_CODECS,
  type LossyEncoding,
  MAX_AV1_LEVEL,
  MAX_QP,
  PRESETS,
  RATE_MODES,
  type RateControl,
  type RateMode,
  RESTORED_QP,
  settingsIn,
  TUNES,
} from "./encoding.ts";
export { type EncodingFields, encodingFrom, fieldsOf } from "./encoding-fields.ts";
export { bracket, nearestLevel, nextLevel, type Probe, shareOfWay } from "./level-search.ts";
export type {
  AudioChoice,
  AudioTrack,
  EncodeRequest,
  Fingerprint,
  FirstPass,
  Frames,
  MediaIo,
  Packet,
  Packing,
  Streams,
} from "./media-io.ts";
export { type FrameQuantiser, qpOfStream, type StreamQuantisers } from "./quantiser.ts";
