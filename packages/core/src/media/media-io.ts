import type { Clip, MediaFile, VideoInfo } from "../video/clip.ts";
import type { Bytes } from "../video/frame.ts";
import type { Encoding } from "./encoding.ts";

export interface EncodeRequest {
  video: VideoInfo;
  frames: AsyncIterable<Bytes>;
  encoding: Encoding;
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
export interface MediaIo<File extends MediaFile = MediaFile> {
  open(file: File, name: string): Promise<Clip>;
  /** Writes the container of the encoding's encoder. */
  encode(request: EncodeRequest): Promise<File>;
  /** The video packets of a file that `encode` wrote, in display order. */
  packets(file: File): Promise<Packet[]>;
  bytesOf(file: File): Promise<number>;
}
