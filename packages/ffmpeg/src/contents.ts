// A file's tracks, chapters and tags, and how a note names them.

import type { MediaFile } from "@rescale/core/video";
import { findMainVideo } from "./main-video.ts";
import { type ProbedContainer, probeContainer, type Stream } from "./probe.ts";
import type { FfmpegRunner } from "./runner.ts";

/** With keys in lower case. */
export type Tags = Record<string, string>;

export interface SourceTrack extends Stream {
  codec_tag_string?: string;
  closed_captions?: number;
  sample_rate?: string;
  channels?: number;
  bit_rate?: string;
  tags: Tags;
}

export interface Contents {
  /** The global ones. */
  tags: Tags;
  video: SourceTrack;
  /** All but the main video. */
  tracks: SourceTrack[];
  /** Each chapter's tags. */
  chapters: Tags[];
  clockOffset: number;
}

/** These tell how a file was stored, and would be untrue of another. */
const TECHNICAL_TAG =
  /^(major_brand|minor_version|compatible_brands|encoder|vendor_id|rotate|alpha_mode|duration|bps|number_of_\w+|_statistics_\w+)$/;

export const TEXT_SUBTITLES = /^(subrip|ass|ssa|webvtt|mov_text|text)$/;

const TAG_NAMES: Partial<Tags> = { creation_time: "the recording date", timecode: "the timecode" };
const TRACK_NAMES: Partial<Tags> = { audio: "audio", subtitle: "subtitles", video: "another video track" };

function normalisedTags(tags: Tags = {}): Tags {
  // ffmpeg repeats a tag with its language.
  const entries = Object.entries(tags).map(([key, value]) => [key.toLowerCase().replace(/-eng$/, ""), value]);
  return Object.fromEntries(entries.filter(([key, value]) => value && !TECHNICAL_TAG.test(key)));
}

/** Kept from opening a file, which spares an export one run of ffprobe. A path cannot be a weak key, so its runner is. */
const known = new WeakMap<object, Map<unknown, Contents>>();

export function rememberContents(runner: object, file: MediaFile, probed: ProbedContainer, video: Stream): void {
  const owner = typeof file === "object" ? file : runner;
  known.set(owner, (known.get(owner) ?? new Map()).set(file, contentsOf(probed, video)));
}

export async function probeContents<File extends MediaFile>(runner: FfmpegRunner<File>, file: File): Promise<Contents> {
  const remembered = known.get(typeof file === "object" ? file : runner)?.get(file);
  if (remembered) return remembered;
  const name = "the source";
  const probed = await probeContainer(runner, file, name);
  // Only their packets tell which of several video streams is the main one.
  const videos = probed.streams.filter((stream) => stream.codec_type === "video" && !stream.disposition?.attached_pic);
  const counted = videos.length > 1 ? await probeContainer(runner, file, name, { withPackets: true }) : probed;
  return contentsOf(probed, findMainVideo(name, counted));
}

function contentsOf(probed: ProbedContainer, video: Stream): Contents {
  const chapters = (probed.chapters ?? []).map((chapter) => normalisedTags((chapter as { tags?: Tags }).tags));
  const trackOf = (stream: Stream): SourceTrack => ({ ...stream, tags: normalisedTags(stream.tags) });
  // An MP4 keeps its chapters in a track.
  const holdsChapters = (track: SourceTrack): boolean =>
    chapters.length > 0 && track.codec_type === "data" && track.codec_tag_string === "text";
  return {
    tags: normalisedTags(probed.format.tags),
    video: trackOf(video),
    tracks: probed.streams.map(trackOf).filter((track) => track.index !== video.index && !holdsChapters(track)),
    chapters,
    clockOffset: probed.clockOffset,
  };
}

/** A file's own words, on one line and without control characters. */
const printable = (text: string): string => text.replace(/\p{Cc}+/gu, " ");

export function nameOfTag(key: string): string {
  return TAG_NAMES[key] ?? `the tag "${printable(key)}"`;
}

export function nameOfTrack({ codec_type, codec_name, codec_tag_string, disposition, tags }: SourceTrack): string {
  if (disposition?.attached_pic) return "the cover art";
  if (codec_type === "attachment") return printable(`the attachment ${tags.filename ?? "without a name"}`);
  if (codec_tag_string === "tmcd") return nameOfTag("timecode");
  const codec = (codec_name !== "bin_data" && codec_name) || codec_tag_string;
  const details = [codec, tags.language !== "und" && tags.language].filter(Boolean).join(", ");
  return printable(`${TRACK_NAMES[codec_type] ?? "a data track"} (${details})`);
}

/** The main video's side data, which is lost when its frames are encoded again. */
export function namesOfSideData({ video }: Contents): string[] {
  const kinds = (video.side_data_list ?? []).map(({ side_data_type = "" }) => side_data_type);
  const names: string[] = [];
  if (video.closed_captions) names.push("closed captions");
  if (kinds.includes("Spherical Mapping")) names.push("the 360° projection");
  if (kinds.includes("Stereo 3D")) names.push("the 3D layout");
  return names;
}

/** All but the main video's frames. A given `comment` replaces the file's own. */
export function namesOfContents(contents: Contents, comment = contents.tags.comment): string[] {
  const names = [...contents.tracks.map(nameOfTrack), ...namesOfSideData(contents)];
  if (contents.chapters.length > 0) names.push("the chapters");
  for (const [key, value] of Object.entries({ ...contents.tags, comment })) if (value) names.push(nameOfTag(key));
  return names;
}
