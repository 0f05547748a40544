// How frames become a video stream.

export const LOSSY_CODECS = ["hevc", "h264", "av1"] as const;
export const CODECS = ["lossless", ...LOSSY_CODECS] as const;
export const PRESETS = [
  "ultrafast",
  "superfast",
  "veryfast",
  "faster",
  "fast",
  "medium",
  "slow",
  "slower",
  "veryslow",
  "placebo",
] as const;
/** SVT-AV1 takes these too. */
export const NUMBERED_PRESETS = ["0", "1", "2", "3", "4", "5", "6", "7", "8", "9", "10", "11", "12", "13"] as const;
export const ALL_PRESETS = [...PRESETS, ...NUMBERED_PRESETS] as const;
export const TUNES = ["none", "psnr", "ssim"] as const;
export const CHROMA_FORMATS = ["420", "444"] as const;
export const RATE_MODES = ["qp", "crf", "bitrate"] as const;
/** Of HEVC and H.264, whose QP is also what a model is told. */
export const MAX_QP = 51;
export const MAX_AV1_LEVEL = 63;

export type CodecName = (typeof CODECS)[number];
export type RateMode = (typeof RATE_MODES)[number];

/** A lossy encoding without its rate control: what stays the same along a rate–distortion curve. */
export interface EncoderSettings {
  codec: (typeof LOSSY_CODECS)[number];
  /** Set for AV1 from the browser's encoder, and not from ffmpeg's. */
  encoder?: "webcodecs";
  preset: (typeof ALL_PRESETS)[number];
  chroma: (typeof CHROMA_FORMATS)[number];
  /** Without it, the encoder's own tuning. */
  tune?: Exclude<(typeof TUNES)[number], "none">;
}

/**
 * A QP or a CRF is a "level". The fraction of a QP is the share of the frames that take the next whole one. A bitrate is
 * in bits a second.
 */
export interface RateControl {
  mode: RateMode;
  value: number;
}

export interface LossyEncoding extends EncoderSettings {
  rate: RateControl;
}

export const LOSSLESS = { codec: "lossless", rate: { mode: "lossless" } } as const;

export type Encoding = typeof LOSSLESS | LossyEncoding;

export const DEFAULT_ENCODER_SETTINGS: EncoderSettings = { codec: "hevc", preset: "veryfast", chroma: "420" };
export const DEFAULT_QP = 27;
/** Of a restored MP4, which should lose next to nothing. */
export const RESTORED_QP = 12;

export function isLossy(encoding: Encoding): encoding is LossyEncoding {
  return encoding.rate.mode !== "lossless";
}

/** The settings alone, always in the same order. */
export function settingsIn({ codec, preset, chroma, tune, encoder }: EncoderSettings): EncoderSettings {
  return { codec, preset, chroma, ...(tune && { tune }), ...(encoder && { encoder }) };
}

export function atRate(settings: EncoderSettings, mode: RateMode, value: number): LossyEncoding {
  return { ...settingsIn(settings), rate: { mode, value } };
}
