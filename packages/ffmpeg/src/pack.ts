// Puts a picture into a file, with the comment and the extras of its source.

import type { Container, Packing } from "@rescale/core/media";
import type { MediaFile } from "@rescale/core/video";
import { cargoFor } from "./cargo.ts";
import { threadOptions } from "./decode.ts";
import { probeExtras } from "./extras.ts";
import { findPositionLogs } from "./location.ts";
import { type Argument, FfmpegError, type FfmpegRunner } from "./runner.ts";

/** The arguments for a command's first input, and for the video stream that is made of it. */
export interface Picture<File extends MediaFile> {
  input: Argument<File>[];
  output: Argument<File>[];
  /** Set if it is a stream of the source itself: its index there. */
  copied?: number;
}

function metadataFile(tags: Record<string, string>): string {
  const escaped = (text: string): string => text.replace(/[=;#\\\r\n]/g, "\\$&");
  // ffmpeg would take a line's end for escaped after any backslash, but its text ends at a NUL.
  const lines = Object.entries(tags).map(([key, value]) => (value ? `${escaped(key)}=${escaped(value)}\0\n` : ""));
  return `;FFMETADATA1\n${lines.join("")}`;
}

export async function pack<File extends MediaFile>(
  runner: FfmpegRunner<File>,
  picture: Picture<File>,
  container: Container,
  packing: Packing,
  onlyAudioTracks = false,
): Promise<File> {
  const { comment, range, onNote, signal } = packing;
  const source = packing.extrasFrom as File | undefined;
  const extras = source && (await probeExtras(runner, source));
  const positionLogs = extras && !packing.keepLocation ? await findPositionLogs(runner, source, extras, signal) : [];
  const copiesPicture = picture.copied !== undefined;
  const cargo = extras && cargoFor(extras, { ...packing, container, onlyAudioTracks, copiesPicture, positionLogs });
  const offset = (-(extras?.clockOffset ?? 0) - (range?.start ?? 0)).toFixed(6);
  const sources = source ? [source] : [];
  if (source && cargo?.conversions.length) {
    const args = ["-v", "error", "-copyts", "-threads", "1", "-i", { file: source }, ...cargo.conversions.flat()];
    sources.push(await runner.write([...args, "-map_chapters", "-1"], container, signal));
  }
  const sourceInput = sources.flatMap((file) => ["-threads", "1", "-itsoffset", offset, "-i", { file }]);
  const tags = { ...cargo?.tags, ...(comment !== undefined && { comment }) };
  const file = await runner.write(
    [
      ...["-v", "error", "-copyts", ...threadOptions(runner), ...picture.input],
      ...["-f", "ffmetadata", "-i", { text: metadataFile(tags) }, ...sourceInput],
      ...["-map", `0:${picture.copied ?? "v"}`, "-map_metadata:g", "1:g", ...(cargo?.options ?? []), ...picture.output],
      ...["-avoid_negative_ts", "disabled", ...(container === "mp4" ? ["-movflags", "+faststart"] : [])],
    ],
    container,
    signal,
  );
  for (const note of cargo?.notes ?? []) onNote?.(note);
  return file;
}

function packCopied<File extends MediaFile>(
  runner: FfmpegRunner<File>,
  picture: Picture<File>,
  container: Container,
  packing: Packing,
): Promise<File> {
  return pack(runner, picture, container, packing).catch((error: unknown) => {
    if (!packing.extrasFrom || !(error instanceof FfmpegError)) throw error;
    // A broken subtitle must not cost the work on the picture.
    return pack(runner, picture, container, packing, true);
  });
}

export function repack<File extends MediaFile>(
  runner: FfmpegRunner<File>,
  file: File,
  container: Container,
  packing: Packing,
): Promise<File> {
  return packCopied(runner, { input: ["-threads", "1", "-i", { file }], output: ["-c:v", "copy"] }, container, packing);
}

export async function copyToMp4<File extends MediaFile>(
  runner: FfmpegRunner<File>,
  file: File,
  packing: Packing,
): Promise<File> {
  const { film, clockOffset } = await probeExtras(runner, file);
  // Apple's players refuse HEVC's default tag.
  const tag = film.codec_name === "hevc" ? ["-tag:v", "hvc1"] : [];
  const picture: Picture<File> = {
    input: ["-threads", "1", "-itsoffset", (-clockOffset).toFixed(6), "-i", { file }],
    // `bitexact` leaves out the muxer's name.
    output: ["-c:v", "copy", ...tag, "-fflags", "+bitexact"],
    copied: film.index,
  };
  return packCopied(runner, picture, "mp4", { ...packing, extrasFrom: file });
}
