// How frames become a video stream.

import { optionError, type Wording } from "../support/wording.ts";
import {
  type Chroma,
  LOSSY_CODECS,
  type LossyCodec,
  listCodecs,
  lossyEncoderOf,
  type Preset,
  type RateMode,
  type TUNES,
} from "./encoders.ts";

/** A model is told a QP on HEVC's scale. */
export const MAX_QP = 51;

/** A lossy encoding without its rate control: what stays the same along a rate–distortion curve. */
export interface EncoderSettings {
  codec: LossyCodec;
  /** Set for AV1 from the browser's encoder, and not from ffmpeg's. */
  encoder?: "webcodecs";
  preset: Preset;
  chroma: Chroma;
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
  const settings: EncoderSettings = { codec, preset, chroma };
  if (tune) settings.tune = tune;
  if (encoder) settings.encoder = encoder;
  return settings;
}

export function atRate(settings: EncoderSettings, mode: RateMode, value: number): LossyEncoding {
  return { ...settingsIn(settings), rate: { mode, value } };
}

/** Why the encoder cannot take these settings, if it cannot. */
export function faultIn(encoding: Encoding): Wording | undefined {
  if (!isLossy(encoding)) return undefined;
  const { codec, encoder, preset, chroma, tune, rate } = encoding;
  const { name, minLevel, maxLevel, presets, chromas, rateModes } = lossyEncoderOf(encoding);
  if (rate.mode !== "bitrate" && (rate.value < minLevel || rate.value > maxLevel))
    return (option) => `${option(rate.mode)} must be from ${minLevel} to ${maxLevel} for ${codec}`;
  if (!presets.includes(preset)) {
    const others = LOSSY_CODECS.filter((other) => lossyEncoderOf({ codec: other }).presets.includes(preset));
    return (option) =>
      `${option("preset", preset)} is for ${listCodecs("and", others)}; ${name} takes ${presets.join(", ")}`;
  }
  if (!chromas.includes(chroma)) return (option) => `${codec} is encoded only with ${option("chroma", chromas[0])}`;
  if (encoder && (rate.mode === "crf" || tune))
    return () => "the browser's AV1 encoder has no CRF and no tuning: use a QP or a bitrate";
  if (!rateModes.includes(rate.mode)) return (option) => `${name} takes no ${option(rate.mode)}`;
  return undefined;
}

export function checkEncoding<E extends Encoding>(encoding: E): E {
  const fault = faultIn(encoding);
  if (fault) throw optionError(fault);
  return encoding;
}
