// An encoding as a form holds it: every field keeps its value while another one is in use.

import {
  atRate,
  type CodecName,
  DEFAULT_ENCODER_SETTINGS,
  type EncoderSettings,
  type Encoding,
  type EncodingFields,
  encodingFrom,
  isLossy,
  LOSSLESS,
  type LossyEncoding,
  lossyEncoderOf,
  type RateMode,
} from "@rescale/core/media";
import type { StudioRequest } from "@rescale/library/request";
import type { EncodingOption } from "../engine/protocol.ts";

export type EncoderChoices = Pick<StudioRequest, EncodingOption>;

/** ffmpeg.wasm has no AV1 encoder, so the studio takes the browser's own. */
export const usesWebCodecs = (codec: CodecName): boolean => codec === "av1";

/** Curves and sizes need a lossy codec, and take the default while the viewer's is lossless. Of the settings, WebCodecs has only key frames. */
export function encoderSettingsOf(choices: EncoderChoices): EncoderSettings {
  const { preset, keyint, maxrate, wideSearch } = choices;
  const codec = choices.codec === "lossless" ? DEFAULT_ENCODER_SETTINGS.codec : choices.codec;
  if (usesWebCodecs(codec)) return { ...DEFAULT_ENCODER_SETTINGS, codec, encoder: "webcodecs", keyint };
  const { chromas, tunes } = lossyEncoderOf({ codec });
  const chroma = chromas.includes(choices.chroma) ? choices.chroma : chromas[0];
  return { codec, preset, chroma, tune: tunes.find((own) => own === choices.tune), keyint, maxrate, wideSearch };
}

/** A constant QP cannot be capped. */
export function rateModesFor(choices: EncoderChoices): readonly RateMode[] {
  const settings = encoderSettingsOf(choices);
  return lossyEncoderOf(settings).rateModes.filter((mode) => mode !== "qp" || !settings.maxrate);
}

/** The lowest and the highest QP or CRF. */
export function levelRangeOf(choices: EncoderChoices): [number, number] {
  const { minLevel, maxLevel } = lossyEncoderOf(encoderSettingsOf(choices));
  return [minLevel, maxLevel];
}

/** After a change of codec, the fields show what that codec can do. */
export function withinCodec<Choices extends EncoderChoices>(choices: Choices): Choices {
  const [lowest, highest] = levelRangeOf(choices);
  const [qp, crf] = [choices.qp, choices.crf].map((level) => Math.min(Math.max(level, lowest), highest));
  const modes = rateModesFor(choices);
  const { encoder, tune = "none", maxrate = choices.bitrate } = encoderSettingsOf(choices);
  const bitrate = Math.min(choices.bitrate, maxrate);
  // WebCodecs shows no tune, so that field keeps its value.
  return {
    ...choices,
    qp,
    crf,
    bitrate,
    tune: encoder ? choices.tune : tune,
    rate: modes.includes(choices.rate) ? choices.rate : modes[0],
  };
}

export function lossyEncodingOf(choices: EncoderChoices, value = choices[choices.rate]): LossyEncoding {
  return atRate(encoderSettingsOf(choices), choices.rate, value);
}

export function encodingOf(choices: EncoderChoices): Encoding {
  return choices.codec === "lossless" ? LOSSLESS : lossyEncodingOf(choices);
}

/** The reverse of `encodingOf`. */
export function choicesFor(fields: EncodingFields): Partial<EncoderChoices> {
  const encoding = encodingFrom(fields);
  if (!isLossy(encoding)) return { codec: "lossless" };
  const { codec, preset, chroma, tune = "none", keyint, maxrate, wideSearch, rate } = encoding;
  const choices = { codec, keyint, rate: rate.mode, [rate.mode]: rate.value };
  // Only ffmpeg's AV1 has numbered presets.
  return usesWebCodecs(codec)
    ? choices
    : { ...choices, preset: preset as EncoderChoices["preset"], chroma, tune, maxrate, wideSearch };
}
