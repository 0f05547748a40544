import { z } from "zod";
import { type FrameFormat, rgbaFormat, roundUp, type Size } from "../video/frame.ts";

export const LOSSY_CODECS = ["hevc", "h264"] as const;
export const CODECS = ["lossless", ...LOSSY_CODECS] as const;
export const PRESETS = ["ultrafast", "superfast", "veryfast", "faster", "fast", "medium", "slow"] as const;
export const CHROMA_FORMATS = ["420", "444"] as const;
export const MAX_QP = 51;

export type CodecName = (typeof CODECS)[number];
export type Container = "mp4" | "mkv";

/** What the pipeline must know of a codec's encoder. */
export interface Encoder {
  name: string;
  container: Container;
  /** ffmpeg's name for it. */
  library: string;
}

export const ENCODERS: Record<CodecName, Encoder> = {
  lossless: { name: "ffv1", container: "mkv", library: "ffv1" },
  hevc: { name: "x265", container: "mp4", library: "libx265" },
  h264: { name: "x264", container: "mp4", library: "libx264" },
};

/** A lossy encoding without its rate control: what stays the same along a rate–distortion curve. */
export interface EncoderSettings {
  codec: (typeof LOSSY_CODECS)[number];
  preset: (typeof PRESETS)[number];
  chroma: (typeof CHROMA_FORMATS)[number];
}

/** The fraction of a QP is the share of the frames, at the clip's end, that take the next whole one. */
export interface RateControl {
  mode: "qp";
  value: number;
}

export interface LossyEncoding extends EncoderSettings {
  rate: RateControl;
}

export const LOSSLESS = { codec: "lossless", rate: { mode: "lossless" } } as const;

/** How frames become a video stream. */
export type Encoding = typeof LOSSLESS | LossyEncoding;

export const DEFAULT_ENCODER_SETTINGS: EncoderSettings = { codec: "hevc", preset: "veryfast", chroma: "420" };
export const DEFAULT_QP = 27;

export function isLossy(encoding: Encoding): encoding is LossyEncoding {
  return encoding.rate.mode !== "lossless";
}

export function atQp({ codec, preset, chroma }: EncoderSettings, qp: number): LossyEncoding {
  return { codec, preset, chroma, rate: { mode: "qp", value: qp } };
}

/** What x265 needs of an ordinary frame's sides. */
const X265_MIN_SIDE = 16;
/** A longer side takes HEVC's level 5, which forbids the smallest blocks. */
const LEVEL_4_SIDE = 4222;

/** The encoder refuses a frame with a shorter side. */
function minSide({ width, height }: Size, { codec, preset }: EncoderSettings): number {
  if (codec !== "hevc") return 1;
  const longSide = roundUp(Math.max(width, height), preset === "ultrafast" ? 16 : 8);
  return longSide > LEVEL_4_SIDE ? 2 * X265_MIN_SIDE : X265_MIN_SIDE;
}

/** Whether a frame is so long and thin that it is padded more than others are. */
export function isStrip(size: Size, encoding: Encoding): boolean {
  const least = isLossy(encoding) ? minSide(size, encoding) : 1;
  return least > X265_MIN_SIDE && Math.min(size.width, size.height) < least;
}

/** How frames of `size` go to the encoder: in the source's colours, and padded where the codec demands it. */
export function codedFormat(size: Size, source: FrameFormat, encoding: Encoding): FrameFormat {
  if (!isLossy(encoding)) return rgbaFormat(size);
  const { chroma } = encoding;
  const pad = (side: number): number => Math.max(minSide(size, encoding), roundUp(side, chroma === "444" ? 1 : 2));
  return { ...source, width: pad(size.width), height: pad(size.height), layout: `yuv${chroma}p` };
}

/** An encoding as tags and reports store it, with the names of the CLI's flags. */
export type EncodingFields = { codec: "lossless" } | (EncoderSettings & { qp: number });

export const encodingFieldsSchema = z.union([
  z.object({ codec: z.literal("lossless") }),
  z.object({
    codec: z.enum(LOSSY_CODECS),
    qp: z.number().min(0).max(MAX_QP),
    preset: z.enum(PRESETS),
    chroma: z.enum(CHROMA_FORMATS),
  }),
]);

export function fieldsOf(encoding: Encoding): EncodingFields {
  if (!isLossy(encoding)) return { codec: "lossless" };
  const { codec, rate, preset, chroma } = encoding;
  return { codec, qp: rate.value, preset, chroma };
}

export function encodingFrom(fields: EncodingFields): Encoding {
  return fields.codec === "lossless" ? LOSSLESS : atQp(fields, fields.qp);
}
