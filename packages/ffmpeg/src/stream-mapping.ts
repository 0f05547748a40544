// Maps a source's tracks, chapters and tags into an output, with a note on all that is left out or converted.

import type { Container, MuxOptions, Streams } from "@rescale/core/media";
import type { NoteListener, Wording } from "@rescale/core/support";
import { isIso6709 } from "@rescale/core/video";
import {
  type Contents,
  nameOfTag,
  nameOfTrack,
  namesOfSideData,
  type SourceTrack,
  type Tags,
  TEXT_SUBTITLES,
} from "./contents.ts";
import { isLocationTag, isLocationTrack } from "./location.ts";

/** The source is a command's third input, after the video and the tags. */
const SOURCE = 2;
/** The fourth holds the subtitles that were converted beforehand. */
const CONVERTED_SUBTITLES = 3;

/** Audio that is copied as it is. Anything else becomes AAC in an MP4 and FLAC in an MKV. */
const COPIED_AUDIO = {
  mp4: /^(aac|mp3|ac3|eac3|alac|opus)$/,
  mkv: /^(aac|mp[23]|e?ac3|alac|opus|vorbis|flac|dts|pcm_[sf]\d+le)$/,
};
const COPIED_SUBTITLES = {
  mp4: /^mov_text$/,
  mkv: /^(subrip|ass|webvtt|dvd_subtitle|dvb_subtitle|hdmv_pgs_subtitle)$/,
};
const CONVERTED = { audio: { mp4: "aac", mkv: "flac" }, subtitle: { mp4: "mov_text", mkv: "srt" } };
/** ffmpeg names Apple's spatial audio, but has no decoder for it. */
const UNDECODABLE_AUDIO = "apple_apac";
/** In bits a second. With less, surround sound is worse than its stereo mix, and ffmpeg's AAC overshoots its bitrate. */
const LEAST_FOR_A_CHANNEL = 32_000;

/** All that ffmpeg writes to an MP4 where players look for it. An MKV takes any tag. */
const MP4_TAGS = new Set(
  `title artist album_artist composer album date creation_time comment genre copyright grouping lyrics description
  synopsis show episode_id episode_sort season_number network keywords media_type hd_video gapless_playback compilation
  track disc`.split(/\s+/),
);
const MP4_TRACK_TAGS = new Set(["language", "handler_name", "creation_time"]);
/** As muxers name a track that has no title. */
const STOCK_HANDLER = /handle|media/i;

interface MappingOptions extends Pick<MuxOptions, "keepLocation" | "audio" | "range"> {
  container: Container;
  onlyAudioTracks?: boolean;
  /** Set if the video is a copy of the source's stream, and so keeps its side data. */
  copiesVideo?: boolean;
  /** Subtitles that were found to be a log of positions. */
  positionLogs?: SourceTrack[];
}

export interface StreamMapping {
  /** For the output, whose first stream is the video. */
  options: string[];
  /** For a command that comes first, and converts subtitles. ffmpeg 5 loses the last one if it also trims them. */
  conversions: string[][];
  /** Unset if no track or chapter comes from the source. */
  readsSource: boolean;
  tags: Tags;
  notes: Parameters<NoteListener>[];
}

export function isDecodableAudio({ codec_type, codec_name }: SourceTrack): boolean {
  return codec_type === "audio" && Boolean(codec_name) && codec_name !== UNDECODABLE_AUDIO;
}

/** An MP4 has a track's title as the name of its handler. */
export function titleOfTrack({ tags: { title, name, handler_name: handler = "" } }: SourceTrack): string {
  return title ?? name ?? (STOCK_HANDLER.test(handler) ? "" : handler);
}

/** Undefined for a track that the output cannot hold. */
function codecFor(track: SourceTrack, { container, audio, onlyAudioTracks }: MappingOptions): string | undefined {
  const { codec_type: kind, codec_name: codec = "", codec_tag_string, tags } = track;
  if (isDecodableAudio(track)) {
    if (typeof audio === "number") return "aac";
    return COPIED_AUDIO[container].test(codec) ? "copy" : CONVERTED.audio[container];
  }
  if (onlyAudioTracks) return undefined;
  if (kind === "subtitle" && COPIED_SUBTITLES[container].test(codec)) return "copy";
  if (kind === "subtitle" && TEXT_SUBTITLES.test(codec)) return CONVERTED.subtitle[container];
  if (kind === "attachment" && container === "mkv" && tags.filename && tags.mimetype) return "copy";
  return codec_tag_string === "gpmd" && container === "mp4" ? "copy" : undefined;
}

export function streamsOf({ video, tracks }: Contents): Streams {
  const audio = tracks.flatMap((track) => {
    const codec = track.codec_type === "audio" && codecFor(track, { container: "mp4" });
    if (!codec) return [];
    return { channels: track.channels ?? 2, bitrate: Number(track.bit_rate) || undefined, suitsMp4: codec === "copy" };
  });
  const isUpright = !video.side_data_list?.some(({ displaymatrix }) => displaymatrix);
  return { codec: video.codec_name ?? "", pixelFormat: video.pix_fmt ?? "", isUpright, audio };
}

export function needsDownmix({ channels = 0 }: SourceTrack, audio: MuxOptions["audio"]): boolean {
  return typeof audio === "number" && channels > 2 && audio < LEAST_FOR_A_CHANNEL * channels;
}

/** With `drop`, the `noise` filter only drops packets. A subtitle that crosses 0 or `end` is shortened instead. */
export function cuesWithin(end: number): string {
  return [
    `noise=drop='lt(pts,0)*lte(pts+duration,0)+gte(pts,${end})'`,
    `setts=pts='max(PTS,0)':dts='max(DTS,0)':duration='min(PTS+DURATION,${end})-max(PTS,0)'`,
  ].join();
}

/** The options of a stream beside its codec. The source's times have been moved so that a range starts at 0. */
function streamOptions(
  track: SourceTrack,
  codec: string,
  stream: number,
  { container, audio, range }: MappingOptions,
): string[] {
  const kind = track.codec_type;
  const bitrate = kind === "audio" && typeof audio === "number" ? [`-b:${stream}`, String(audio)] : [];
  if (!range || kind === "attachment") return bitrate;
  const seconds = range.end - range.start;
  if (kind === "audio" && codec !== "copy") return [...bitrate, `-filter:${stream}`, `atrim=0:${seconds.toFixed(6)}`];
  // ffmpeg 5 tells a filter the stream's time base, but gives it packets in the muxer's. So the two must be one.
  const timescale = (container === "mp4" && Number(track.sample_rate)) || 1000;
  const end = Math.round(seconds * timescale);
  const filters = kind === "subtitle" ? cuesWithin(end) : `noise=drop='lt(pts,0)+gte(pts,${end})'`;
  return [`-time_base:${stream}`, `1/${timescale}`, `-bsf:${stream}`, filters];
}

/** The key that an MP4 holds a tag under, if any. */
function mp4Key(key: string, value: string): string | undefined {
  if (isIso6709(value)) return "location";
  const plain = key.replace(/^com\.apple\.quicktime\./, "").replace(/^(creationdate|date_recorded)$/, "date");
  return MP4_TAGS.has(plain) ? plain : undefined;
}

export function mapStreams(contents: Contents, wanted: MappingOptions): StreamMapping {
  const { container, keepLocation, audio, range, copiesVideo, positionLogs = [] } = wanted;
  const leftOut = copiesVideo ? [] : namesOfSideData(contents);
  const converted: string[] = [];
  const downmixed: string[] = [];
  const locations: string[] = [];

  /** `keyFor` gives the key that the container holds a tag under, if any. */
  function keptTags(tags: Tags, keyFor: (key: string, value: string) => string | undefined): Tags {
    const kept = new Map<string, string>();
    for (const [key, value] of Object.entries(tags)) {
      const target = container === "mkv" ? key : keyFor(key, value);
      const isTaken = target !== undefined && target !== key && (kept.get(target) ?? tags[target] ?? value) !== value;
      if (!keepLocation && isLocationTag(key, value)) locations.push(nameOfTag(key));
      // A timecode counts frames, of which an export may drop some.
      else if (target === undefined || isTaken || key === "timecode") leftOut.push(nameOfTag(key));
      else kept.set(target, value);
    }
    return Object.fromEntries(kept);
  }

  function trackTags(track: SourceTrack, stream: number): string[] {
    const { name, handler_name, title: _, ...others } = track.tags;
    const title = titleOfTrack(track);
    const own = title ? { ...others, [container === "mp4" ? "handler_name" : "title"]: title } : others;
    const kept = keptTags(own, (key) => (MP4_TRACK_TAGS.has(key) ? key : undefined));
    return Object.entries(kept).flatMap(([key, value]) => [`-metadata:s:${stream}`, `${key}=${value}`]);
  }

  const chaptersHoldLocation =
    !keepLocation && contents.chapters.flatMap(Object.entries).some((tag) => isLocationTag(...tag));
  if (chaptersHoldLocation) locations.push("the chapters");
  else if (range && contents.chapters.length > 0) leftOut.push("the chapters of the untrimmed clip");
  const keepsChapters = contents.chapters.length > 0 && !range && !chaptersHoldLocation;
  const chapters = String(keepsChapters ? SOURCE : -1);
  const options = ["-map_chapters", chapters, "-map_metadata:s", "-1", ...trackTags(contents.video, 0)];
  const conversions: string[][] = [];
  let stream = 1;
  for (const track of contents.tracks) {
    const name = nameOfTrack(track);
    const codec = codecFor(track, wanted);
    const isAsAsked = track.codec_type === "audio" && audio !== undefined && audio !== "copy";
    if (isAsAsked && audio === "none") continue;
    if (!keepLocation && (isLocationTrack(track) || positionLogs.includes(track))) locations.push(name);
    else if (!codec) leftOut.push(name);
    else {
      if (codec !== "copy" && !isAsAsked) converted.push(`${name} to ${codec}`);
      if (range && track.codec_type === "subtitle" && codec !== "copy") {
        options.push("-map", `${CONVERTED_SUBTITLES}:${conversions.length}`, `-c:${stream}`, "copy");
        conversions.push(["-map", `0:${track.index}`, `-c:${conversions.length}`, codec]);
      } else options.push("-map", `${SOURCE}:${track.index}`, `-c:${stream}`, codec);
      if (needsDownmix(track, audio)) {
        downmixed.push(name);
        options.push(`-ac:${stream}`, "2");
      }
      options.push(...streamOptions(track, codec, stream, wanted), ...trackTags(track, stream++));
    }
  }
  const tags = keptTags(contents.tags, mp4Key);

  const notes: Parameters<NoteListener>[] = [];
  const note = (start: string, names: string[], advice?: Wording): void => {
    if (names.length > 0) notes.push([`${start}: ${[...new Set(names)].join(", ")}`, advice]);
  };
  note(`Left out of the ${container.toUpperCase()}`, leftOut);
  note(`Converted for the ${container.toUpperCase()}`, converted);
  note("Mixed down to stereo, since the bitrate is too low for more channels", downmixed);
  note("The location is left out", locations, (option) => `${option("keepLocation")} keeps it`);
  return { options, conversions, readsSource: keepsChapters || stream > 1, tags, notes };
}
