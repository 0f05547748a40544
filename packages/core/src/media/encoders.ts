import { optionError, type Wording } from "../support/wording.ts";
import {
  type EncoderSettings,
  type Encoding,
  isLossy,
  MAX_AV1_LEVEL,
  MAX_QP,
  PRESETS,
  type RateMode,
} from "./encoding.ts";

export type Container = "mp4" | "mkv";

/** What the pipeline must know of an encoder. */
export interface Encoder {
  name: string;
  container: Container;
  /** ffmpeg's name for it, if ffmpeg has it. */
  library?: string;
}

export interface LossyEncoder extends Encoder {
  /** Its highest QP and CRF. */
  maxLevel: number;
  /** Roughly how many levels halve the bytes. */
  levelsPerHalving: number;
  /** The level that is searched to reach a size, and its finest step. */
  search: { mode: Exclude<RateMode, "bitrate">; step: number };
  hasTwoPasses: boolean;
}

const X26X = {
  container: "mp4",
  maxLevel: MAX_QP,
  levelsPerHalving: 5,
  search: { mode: "crf", step: 0.05 },
  hasTwoPasses: true,
} as const;
const AV1 = { container: "mp4", maxLevel: MAX_AV1_LEVEL, levelsPerHalving: 11, hasTwoPasses: false } as const;

const FFV1: Encoder = { name: "ffv1", container: "mkv", library: "ffv1" };

const LOSSY_ENCODERS: Record<EncoderSettings["codec"] | "webcodecs", LossyEncoder> = {
  hevc: { ...X26X, name: "x265", library: "libx265" },
  h264: { ...X26X, name: "x264", library: "libx264" },
  // ffmpeg does not drive SVT-AV1's own two passes.
  av1: { ...AV1, name: "SVT-AV1", library: "libsvtav1", search: { mode: "crf", step: 0.25 } },
  webcodecs: { ...AV1, name: "WebCodecs", search: { mode: "qp", step: 0.05 } },
};

export function lossyEncoderOf({ codec, encoder }: Pick<EncoderSettings, "codec" | "encoder">): LossyEncoder {
  return LOSSY_ENCODERS[encoder ?? codec];
}

export function encoderOf(named: { codec: "lossless" } | Pick<EncoderSettings, "codec" | "encoder">): Encoder {
  return named.codec === "lossless" ? FFV1 : lossyEncoderOf(named);
}

/** Why the encoder cannot take these settings, if it cannot. */
export function faultIn(encoding: Encoding): Wording | undefined {
  if (!isLossy(encoding)) return undefined;
  const { codec, encoder, preset, chroma, tune, rate } = encoding;
  const { name, maxLevel } = lossyEncoderOf(encoding);
  const lowest = codec === "av1" ? 1 : 0;
  if (rate.mode !== "bitrate" && (rate.value < lowest || rate.value > maxLevel))
    return (option) => `${option(rate.mode)} must be from ${lowest} to ${maxLevel} for ${codec}`;
  if (codec !== "av1" && !PRESETS.some((named) => named === preset))
    return (option) => `${option("preset", preset)} is for av1; ${name} takes ${PRESETS.join(", ")}`;
  if (codec === "av1" && chroma !== "420") return (option) => `av1 is encoded only with ${option("chroma", "420")}`;
  if (encoder && (rate.mode === "crf" || tune))
    return () => "the browser's AV1 encoder has no CRF and no tuning: use a QP or a bitrate";
  return undefined;
}

export function checkEncoding<E extends Encoding>(encoding: E): E {
  const fault = faultIn(encoding);
  if (fault) throw optionError(fault);
  return encoding;
}
