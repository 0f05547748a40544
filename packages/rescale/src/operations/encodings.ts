// From the encoder's options to encodings.

import {
  atRate,
  type CodecName,
  checkEncoding,
  DEFAULT_ENCODER_SETTINGS,
  type EncoderSettings,
  type Encoding,
  LOSSLESS,
  RATE_MODES,
  type RateMode,
  type TUNES,
} from "@rescale/core/media";
import { RescaleError } from "@rescale/core/support";
import type { Platform } from "./platform.ts";

export type EncodingOptions = Partial<
  Pick<EncoderSettings, "preset" | "chroma"> & Record<RateMode, number | number[]> & { tune: (typeof TUNES)[number] }
>;

const LOSSY_OPTIONS = [...RATE_MODES, "preset", "chroma", "tune"] as const;

export function asksForLossy(options: EncodingOptions): boolean {
  return LOSSY_OPTIONS.some((name) => options[name] !== undefined);
}

export function rateModeIn(options: EncodingOptions): RateMode | undefined {
  const [mode, other] = RATE_MODES.filter((name) => options[name] !== undefined);
  if (other)
    throw new RescaleError("invalid-option", `--${mode} and --${other} cannot go together: choose one rate control`);
  return mode;
}

interface Defaults extends Partial<Pick<EncoderSettings, "preset" | "chroma">> {
  qps: number[];
}

/** One encoding for each QP, CRF or bitrate. */
export function encodingsFor(
  codec: CodecName,
  options: EncodingOptions,
  defaults: Defaults,
  platform: Platform,
): Encoding[] {
  if (codec === "lossless") {
    if (!asksForLossy(options)) return [LOSSLESS];
    throw new RescaleError(
      "invalid-option",
      "--qp, --crf, --bitrate, --preset, --tune and --chroma are for hevc, h264 and av1, not lossless",
    );
  }
  const usual = { ...DEFAULT_ENCODER_SETTINGS, ...defaults };
  const { preset = usual.preset, chroma = usual.chroma, tune } = options;
  const encoder = codec === "av1" ? platform.av1Encoder : undefined;
  const settings = { codec, encoder, preset, chroma, tune: tune === "none" ? undefined : tune };
  const mode = rateModeIn(options) ?? "qp";
  return [...new Set([options[mode] ?? defaults.qps].flat())].map((value) =>
    checkEncoding(atRate(settings, mode, value)),
  );
}
