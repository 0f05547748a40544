// Packages encoded rungs, audio and subtitles as HLS in fragmented MP4.

import type { Rendition, Renditions } from "@rescale/core/media";
import { SIDECAR_ID } from "@rescale/core/pipeline";
import {
  durationSeconds,
  frameRateOf,
  hdrOf,
  type MediaFile,
  unroundTiming,
  type VideoInfo,
} from "@rescale/core/video";
import { stringify, types } from "hls-parser";
import type { Variant } from "./playlists.ts";
import { MEDIA_PLAYLIST, type Segmented, type Segmenting, type WriteFile, writeSegments } from "./segments.ts";

/** The first that allows `EXT-X-MAP`. */
const HLS_VERSION = 6;
const TARGET_DURATION = /(?<=#EXT-X-TARGETDURATION:)\d+/;

export interface Title extends Renditions<MediaFile> {
  video: VideoInfo;
  /** From the top down. Each gets a folder of its name. */
  rungs: { name: string; file: MediaFile }[];
  framesPerGop: number;
  /** Its URI. */
  sidecar: string;
}

export interface WrittenRung extends Pick<Variant, "bandwidth"> {
  playlist: string;
  codecs: string;
  averageBandwidth: number;
}

function codecOf({ codecs = "" }: Variant): string {
  // mediabunny writes the sample entry `hvc1`, which Apple requires, but names the other one.
  if (codecs.startsWith("hev1")) return codecs.replace("hev1", "hvc1");
  // Chrome does not know H.264's level 1b, which level 1.1 includes.
  return codecs.replace(/^(avc1\.\w{4})09$/, (_, profile) => `${profile}0b`);
}

/** Containers have three letters, and HLS wants the shortest form. Undefined for no language. */
function languageTag(code: string): string | undefined {
  return /^(?!und$)[a-z]{2,3}(-([a-z]{2}|[a-z]{4}|\d{3}))?$/i.test(code)
    ? Intl.getCanonicalLocales(code)[0]
    : undefined;
}

/** A group's names must differ, and no attribute can hold a quote or a line break. */
function groupOf(type: "AUDIO" | "SUBTITLES", members: (Rendition<unknown> & { uri: string; channels?: number })[]) {
  const names = new Set<string>();
  const usual = members.find(({ isDefault }) => isDefault) ?? members[0];
  return members.map((member, place) => {
    const language = languageTag(member.language);
    const inWords = language && new Intl.DisplayNames([language, "en"], { type: "language" }).of(language);
    const title = member.title.replaceAll('"', "'").replace(/[\p{Cc}\p{Zl}\p{Zp}]+/gu, " ");
    let name = title.trim() || inWords || (type === "AUDIO" ? "Audio" : "Subtitles");
    while (names.has(name)) name += ` ${place + 1}`;
    names.add(name);
    return new types.Rendition({
      type,
      groupId: type.toLowerCase(),
      uri: member.uri,
      name,
      language,
      // A muxer marks the first subtitles as the default unasked, and a player would then show them to all.
      isDefault: type === "AUDIO" && member === usual,
      autoselect: true,
      forced: (type === "SUBTITLES" && member.isForced) || undefined,
      channels: member.channels?.toString(),
    } as types.Rendition);
  });
}

/** As one segment, which HLS allows for the subtitles of a finished title. */
async function writeSubtitles(text: string, folder: string, seconds: number, write: WriteFile): Promise<string> {
  const segment = new types.Segment({ uri: "subtitles.vtt", duration: seconds });
  const playlist = new types.MediaPlaylist({
    version: HLS_VERSION,
    playlistType: "VOD",
    targetDuration: Math.ceil(seconds),
    segments: [segment],
    endlist: true,
  });
  const uri = `${folder}/${MEDIA_PLAYLIST}`;
  await write(`${folder}/${segment.uri}`, text);
  await write(uri, `${stringify(playlist)}\n`);
  return uri;
}

/** Writes all but the master playlist, whose text it gives. */
export async function writeHls(
  title: Title,
  write: WriteFile,
  signal: AbortSignal,
): Promise<{ master: string; rungs: WrittenRung[] }> {
  const timing = unroundTiming(title.video.timing);
  const [frames, inSeconds] = frameRateOf(timing);
  const frameRate = frames / inSeconds;
  const duration = durationSeconds(timing);
  const playlists = new Map<string, string>();
  const holdPlaylists: WriteFile = async (path, content) =>
    path.endsWith(MEDIA_PLAYLIST) ? void playlists.set(path, await new Blob([content]).text()) : write(path, content);
  const segmenting: Segmenting = { seconds: title.framesPerGop / frameRate, write: holdPlaylists, signal };

  const audio: (Rendition<MediaFile> & Segmented)[] = [];
  for (const [place, track] of title.audio.entries()) {
    const own = { ...segmenting, language: track.language };
    audio.push({ ...track, ...(await writeSegments(track.content, `audio-${place + 1}`, duration, own)) });
  }
  const subtitles: (Rendition<string> & { uri: string })[] = [];
  for (const [place, track] of title.subtitles.entries())
    subtitles.push({ ...track, uri: await writeSubtitles(track.content, `subtitles-${place + 1}`, duration, write) });
  const groups = { audio: groupOf("AUDIO", audio), subtitles: groupOf("SUBTITLES", subtitles) };
  const mostOf = (rates: number[]): number => Math.ceil(Math.max(0, ...rates));
  const ofText = mostOf(subtitles.map(({ content }) => (8 * new Blob([content]).size) / duration));

  const variants: types.Variant[] = [];
  for (const { name, file } of title.rungs) {
    const steady = { ...segmenting, frameRate: timing.runs.length === 1 ? frameRate : undefined };
    const own = await writeSegments(file, name, duration, steady);
    const withOthers = (rate: "bandwidth" | "averageBandwidth"): number =>
      (own[rate] ?? 0) + mostOf(audio.map((track) => track[rate] ?? 0)) + ofText;
    variants.push(
      new types.Variant({
        ...groups,
        uri: own.uri,
        bandwidth: withOthers("bandwidth"),
        averageBandwidth: withOthers("averageBandwidth"),
        codecs: [...new Set([own, ...audio].map(codecOf))].join(),
        resolution: own.resolution,
        frameRate,
        videoRange: hdrOf(title.video.format),
      }),
    );
  }
  // HLS wants one target duration in all audio and video playlists, and each was written with its own.
  const target = Math.max(...[...playlists.values()].map((text) => Number(TARGET_DURATION.exec(text))));
  for (const [path, text] of playlists) await write(path, text.replace(TARGET_DURATION, String(target)));

  const sessionDataList = [new types.SessionData({ id: SIDECAR_ID, uri: title.sidecar })];
  const master = new types.MasterPlaylist({
    version: HLS_VERSION,
    independentSegments: true,
    sessionDataList,
    variants,
  });
  return {
    master: `${stringify(master)}\n`,
    rungs: variants.map(({ uri, codecs = "", bandwidth, averageBandwidth = 0 }) => ({
      playlist: uri,
      codecs,
      bandwidth,
      averageBandwidth,
    })),
  };
}
