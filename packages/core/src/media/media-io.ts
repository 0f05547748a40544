import type { NoteListener } from "../support/wording.ts";
import type { Clip, MediaFile, TimeRange, VideoInfo } from "../video/clip.ts";
import type { Bytes } from "../video/frame.ts";
import type { Container } from "./encoders.ts";
import type { Encoding } from "./encoding.ts";
import type { StreamQuantisers } from "./quantiser.ts";

/** A number is the bits a second of AAC, for each track. */
export type AudioChoice = "copy" | "none" | number;

/** What is muxed into a file beside its video. */
export interface MuxOptions {
  /** Without it, that of `tracksFrom` stays. */
  comment?: string;
  /** The file whose other tracks, chapters and tags are carried over. */
  tracksFrom?: MediaFile;
  /** Only this part of them is carried over, moved to the start. */
  range?: TimeRange;
  audio?: AudioChoice;
  keepLocation?: boolean;
  /** Told what of `tracksFrom` is left out or converted. */
  onNote?: NoteListener;
  signal: AbortSignal;
}

/** What an encoder's first pass leaves for its second. Only the `MediaIo` that made it can read it. */
export type FirstPass = object;

export interface RawVideo {
  video: VideoInfo;
  frames: AsyncIterable<Bytes>;
  signal: AbortSignal;
}

export interface EncodeRequest extends RawVideo, MuxOptions {
  encoding: Encoding;
  /** A bitrate needs one. */
  firstPass?: FirstPass;
}

/** One frame as it is stored. */
export interface Packet {
  bytes: number;
  key: boolean;
}

export function keyFramesOf(packets: Packet[]): number[] {
  return packets.flatMap(({ key }, frame) => (key ? frame : []));
}

/** A video stream's packets, in a form that a remux does not change. */
export interface Fingerprint {
  bytes: number;
  sha256: string;
}

export interface AudioTrack {
  channels: number;
  /** In bits a second, as it is stored. Known for an MP4. */
  bitrate?: number;
  /** Unset for one that must be encoded again to go into an MP4. */
  suitsMp4: boolean;
}

/** The streams of a file that take its bytes. */
export interface Streams {
  /** The video's codec and pixel format, in ffmpeg's words. */
  codec: string;
  pixelFormat: string;
  /** Unset if the container turns or mirrors the picture. */
  isUpright: boolean;
  audio: AudioTrack[];
}

/** An audio or subtitle track of a stream. */
export interface Rendition<Content> {
  content: Content;
  /** Either may be empty. */
  language: string;
  title: string;
  isDefault: boolean;
  isForced: boolean;
}

export interface Renditions<File> {
  audio: Rendition<File>[];
  /** As the text of WebVTT. */
  subtitles: Rendition<string>[];
}

export type SplitOptions = Required<Pick<MuxOptions, "range" | "audio" | "signal">> &
  Pick<MuxOptions, "keepLocation" | "onNote">;

/** Whatever reads and writes video files. */
export interface MediaIo<File extends MediaFile = MediaFile> {
  open(file: File, name: string): Promise<Clip>;
  firstPass(request: EncodeRequest): Promise<FirstPass>;
  /** Writes the container of the encoding's encoder. */
  encode(request: EncodeRequest): Promise<File>;
  /** A new file with the video stream of one that `encode` wrote. */
  remux(file: File, container: Container, options: MuxOptions): Promise<File>;
  /** Any file's video stream, packet for packet, with its other tracks and tags. The container is MP4 by default. */
  copy(file: File, options: Omit<MuxOptions, "tracksFrom" | "range"> & { container?: Container }): Promise<File>;
  /** A file's audio as AAC, and its subtitles. */
  splitRenditions(file: File, options: SplitOptions): Promise<Renditions<File>>;
  writeY4m(frames: RawVideo): Promise<File>;
  /** The video's packets, in display order. */
  packets(file: File): Promise<Packet[]>;
  fingerprint(file: File): Promise<Fingerprint>;
  /** Of the first few seconds. */
  quantisers(file: File, signal: AbortSignal): Promise<StreamQuantisers>;
  /** Names all that a file holds beside its video. A given `comment` replaces the file's own. */
  describeContents(file: File, comment?: string): Promise<string[]>;
  streams(file: File): Promise<Streams>;
  bytesOf(file: File): Promise<number>;
}
