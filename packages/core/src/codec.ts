import { z } from "zod";
import { CHROMA_FORMATS, MAX_QP, PRESETS } from "./settings.ts";
import type { Clip, MediaFile, VideoInfo } from "./video/clip.ts";
import { type Bytes, type FrameFormat, rgbaFormat, roundUp, type Size } from "./video/frame.ts";

export const codecSettingsSchema = z.union([
  z.object({ codec: z.literal("lossless") }),
  z.object({
    codec: z.enum(["hevc", "h264"]),
    /** A fraction is the share of the frames, at the clip's end, that take the next QP. */
    qp: z.number().min(0).max(MAX_QP),
    preset: z.enum(PRESETS),
    chroma: z.enum(CHROMA_FORMATS),
  }),
]);

export type CodecSettings = z.infer<typeof codecSettingsSchema>;
export type LossySettings = Exclude<CodecSettings, { codec: "lossless" }>;

export interface EncodeJob {
  video: VideoInfo;
  frames: AsyncIterable<Bytes>;
  settings: CodecSettings;
  comment?: string;
  /** The file whose audio goes along. */
  audioFrom?: MediaFile;
  signal: AbortSignal;
}

/** One frame as it is stored. */
export interface Packet {
  bytes: number;
  key: boolean;
}

/** Whatever reads and writes video files. */
export interface Codec<File extends MediaFile = MediaFile> {
  open(file: File, name: string): Promise<Clip>;
  /** Writes MKV when lossless and MP4 otherwise. */
  encode(job: EncodeJob): Promise<File>;
  /** The file's frames at twice the rate, by ffmpeg's motion interpolation. Its timing only counts them. */
  interpolate(file: File, signal: AbortSignal): Promise<Clip>;
  /** The video packets of a file that `encode` wrote, in display order. */
  packets(file: File): Promise<Packet[]>;
  bytesOf(file: File): Promise<number>;
}

/** x265 refuses anything smaller. */
const MIN_CODED_SIDE = 16;

/** How frames of `size` go to the encoder: in the source's colours, and padded where the codec demands it. */
export function codedFormat(size: Size, source: FrameFormat, settings: CodecSettings): FrameFormat {
  if (settings.codec === "lossless") return rgbaFormat(size);
  const smallest = settings.codec === "hevc" ? MIN_CODED_SIDE : 1;
  const pad = (side: number): number => Math.max(smallest, roundUp(side, settings.chroma === "444" ? 1 : 2));
  return { ...source, width: pad(size.width), height: pad(size.height), layout: `yuv${settings.chroma}p` };
}
