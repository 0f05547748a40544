import { RescaleError } from "@rescale/core/support";
import type { Bytes, Depth, MediaFile } from "@rescale/core/video";

/** Stands for a folder that a runner keeps between commands. Any object will do. */
export type Folder = object;

/** An argument. Files are never spliced into text, so no name can be read as an option or a protocol. */
export type Argument<File extends MediaFile> =
  | string
  | { file: File }
  /** A temporary file with this text. */
  | { text: string }
  /** Adds no argument. The command runs in this folder, where an encoder keeps its first pass. */
  | { folder: Folder }
  /** These bytes, as they come. */
  | { stream: AsyncIterable<Bytes> };

/** Characters of a log that are kept. A warning for each frame must not crowd out an error near the end. */
export const LOG_LIMIT = 2 ** 24;

/** ffmpeg itself, native or compiled to WASM. `stream` and `write` add the output's name to the arguments. */
export interface FfmpegRunner<File extends MediaFile> {
  /** Options for each decoder, filter graph and encoder that starts threads. */
  threads?: number;
  majorVersion(): Promise<number>;
  /** Absent for ffmpeg.wasm, whose encoders are known. */
  hasEncoder?(encoder: string, depth: Depth): Promise<boolean>;
  /** Another runner, if this one lacks the encoder at that depth. */
  standInFor?(encoder: string, depth: Depth): Promise<FfmpegRunner<File> | undefined>;
  /** Told of a setting that this build lacks, and of what it uses instead. */
  onNote?(note: string): void;
  bytesOf(file: File): Promise<number>;
  /** Gives fewer bytes at the file's end. */
  read(file: File, start: number, length: number): Promise<Uint8Array>;
  probe(args: Argument<File>[]): Promise<{ json: string; log: string }>;
  /** Gives the log. */
  run(args: Argument<File>[], signal?: AbortSignal): Promise<string>;
  stream(args: Argument<File>[], signal?: AbortSignal): AsyncIterable<Uint8Array>;
  write(args: Argument<File>[], extension: string, signal?: AbortSignal): Promise<File>;
}

/** ffmpeg failed. Its log is kept whole, and its first line that is an error is the message. */
export class FfmpegError extends RescaleError {
  constructor(readonly log: string) {
    const lines = log.split(/[\r\n]+/).map((line) => line.replace(/^(\[[^\]]*\] )+/, "").trim());
    super(
      "ffmpeg-failed",
      lines.find((line) => line && !/^(x265 \[(info|warning)|Svt\[(info|warn)|frame=)/.test(line)) ??
        "ffmpeg stopped without a message",
    );
  }
}
