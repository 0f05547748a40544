import "../support/dispose.ts";

export { encodingForBrowsers, playsInBrowsers } from "./browsers.ts";
export { codedFormat } from "./coded-format.ts";
export { conversionFor, type EncoderName, isEightBitSdr, needsChoice } from "./conversion.ts";
export { ENCODER_PATH, type EncodeReply, encodeOrderSchema, SERVED_CODECS } from "./encode-order.ts";
export { type EncoderParam, formatParams, parseParams } from "./encoder-params.ts";
export {
  ALL_PRESETS,
  CHROMA_FORMATS,
  CODECS,
  type CodecName,
  type Container,
  encoderOf,
  LOSSY_CODECS,
  type LossyCodec,
  type LossyEncoder,
  listCodecs,
  lossyEncoderOf,
  MAX_LEVEL,
  PRESETS,
  RATE_MODES,
  type RateMode,
  TUNES,
  type Tune,
} from "./encoders.ts";
export {
  atRate,
  checkEncoding,
  DEFAULT_ENCODER_SETTINGS,
  DEFAULT_QP,
  type EncoderSettings,
  type Encoding,
  faultIn,
  framesPerGop,
  isLossy,
  LOSSLESS,
  type LossyEncoding,
  MAX_FORCED_KEY_FRAMES,
  MAX_QP,
  needsOwnStream,
  type RateControl,
  RESTORED_QP,
  settingsIn,
} from "./encoding.ts";
export { type EncodingFields, encodingFrom, fieldsOf } from "./encoding-fields.ts";
export { bracket, levelForPixels, nearestLevel, nextLevel, type Probe, shareOfWay } from "./level-search.ts";
export type {
  AudioChoice,
  AudioTrack,
  EncodeRequest,
  Fingerprint,
  FirstPass,
  MediaIo,
  MuxOptions,
  Packet,
  RawVideo,
  Rendition,
  Renditions,
  SplitOptions,
  Streams,
} from "./media-io.ts";
export { keyFramesOf } from "./media-io.ts";
export { type FrameQuantiser, qpOfStream, type StreamQuantisers } from "./quantiser.ts";
