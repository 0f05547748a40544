import "../support/dispose.ts";

export {
  atQp,
  CHROMA_FORMATS,
  CODECS,
  type CodecName,
  type Container,
  DEFAULT_ENCODER_SETTINGS,
  DEFAULT_QP,
  ENCODERS,
  type EncoderSettings,
  type Encoding,
  type EncodingFields,
  encodingFrom,
  fieldsOf,
  isLossy,
  LOSSLESS,
  LOSSY_CODECS,
  type LossyEncoding,
  MAX_QP,
  PRESETS,
  type RateControl,
} from "./encoding.ts";
export type { EncodeRequest, MediaIo, Packet } from "./media-io.ts";
