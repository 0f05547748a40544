// Reads HLS playlists, and refuses those whose video cannot be put together as one file.

import { MAX_RUNGS, SIDECAR_ID } from "@rescale/core/pipeline";
import { messageOf, RescaleError } from "@rescale/core/support";
import { parse, setOptions, type types } from "hls-parser";

export type Variant = Pick<
  types.Variant,
  "uri" | "bandwidth" | "averageBandwidth" | "codecs" | "resolution" | "audio" | "subtitles"
>;

export interface Master {
  /** From the top down, each once. A media playlist is its own only one, with an empty URI. */
  variants: Variant[];
  /** Its URI. */
  sidecar?: string;
}

/** A file, or a range of its bytes. */
export interface Piece {
  uri: string;
  byterange?: types.Byterange;
}

/** Parsing takes as long as their square. */
const MAX_ENTRIES = 1000;
const AUDIO_CODECS = /^\s*(mp4a|ac-[34]|ec-3|opus|flac|alac)/i;

// Players pass over the small faults that many packagers' playlists have.
setOptions({ silent: true });

function refuse(name: string, cause: string): never {
  throw new RescaleError("invalid-input", `${name} ${cause}`);
}

function parsed(text: string, name: string): types.MasterPlaylist | types.MediaPlaylist {
  const trimmed = text.trim();
  if (!trimmed.startsWith("#EXTM3U")) refuse(name, "is no HLS playlist: it does not start with #EXTM3U");
  const entries = trimmed.match(/#EXT-X-(MEDIA|(I-FRAME-)?STREAM-INF):/g)?.length ?? 0;
  if (entries > MAX_ENTRIES) refuse(name, `lists ${entries} variants and renditions, past the limit of ${MAX_ENTRIES}`);
  try {
    // The parser takes an apostrophe for a quote, and so would lose the URI of a "Director's commentary".
    return parse(trimmed.replace(/^#.*/gm, (tag) => tag.replaceAll("'", "%27")));
  } catch (error) {
    return refuse(name, `is damaged: ${messageOf(error)}`);
  }
}

export function parseMaster(text: string, name: string): Master {
  const playlist = parsed(text, name);
  if (!playlist.isMasterPlaylist) return { variants: [{ uri: "", bandwidth: 0, audio: [], subtitles: [] }] };
  const all = playlist.variants.filter(({ isIFrameOnly }) => !isIFrameOnly);
  if (all.some(({ uri, bandwidth }) => typeof uri !== "string" || !uri || !(bandwidth >= 0)))
    refuse(name, "is cut off or damaged: a variant lacks its URI or its BANDWIDTH");
  for (const rendition of all.flatMap(({ audio, subtitles }) => [...audio, ...subtitles]))
    rendition.name = String(rendition.name ?? "").replaceAll("%27", "'");
  const rateOf = ({ averageBandwidth, bandwidth }: Variant): number => averageBandwidth ?? bandwidth;
  const variants = [...new Map(all.toReversed().map((variant) => [variant.uri, variant])).values()];
  if (variants.length > MAX_RUNGS) refuse(name, `has ${variants.length} variants, past the limit of ${MAX_RUNGS}`);
  return {
    variants: variants.sort((a, b) => rateOf(b) - rateOf(a)),
    sidecar: playlist.sessionDataList.find(({ id }) => id === SIDECAR_ID)?.uri,
  };
}

export const hasVideo = ({ codecs = "" }: Variant): boolean =>
  !codecs.split(",").every((codec) => AUDIO_CODECS.test(codec));

/** What makes up a rendition's file, in order, and how long that lasts. */
export function parseMedia(text: string, name: string): { pieces: Piece[]; seconds: number } {
  const playlist = parsed(text, name);
  if (playlist.isMasterPlaylist) return refuse(name, "is a master playlist, where a media playlist should be");
  const { segments, endlist } = playlist;
  if (!endlist) refuse(name, "is cut off or still live: it lacks #EXT-X-ENDLIST");
  if (segments.length === 0) refuse(name, "lists no segment");
  if (segments.some(({ duration }) => !(duration >= 0))) refuse(name, "is damaged: a segment has no duration");
  if (segments.some(({ key }) => key && key.method !== "NONE")) refuse(name, "is encrypted");
  const [{ map }, ...later] = segments;
  if (later.some((segment) => segment.discontinuity || segment.map?.uri !== map?.uri))
    refuse(name, "has a discontinuity, as at an inserted advert: use the playlist of the title alone");
  return {
    pieces: map ? [map, ...segments] : segments,
    seconds: segments.reduce((sum, { duration }) => sum + duration, 0),
  };
}

/** The same text with one more line, which names the sidecar. Nothing else changes, so no unknown tag is lost. */
export function withSidecar(master: string, uri: string): string {
  const [end = "\n"] = /\r?\n/.exec(master) ?? [];
  const line = `#EXT-X-SESSION-DATA:DATA-ID="${SIDECAR_ID}",URI="${uri}"${end}`;
  const others = master.split(/(?<=\n)/).filter((own) => !own.includes(`DATA-ID="${SIDECAR_ID}"`));
  const place = others.findIndex((own) => /^\s*#EXT-X-(MEDIA|STREAM-INF):/.test(own));
  return others.toSpliced(place, 0, line).join("");
}
