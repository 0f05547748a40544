// An encoding as tags and reports store it, with the names of the request's options.

import { z } from "zod";
import {
  ALL_PRESETS,
  CHROMA_FORMATS,
  LOSSY_CODECS,
  MAX_LEVEL,
  METRIC_TUNES,
  RATE_MODES,
  type RateMode,
} from "./encoders.ts";
import { atRate, type EncoderSettings, type Encoding, isLossy, LOSSLESS, settingsIn } from "./encoding.ts";

/** A lossy one has just one of the rate controls. */
export type EncodingFields = { codec: "lossless" } | (EncoderSettings & Partial<Record<RateMode, number>>);

const level = z.number().min(0).max(MAX_LEVEL).optional();

/** A tag holds no more than these. Anything else in one is dropped, so that no file can give an encoder parameters. */
export const encodingFieldsSchema = z.union([
  z.object({ codec: z.literal("lossless") }),
  z
    .object({
      codec: z.enum(LOSSY_CODECS),
      qp: level,
      crf: level,
      bitrate: z.number().positive().optional(),
      preset: z.enum(ALL_PRESETS),
      chroma: z.enum(CHROMA_FORMATS),
      tune: z.enum(METRIC_TUNES).optional(),
      encoder: z.literal("webcodecs").optional(),
    })
    .refine(
      (fields) => RATE_MODES.filter((mode) => fields[mode] !== undefined).length === 1,
      "expected one rate control",
    ),
]);

export function fieldsOf(encoding: Encoding): EncodingFields {
  if (!isLossy(encoding)) return { codec: "lossless" };
  const { codec, ...settings } = settingsIn(encoding);
  return { codec, [encoding.rate.mode]: encoding.rate.value, ...settings };
}

/** Without what restoring does not need, and an earlier release would refuse. */
export function tagFieldsOf(encoding: Encoding): EncodingFields {
  if (!isLossy(encoding)) return fieldsOf(encoding);
  const { codec, encoder, preset, chroma, tune, rate } = encoding;
  return fieldsOf({ codec, encoder, preset, chroma, tune: METRIC_TUNES.find((one) => one === tune), rate });
}

export function encodingFrom(fields: EncodingFields): Encoding {
  if (fields.codec === "lossless") return LOSSLESS;
  const mode = RATE_MODES.find((one) => fields[one] !== undefined) ?? "qp";
  return atRate(fields, mode, fields[mode] ?? 0);
}
