import type { Clip, MediaFile, VideoInfo } from "../video/clip.ts";
import type { Bytes } from "../video/frame.ts";
import type { Encoding } from "./encoding.ts";

export interface EncodeRequest {
  video: VideoInfo;
  frames: AsyncIterable<Bytes>;
  encoding: Encoding;
  /**
   * Without it, that of `extrasFrom` stays. A function is called once the frames are encoded, with their `checksum`;
   * that takes a second pass over the file.
   */
  comment?: string | ((checksum: string) => string);
  /** The file whose audio goes along, and whatever else it holds beside its picture. */
  extrasFrom?: MediaFile;
  keepLocation?: boolean;
  /** Hears what of `extrasFrom` is left out or converted. */
  onNote?(note: string): void;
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
  /** The SHA-256 of the decoded frames of a file that `encode` wrote, which a remux does not change. */
  checksum(file: File, signal: AbortSignal): Promise<string>;
  /** Names all that a file holds beside its picture. A given `comment` stands for the file's own. */
  extras(file: File, comment?: string): Promise<string[]>;
  bytesOf(file: File): Promise<number>;
}
