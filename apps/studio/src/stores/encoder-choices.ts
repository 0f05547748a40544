// An encoding as a form holds it: every field keeps its value while another one is in use.

import {
  atRate,
  type CodecName,
  DEFAULT_ENCODER_SETTINGS,
  DEFAULT_QP,
  type EncoderSettings,
  type Encoding,
  type EncodingFields,
  encodingFrom,
  isLossy,
  LOSSLESS,
  type LossyEncoding,
  lossyEncoderOf,
  type RateMode,
  type TUNES,
} from "@rescale/core/media";

export interface EncoderChoices extends Pick<EncoderSettings, "preset" | "chroma">, Record<RateMode, number> {
  codec: CodecName;
  tune: (typeof TUNES)[number];
  /** Which of `qp`, `crf` and `bitrate` is in use. */
  rate: RateMode;
}

const { codec, preset, chroma } = DEFAULT_ENCODER_SETTINGS;

export const DEFAULT_ENCODER_CHOICES: EncoderChoices = {
  codec,
  qp: DEFAULT_QP,
  preset,
  chroma,
  tune: "none",
  rate: "qp",
  crf: 28,
  bitrate: 800_000,
};

/** Curves and sizes need a lossy codec, and take HEVC while the viewer's is lossless. The browser's AV1 has no settings. */
export function encoderSettingsOf({ codec, preset, chroma, tune }: EncoderChoices): EncoderSettings {
  if (codec === "av1") return { ...DEFAULT_ENCODER_SETTINGS, codec, encoder: "webcodecs" };
  return { codec: codec === "lossless" ? "hevc" : codec, preset, chroma, tune: tune === "none" ? undefined : tune };
}

export function rateModesFor({ codec }: EncoderChoices): RateMode[] {
  return codec === "av1" ? ["qp", "bitrate"] : ["qp", "crf", "bitrate"];
}

/** The lowest and the highest QP or CRF. */
export function levelRangeOf(choices: EncoderChoices): [number, number] {
  return [choices.codec === "av1" ? 1 : 0, lossyEncoderOf(encoderSettingsOf(choices)).maxLevel];
}

/** After a change of codec, the fields show what that codec can do. */
export function withinCodec<Choices extends EncoderChoices>(choices: Choices): Choices {
  const [lowest, highest] = levelRangeOf(choices);
  const [qp, crf] = [choices.qp, choices.crf].map((level) => Math.min(Math.max(level, lowest), highest));
  return { ...choices, qp, crf, rate: rateModesFor(choices).includes(choices.rate) ? choices.rate : "qp" };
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
  const { codec, preset, chroma, tune = "none", rate } = encoding;
  return { codec, rate: rate.mode, [rate.mode]: rate.value, ...(codec !== "av1" && { preset, chroma, tune }) };
}
