// Muxes a video stream with a comment, and with the other tracks, chapters and tags of its source.

import type { Container, MuxOptions } from "@rescale/core/media";
import type { MediaFile } from "@rescale/core/video";
import { probeContents } from "./contents.ts";
import { threadOptions } from "./decode.ts";
import { findPositionLogs } from "./location.ts";
import { dolbyVisionOf } from "./probe.ts";
import { type Argument, FfmpegError, type FfmpegRunner } from "./runner.ts";
import { mapStreams } from "./stream-mapping.ts";

/** The arguments for a command's first input, and for the video stream that is made of it. */
export interface VideoInput<File extends MediaFile> {
  input: Argument<File>[];
  output: Argument<File>[];
  /** Set if it is a stream of the source itself: its index there. */
  copied?: number;
}

export function metadataFile(tags: Record<string, string>): string {
  const escaped = (text: string): string => text.replace(/[=;#\\\r\n]/g, "\\$&");
  // ffmpeg would take a line's end for escaped after any backslash, but its text ends at a NUL.
  const lines = Object.entries(tags).map(([key, value]) => (value ? `${escaped(key)}=${escaped(value)}\0\n` : ""));
  return `;FFMETADATA1\n${lines.join("")}`;
}

export async function mux<File extends MediaFile>(
  runner: FfmpegRunner<File>,
  video: VideoInput<File>,
  container: Container,
  options: MuxOptions,
  onlyAudioTracks = false,
): Promise<File> {
  const { comment, range, onNote, signal } = options;
  const source = options.tracksFrom as File | undefined;
  const contents = source && (await probeContents(runner, source));
  const positionLogs =
    contents && !options.keepLocation ? await findPositionLogs(runner, source, contents, signal) : [];
  const copiesVideo = video.copied !== undefined;
  const mapping =
    contents && mapStreams(contents, { ...options, container, onlyAudioTracks, copiesVideo, positionLogs });
  const offset = (-(contents?.clockOffset ?? 0) - (range?.start ?? 0)).toFixed(6);
  // ffmpeg decodes the first frame of every input.
  const sources = source && mapping?.readsSource ? [source] : [];
  if (source && mapping?.conversions.length) {
    const args = ["-v", "error", "-copyts", "-threads", "1", "-i", { file: source }, ...mapping.conversions.flat()];
    sources.push(await runner.write([...args, "-map_chapters", "-1"], container, signal));
  }
  const tags = { ...mapping?.tags };
  if (comment !== undefined) tags.comment = comment;

  const args: Argument<File>[] = ["-v", "error", "-copyts", ...threadOptions(runner), ...video.input];
  args.push("-f", "ffmetadata", "-i", { text: metadataFile(tags) });
  for (const file of sources) args.push("-threads", "1", "-itsoffset", offset, "-i", { file });
  args.push("-map", `0:${video.copied ?? "v"}`, "-map_metadata:g", "1:g");
  if (mapping) args.push(...mapping.options);
  args.push(...video.output, "-avoid_negative_ts", "disabled");
  if (container === "mp4") args.push("-movflags", "+faststart");
  const file = await runner.write(args, container, signal);
  for (const note of mapping?.notes ?? []) onNote?.(...note);
  return file;
}

function muxCopied<File extends MediaFile>(
  runner: FfmpegRunner<File>,
  video: VideoInput<File>,
  container: Container,
  options: MuxOptions,
): Promise<File> {
  return mux(runner, video, container, options).catch((error: unknown) => {
    if (!options.tracksFrom || !(error instanceof FfmpegError)) throw error;
    // A broken subtitle track must not lose a finished encode.
    return mux(runner, video, container, options, true);
  });
}

export function remux<File extends MediaFile>(
  runner: FfmpegRunner<File>,
  file: File,
  container: Container,
  options: MuxOptions,
): Promise<File> {
  return muxCopied(runner, { input: ["-threads", "1", "-i", { file }], output: ["-c:v", "copy"] }, container, options);
}

export async function copyFile<File extends MediaFile>(
  runner: FfmpegRunner<File>,
  file: File,
  { container = "mp4", ...options }: MuxOptions & { container?: Container },
): Promise<File> {
  const { video, clockOffset } = await probeContents(runner, file);
  const input = ["-threads", "1", "-itsoffset", (-clockOffset).toFixed(6), "-i", { file }];
  const output = ["-c:v", "copy"];
  // Apple's players refuse HEVC's default tag.
  if (video.codec_name === "hevc" && container === "mp4") output.push("-tag:v", "hvc1");
  // Otherwise ffmpeg leaves out the box that tells a player of Dolby Vision.
  if (dolbyVisionOf(video)) output.push("-strict", "unofficial");
  // `bitexact` leaves out the muxer's name.
  output.push("-fflags", "+bitexact");
  return muxCopied(runner, { input, output, copied: video.index }, container, { ...options, tracksFrom: file });
}
