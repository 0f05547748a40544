// What each encoder is and takes. Options, labels, checks and the studio's fields are derived from this table.
// Its ffmpeg arguments are in packages/ffmpeg/src/encoder-options.ts.

import { roundUp, type Size } from "../video/frame.ts";

export const LOSSY_CODECS = ["hevc", "h264", "av1"] as const;
export const CODECS = ["lossless", ...LOSSY_CODECS] as const;
/** x264's names, which every encoder takes. */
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
const NUMBERED_PRESETS = ["0", "1", "2", "3", "4", "5", "6", "7", "8", "9", "10", "11", "12", "13"] as const;
export const ALL_PRESETS = [...PRESETS, ...NUMBERED_PRESETS] as const;
/** Every encoder has these. They only turn its psychovisual tuning off. */
export const METRIC_TUNES = ["psnr", "ssim"] as const;
const X265_TUNES = [...METRIC_TUNES, "animation", "grain", "fastdecode", "zerolatency"] as const;
const X264_TUNES = [...X265_TUNES, "film", "stillimage"] as const;
export const TUNES = ["none", ...X264_TUNES, "vq"] as const;
export const CHROMA_FORMATS = ["420", "444"] as const;
export const RATE_MODES = ["qp", "crf", "bitrate"] as const;

export type LossyCodec = (typeof LOSSY_CODECS)[number];
export type CodecName = (typeof CODECS)[number];
export type Preset = (typeof ALL_PRESETS)[number];
export type Tune = Exclude<(typeof TUNES)[number], "none">;
export type Chroma = (typeof CHROMA_FORMATS)[number];
export type RateMode = (typeof RATE_MODES)[number];
export type Container = "mp4" | "mkv";

export interface Encoder {
  /** The codec's name for a reader. */
  label: string;
  /** The encoder's own. */
  name: string;
  /** Other names that the codec may be given by. */
  aliases: string[];
  /** ffmpeg's name for it, if ffmpeg has it. */
  library?: string;
  /** Whether ffmpeg.wasm has it. */
  inWasm: boolean;
  container: Container;
  /** Whether it keeps 10 bits and HDR. Otherwise it writes 8-bit SDR. */
  keepsHdr: boolean;
  /** In a browser on two cores: the first guess at a time estimate. */
  secondsPerPixel: number;
}

export interface LossyEncoder extends Encoder {
  rateModes: readonly RateMode[];
  presets: readonly Preset[];
  tunes: readonly Tune[];
  chromas: readonly Chroma[];
  /** The parameters that `wideSearch` stands for. Absent if none are known to help. */
  wideSearch?: string;
  /** The range of its levels, which are its QPs and CRFs. */
  minLevel: number;
  maxLevel: number;
  /** Roughly how many levels halve the bytes. */
  levelsPerHalving: number;
  /** The level that is searched to reach a size, and its finest step. */
  search: { mode: Exclude<RateMode, "bitrate">; step: number };
  hasTwoPasses: boolean;
  /** Set if it does that by itself, and can be told of any frame to start one at. */
  startsGopsAtCuts: boolean;
  /** From a level to the QP of x265 that looks as coarse. Absent if its levels are on x265's scale. */
  toHevcQp?(level: number): number;
  /** It refuses a frame with a shorter side, so such a frame is padded. */
  minSide?(size: Size, preset: Preset): number;
  /** The same for the width alone, under a CRF or a bitrate. */
  minLookaheadWidth?: number;
}

export const X265_MIN_SIDE = 16;
/** A longer side takes HEVC's level 5, which forbids the smallest blocks. */
const LEVEL_4_SIDE = 4222;

const X26X = {
  inWasm: true,
  container: "mp4",
  rateModes: RATE_MODES,
  presets: PRESETS,
  chromas: CHROMA_FORMATS,
  minLevel: 0,
  maxLevel: 51,
  levelsPerHalving: 5,
  search: { mode: "crf", step: 0.05 },
  hasTwoPasses: true,
  startsGopsAtCuts: true,
} as const;

const LOSSY_ENCODERS: Record<LossyCodec, LossyEncoder> = {
  hevc: {
    ...X26X,
    label: "HEVC",
    name: "x265",
    aliases: ["h265", "x265", "libx265", "265", "hvc1"],
    library: "libx265",
    tunes: X265_TUNES,
    wideSearch: "me=umh:merange=92:tskip=1",
    keepsHdr: true,
    secondsPerPixel: 0.5e-6,
    minSide({ width, height }, preset) {
      const longSide = roundUp(Math.max(width, height), preset === "ultrafast" ? 16 : 8);
      return longSide > LEVEL_4_SIDE ? 2 * X265_MIN_SIDE : X265_MIN_SIDE;
    },
    // On a narrower frame, its look-ahead writes outside its memory.
    minLookaheadWidth: 50,
  },
  h264: {
    ...X26X,
    label: "H.264",
    name: "x264",
    aliases: ["avc", "x264", "libx264", "264", "avc1"],
    library: "libx264",
    tunes: X264_TUNES,
    // Across the slowest presets' long runs of B-frames, a scrolling picture moves out of any range. And more threads
    // would each search fewer rows, which cost a scrolling page 20% more bytes with 3 threads and 85% with 24.
    wideSearch: "me=umh:merange=64:bframes=3:mvrange-thread=512:lookahead-threads=1",
    // x264 could write 10 bits, but little plays them.
    keepsHdr: false,
    secondsPerPixel: 0.15e-6,
  },
  av1: {
    label: "AV1",
    name: "SVT-AV1",
    aliases: ["svt-av1", "libsvtav1", "av01"],
    library: "libsvtav1",
    keepsHdr: true,
    inWasm: false,
    container: "mp4",
    secondsPerPixel: 0.1e-6,
    rateModes: RATE_MODES,
    presets: ALL_PRESETS,
    tunes: [...METRIC_TUNES, "vq"],
    // Its tools for screen content, which older versions do not turn on by themselves.
    wideSearch: "scm=1",
    chromas: ["420"],
    minLevel: 1,
    maxLevel: 63,
    levelsPerHalving: 11,
    search: { mode: "crf", step: 0.25 },
    // ffmpeg does not drive SVT-AV1's own two passes.
    hasTwoPasses: false,
    startsGopsAtCuts: false,
    toHevcQp: (level) => 10 + 0.45 * level,
    minSide: () => 64,
  },
};

/** A browser encodes AV1 itself, since ffmpeg.wasm cannot. */
const WEBCODECS_AV1: LossyEncoder = {
  ...LOSSY_ENCODERS.av1,
  name: "WebCodecs",
  library: undefined,
  keepsHdr: false,
  tunes: [],
  wideSearch: undefined,
  rateModes: ["qp", "bitrate"],
  search: { mode: "qp", step: 0.05 },
};

const FFV1: Encoder = {
  label: "Lossless",
  name: "ffv1",
  aliases: ["ffv1"],
  library: "ffv1",
  keepsHdr: true,
  inWasm: true,
  container: "mkv",
  secondsPerPixel: 0.2e-6,
};

/** The highest QP or CRF of any encoder. */
export const MAX_LEVEL = Math.max(...LOSSY_CODECS.map((codec) => LOSSY_ENCODERS[codec].maxLevel));

export function lossyEncoderOf({ codec, encoder }: { codec: LossyCodec; encoder?: "webcodecs" }): LossyEncoder {
  return encoder ? WEBCODECS_AV1 : LOSSY_ENCODERS[codec];
}

export function encoderOf({ codec, encoder }: { codec: CodecName; encoder?: "webcodecs" }): Encoder {
  return codec === "lossless" ? FFV1 : lossyEncoderOf({ codec, encoder });
}

/** As in "hevc, h264 or av1". */
export function listCodecs(conjunction: "and" | "or", codecs: readonly LossyCodec[] = LOSSY_CODECS): string {
  return codecs.join(", ").replace(/, (\w+)$/, ` ${conjunction} $1`);
}
