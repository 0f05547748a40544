// All that a file holds beside its picture, and how a note names it.

import type { MediaFile } from "@rescale/core/video";
import { findFilm } from "./film.ts";
import { type ProbedContainer, probeContainer, type Stream } from "./probe.ts";
import type { FfmpegRunner } from "./runner.ts";

/** With keys in lower case. */
export type Tags = Record<string, string>;

export interface Track extends Stream {
  codec_tag_string?: string;
  closed_captions?: number;
  sample_rate?: string;
  channels?: number;
  bit_rate?: string;
  tags: Tags;
}

export interface Extras {
  /** Those of the file itself. */
  tags: Tags;
  film: Track;
  /** Every other one. */
  tracks: Track[];
  /** The tags of each. */
  chapters: Tags[];
  clockOffset: number;
}

/** These tell how a file was stored, and would be untrue of another. */
const TECHNICAL_TAG =
  /^(major_brand|minor_version|compatible_brands|encoder|vendor_id|rotate|alpha_mode|duration|bps|number_of_\w+|_statistics_\w+)$/;

export const TEXT_SUBTITLES = /^(subrip|ass|ssa|webvtt|mov_text|text)$/;

const TAG_NAMES: Partial<Tags> = { creation_time: "the recording date", timecode: "the timecode" };
const TRACK_NAMES: Partial<Tags> = { audio: "audio", subtitle: "subtitles", video: "another video track" };

function tidy(tags: Tags = {}): Tags {
  // ffmpeg repeats a tag with its language.
  const entries = Object.entries(tags).map(([key, value]) => [key.toLowerCase().replace(/-eng$/, ""), value]);
  return Object.fromEntries(entries.filter(([key, value]) => value && !TECHNICAL_TAG.test(key)));
}

/** Opening a file tells its extras, which spares an export one run of ffprobe. By the file, or for a path by its runner. */
const known = new WeakMap<object, Map<unknown, Extras>>();

export function rememberExtras(runner: object, file: MediaFile, probed: ProbedContainer, film: Stream): void {
  const owner = typeof file === "object" ? file : runner;
  known.set(owner, (known.get(owner) ?? new Map()).set(file, extrasOf(probed, film)));
}

export async function probeExtras<File extends MediaFile>(runner: FfmpegRunner<File>, file: File): Promise<Extras> {
  const remembered = known.get(typeof file === "object" ? file : runner)?.get(file);
  if (remembered) return remembered;
  const name = "the source";
  const probed = await probeContainer(runner, file, name);
  // Only their packets tell which of several pictures is the film.
  const pictures = probed.streams.filter(
    (stream) => stream.codec_type === "video" && !stream.disposition?.attached_pic,
  );
  const counted = pictures.length > 1 ? await probeContainer(runner, file, name, { withPackets: true }) : probed;
  return extrasOf(probed, findFilm(name, counted));
}

function extrasOf(probed: ProbedContainer, film: Stream): Extras {
  const chapters = (probed.chapters ?? []).map((chapter) => tidy((chapter as { tags?: Tags }).tags));
  const trackOf = (stream: Stream): Track => ({ ...stream, tags: tidy(stream.tags) });
  // An MP4 keeps its chapters in a track.
  const holdsChapters = (track: Track): boolean =>
    chapters.length > 0 && track.codec_type === "data" && track.codec_tag_string === "text";
  return {
    tags: tidy(probed.format.tags),
    film: trackOf(film),
    tracks: probed.streams.map(trackOf).filter((track) => track.index !== film.index && !holdsChapters(track)),
    chapters,
    clockOffset: probed.clockOffset,
  };
}

/** A file's own words, on one line and without control characters. */
const printable = (text: string): string => text.replace(/\p{Cc}+/gu, " ");

export function nameOfTag(key: string): string {
  return TAG_NAMES[key] ?? `the tag "${printable(key)}"`;
}

export function nameOfTrack({ codec_type, codec_name, codec_tag_string, disposition, tags }: Track): string {
  if (disposition?.attached_pic) return "the cover art";
  if (codec_type === "attachment") return printable(`the attachment ${tags.filename ?? "without a name"}`);
  if (codec_tag_string === "tmcd") return nameOfTag("timecode");
  const codec = (codec_name !== "bin_data" && codec_name) || codec_tag_string;
  const details = [codec, tags.language !== "und" && tags.language].filter(Boolean).join(", ");
  return printable(`${TRACK_NAMES[codec_type] ?? "a data track"} (${details})`);
}

/** What is bound to the film's own stream, and so goes when its frames are encoded anew. */
export function namesWithinFilm({ film }: Extras): string[] {
  const kinds = (film.side_data_list ?? []).map(({ side_data_type = "" }) => side_data_type);
  return [
    ...(film.closed_captions ? ["closed captions"] : []),
    ...(kinds.includes("Spherical Mapping") ? ["the 360° projection"] : []),
    ...(kinds.includes("Stereo 3D") ? ["the 3D layout"] : []),
  ];
}

/** A given `comment` stands for the file's own. */
export function namesOfExtras(extras: Extras, comment = extras.tags.comment): string[] {
  const keys = Object.entries({ ...extras.tags, comment }).flatMap(([key, value]) => (value ? key : []));
  const chapters = extras.chapters.length > 0 ? ["the chapters"] : [];
  return [...extras.tracks.map(nameOfTrack), ...namesWithinFilm(extras), ...chapters, ...keys.map(nameOfTag)];
}
