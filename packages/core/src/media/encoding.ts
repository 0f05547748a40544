// How frames become a video stream.

import { optionError, type Wording } from "../support/wording.ts";
import { frameRateOf } from "../video/frame-rate.ts";
import type { Timing } from "../video/timing.ts";
import {
  type Chroma,
  LOSSY_CODECS,
  type LossyCodec,
  listCodecs,
  lossyEncoderOf,
  METRIC_TUNES,
  type Preset,
  type RateMode,
  type Tune,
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
  tune?: Tune;
  /** The most seconds from one key frame to the next. */
  keyint?: number;
  /** A cap on the bits a second. */
  maxrate?: number;
  /** Motion is searched further than the preset would, which pays where a picture scrolls. */
  wideSearch?: boolean;
  /** The encoder's own, as in `me=umh:merange=64`. They win over all else, and can name files: only a user may give them. */
  params?: string;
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
export function settingsIn(settings: EncoderSettings): EncoderSettings {
  const { codec, preset, chroma, tune, encoder, keyint, maxrate, wideSearch, params } = settings;
  const optional = Object.entries({ tune, encoder, keyint, maxrate, wideSearch, params });
  return { codec, preset, chroma, ...Object.fromEntries(optional.filter(([, value]) => value)) };
}

/** Those that come before `keyint` would put one are named on ffmpeg's command line, which Windows limits to 32 KB. */
export const MAX_FORCED_KEY_FRAMES = 2000;

/** Encoders count `keyint` in frames. A variable frame rate counts as that of its typical frames. */
export function framesPerGop(keyint: number, timing: Timing): number {
  const [frames, seconds] = frameRateOf(timing);
  return Math.max(1, Math.round((keyint * frames) / seconds));
}

/** Whether they ask for something that only a new encode is sure to have. */
export function needsOwnStream({ tune, keyint, maxrate, params }: EncoderSettings): boolean {
  return Boolean(keyint || maxrate || params || (tune && !METRIC_TUNES.some((one) => one === tune)));
}

export function atRate(settings: EncoderSettings, mode: RateMode, value: number): LossyEncoding {
  return { ...settingsIn(settings), rate: { mode, value } };
}

/** Why the encoder cannot take these settings, if it cannot. */
export function faultIn(encoding: Encoding): Wording | undefined {
  if (!isLossy(encoding)) return undefined;
  const { codec, encoder, preset, chroma, tune, maxrate, rate } = encoding;
  const { name, minLevel, maxLevel, presets, tunes, chromas, rateModes } = lossyEncoderOf(encoding);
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
  if (tune && !tunes.includes(tune))
    return (option) => `${name} has no ${option("tune", tune)}; it takes none, ${tunes.join(", ")}`;
  if (maxrate && encoder) return (option) => `the browser's AV1 encoder takes no ${option("maxrate")}`;
  if (maxrate && rate.mode === "qp")
    return (option) => `${option("maxrate")} cannot cap a constant QP: use ${option("crf")} or ${option("bitrate")}`;
  if (maxrate && rate.mode === "bitrate" && rate.value > maxrate)
    return (option) => `${option("maxrate")} must be at least ${option("bitrate")}`;
  return undefined;
}

export function checkEncoding<E extends Encoding>(encoding: E): E {
  const fault = faultIn(encoding);
  if (fault) throw optionError(fault);
  return encoding;
}
