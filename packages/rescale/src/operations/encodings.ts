// From the encoder's options to encodings.

import {
  atRate,
  type CodecName,
  checkEncoding,
  DEFAULT_ENCODER_SETTINGS,
  type EncoderSettings,
  type Encoding,
  LOSSLESS,
  listCodecs,
  RATE_MODES,
  type RateMode,
} from "@rescale/core/media";
import { optionError } from "@rescale/core/support";
import { partOf, type Request } from "../request/request.ts";
import type { Platform } from "./platform.ts";

/** With one value for a rate control, or several. */
type EncodingOptions = Request<"shrink"> | Request<"restore"> | Request<"evaluate">;

/** The first option that only a lossy codec takes. */
export function lossyOptionIn(options: EncodingOptions): string | undefined {
  const names = [...RATE_MODES, "targetVmaf", ...Object.keys(partOf(options, ["encoder"]))];
  return names.find((name) => name !== "codec" && name in options);
}

export function rateModeIn(options: EncodingOptions): RateMode | undefined {
  const [mode, other] = RATE_MODES.filter((name) => options[name] !== undefined);
  const rival = mode ?? ("size" in options ? "size" : undefined);
  if ("targetVmaf" in options && rival)
    throw optionError((option) => `${option("targetVmaf")} and ${option(rival)} cannot go together: choose one target`);
  if (other)
    throw optionError((option) => `${option(mode)} and ${option(other)} cannot go together: choose one rate control`);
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
    const lossy = lossyOptionIn(options);
    if (!lossy) return [LOSSLESS];
    throw optionError((option) => `${option(lossy)} is for ${listCodecs("and")}, not lossless`);
  }
  const usual = { ...DEFAULT_ENCODER_SETTINGS, ...defaults };
  const { preset = usual.preset, chroma = usual.chroma, tune, keyint, maxrate, encoderParams: params } = options;
  if (params && !platform.takesEncoderParams)
    throw optionError((option) => `${option("encoderParams")} is for Node and the command line, not a browser`);
  const encoder = codec === "av1" ? platform.av1Encoder : undefined;
  const settings = {
    codec,
    encoder,
    preset,
    chroma,
    tune: tune === "none" ? undefined : tune,
    keyint,
    maxrate,
    params,
  };
  const mode = rateModeIn(options) ?? (maxrate && !encoder ? "crf" : "qp");
  return [...new Set([options[mode] ?? defaults.qps].flat())].map((value) =>
    checkEncoding(atRate(settings, mode, value)),
  );
}
