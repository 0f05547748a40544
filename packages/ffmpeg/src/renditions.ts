// A file's audio and subtitles as the renditions of a stream, and such renditions as one file again.

import type { Rendition, Renditions, SplitOptions } from "@rescale/core/media";
import { holdsCoordinates, type MediaFile } from "@rescale/core/video";
import {
  type Contents,
  nameOfTrack,
  namesOfSideData,
  probeContents,
  type SourceTrack,
  TEXT_SUBTITLES,
} from "./contents.ts";
import { findPositionLogs, isLocationTrack } from "./location.ts";
import { metadataFile } from "./mux.ts";
import { probeContainer } from "./probe.ts";
import { type Argument, FfmpegError, type FfmpegRunner } from "./runner.ts";
import { cuesWithin, isDecodableAudio, needsDownmix, titleOfTrack } from "./stream-mapping.ts";

/** In bits a second, for audio that is to be copied and is no AAC. */
const AAC_BITRATE = 128_000;
/** In seconds. A rendition that starts further from the video is on a clock of its own, as packed audio is. */
const SAME_CLOCK = 1;

function audioOptions(track: SourceTrack, { audio, range }: SplitOptions, mixedDown: string[]): string[] {
  if (audio === "copy" && track.codec_name === "aac") return ["-c:a", "copy"];
  const bitrate = typeof audio === "number" ? audio : AAC_BITRATE;
  // Silence fills it to the video's ends, since a player lines renditions up by their starts.
  const filters = `aresample=async=1:first_pts=0,apad,atrim=0:${(range.end - range.start).toFixed(6)}`;
  const options = ["-af", filters, "-c:a", "aac", "-b:a", String(bitrate)];
  if (!needsDownmix(track, bitrate)) return options;
  mixedDown.push(nameOfTrack(track));
  return [...options, "-ac", "2"];
}

async function locationTracks<File extends MediaFile>(
  runner: FfmpegRunner<File>,
  file: File,
  contents: Contents,
  { keepLocation, signal }: SplitOptions,
): Promise<SourceTrack[]> {
  if (keepLocation) return [];
  return [...contents.tracks.filter(isLocationTrack), ...(await findPositionLogs(runner, file, contents, signal))];
}

export async function splitRenditions<File extends MediaFile>(
  runner: FfmpegRunner<File>,
  file: File,
  options: SplitOptions,
): Promise<Renditions<File>> {
  const { audio, range, keepLocation, onNote, signal } = options;
  const contents = await probeContents(runner, file);
  const locations = await locationTracks(runner, file, contents, options);
  const leftOut = namesOfSideData(contents);
  if (contents.chapters.length > 0) leftOut.push("the chapters");
  const mixedDown: string[] = [];
  const renditions: Renditions<File> = { audio: [], subtitles: [] };

  function extract(from: File, stream: number, start: number, output: string[], extension: string): Promise<File> {
    const input = ["-v", "error", "-copyts", "-threads", "1", "-itsoffset", (-start).toFixed(6), "-i", { file: from }];
    const bare = ["-map", `0:${stream}`, "-map_metadata", "-1", "-map_chapters", "-1"];
    return runner.write([...input, ...bare, ...output, "-avoid_negative_ts", "disabled"], extension, signal);
  }
  function renditionOf<Content>(track: SourceTrack, content: Content): Rendition<Content> {
    const [language, title] = [track.tags.language, titleOfTrack(track)].map((text = "") =>
      keepLocation || !holdsCoordinates(text) ? text : "",
    );
    const { default: isDefault, forced } = track.disposition ?? {};
    return { content, language, title, isDefault: Boolean(isDefault), isForced: Boolean(forced) };
  }
  async function asWebVtt({ index }: SourceTrack): Promise<string> {
    const trimmed = ["-c:s", "copy", "-bsf:s", cuesWithin(Math.round(1000 * (range.end - range.start)))];
    // In two steps, since ffmpeg 5 loses the last cue if it converts and trims at once.
    const converted = await extract(file, index, 0, ["-c:s", "webvtt"], "vtt");
    const own = await extract(converted, 0, contents.clockOffset + range.start, trimmed, "vtt");
    return new TextDecoder().decode(await runner.read(own, 0, await runner.bytesOf(own)));
  }

  for (const track of contents.tracks.filter((own) => !locations.includes(own))) {
    if (track.codec_type === "audio" && audio === "none") continue;
    if (isDecodableAudio(track)) {
      const output = audioOptions(track, options, mixedDown);
      const own = await extract(file, track.index, contents.clockOffset + range.start, output, "mp4");
      renditions.audio.push(renditionOf(track, own));
      continue;
    }
    // A broken subtitle track must not lose a finished encode.
    const text =
      TEXT_SUBTITLES.test(track.codec_name ?? "") &&
      (await asWebVtt(track).catch((error) => (error instanceof FfmpegError ? undefined : Promise.reject(error))));
    if (text) renditions.subtitles.push(renditionOf(track, text));
    else leftOut.push(nameOfTrack(track));
  }

  const listed = (names: string[]): string => [...new Set(names)].join(", ");
  if (leftOut.length > 0) onNote?.(`Left out of the stream: ${listed(leftOut)}`);
  if (mixedDown.length > 0)
    onNote?.(`Mixed down to stereo, since the bitrate is too low for more channels: ${listed(mixedDown)}`);
  if (locations.length > 0)
    onNote?.(
      `The location is left out: ${listed(locations.map(nameOfTrack))}`,
      (option) => `${option("keepLocation")} keeps it`,
    );
  return renditions;
}

export interface JoinOptions {
  name: string;
  comment?: string;
  /** When the video's first frame is shown, on the clock of its audio. */
  start: number;
  signal: AbortSignal;
}

/** An MP4 that starts with the video's first frame. Its packets are copied. */
export async function joinRenditions<File extends MediaFile>(
  runner: FfmpegRunner<File>,
  video: File,
  { audio, subtitles }: Renditions<File>,
  { name, comment = "", start, signal }: JoinOptions,
): Promise<File> {
  const args: Argument<File>[] = ["-v", "error", "-copyts", "-threads", "1"];
  async function addInput(file: File, kind: "video" | "audio"): Promise<void> {
    const { streams } = await probeContainer(runner, file, name);
    const own = Number(streams.find(({ codec_type }) => codec_type === kind)?.start_time ?? 0);
    // ffmpeg delays a video whose composition offsets are negative, as CMAF's are, and leaves its audio.
    const zero = kind === "audio" && Math.abs(own - start) < SAME_CLOCK ? start : own;
    args.push("-itsoffset", (-zero).toFixed(6), "-i", { file });
  }
  await addInput(video, "video");
  const sounds = audio.length > 0 ? audio : [{ content: video, language: "", title: "" }];
  for (const { content } of sounds) await addInput(content, "audio");
  for (const { content: text } of subtitles) args.push("-f", "webvtt", "-i", { text });
  const others = [...sounds, ...subtitles];
  args.push("-f", "ffmetadata", "-i", { text: metadataFile({ comment }) }, "-map", "0:v:0");
  for (const [index, { language, title }] of others.entries()) {
    const isSound = index < sounds.length;
    const stream = isSound ? `a:${index}` : `s:${index - sounds.length}`;
    args.push("-map", `${index + 1}:${isSound ? "a" : "s"}:0?`);
    if (title) args.push(`-metadata:s:${stream}`, `handler_name=${title}`);
    // An MP4 takes no shorter code, and the segments may hold the long one.
    if (language.length === 3) args.push(`-metadata:s:${stream}`, `language=${language}`);
  }
  args.push("-map_metadata:g", `${others.length + 1}:g`, "-c", "copy", "-c:s", "mov_text");
  return await runner.write([...args, "-avoid_negative_ts", "disabled"], "mp4", signal);
}
