// What a page's stream player knows: which playlist it plays, and which rung it puts into the video's buffer.

import { isPlaylistName } from "@rescale/core/file/pipeline/sidecar-layout";
import type { Stream } from "../../index.d.ts";
import { BufferLog } from "./buffer-log.ts";

export interface Feed {
  /** The master playlist's URL, once there is one. */
  playlist(): string | undefined;
  log?: BufferLog;
  /** Keeps the player's own choice at or below a rung, or frees it again. A limit that the page has set stays. */
  cap(rung?: string): void;
}

interface HlsFragment {
  type: string;
  sn: number | string;
  level: number;
  start: number;
  duration: number;
}

type HlsListener = (event: string, data: { type: string; frag: HlsFragment }) => void;

interface HlsJs {
  url: string | null;
  levels: { uri: string }[];
  autoLevelCapping: number;
  on(event: string, listener: HlsListener): void;
  off(event: string, listener: HlsListener): void;
}

interface ShakaEvent extends Event {
  context?: {
    stream?: { type: string; originalId: string };
    segment?: { getStartTime(): number; getEndTime(): number };
  };
  contentType?: string;
  start?: number;
}

interface Shaka extends Pick<EventTarget, "addEventListener" | "removeEventListener"> {
  getAssetUri(): string | null;
  getVariantTracks(): { originalVideoId: string | null; bandwidth: number }[];
  getConfiguration(): { abr: { restrictions: { maxBandwidth: number } } };
  configure(path: string, value: number): void;
}

export const isPlaylist = (url?: string | null): url is string => isPlaylistName(url?.split(/[?#]/)[0] ?? "");

/** Whether a player's URL is that of a rung, which a sidecar names as the master playlist does. A token may differ. */
export function isRung(url: string, rung: string): boolean {
  const pathOf = (uri: string): string => new URL(uri, "https://host.invalid").pathname;
  return pathOf(url).endsWith(pathOf(rung));
}

/** Changes a limit of the player's, unless somebody else has set it. */
function limiter(read: () => number, write: (limit: number) => void, none: number): (limit?: number) => void {
  let own = none;
  return (limit = none) => {
    if (limit === read() || ![own, none].includes(read())) return;
    own = limit;
    write(limit);
  };
}

function followHlsJs(hls: HlsJs, log: BufferLog, signal: AbortSignal): Feed {
  function on(event: string, hear: (frag: HlsFragment) => void): void {
    const listener: HlsListener = (_, { type, frag }) => {
      if (type !== "audio" && frag.type === "main" && frag.sn !== "initSegment") hear(frag);
    };
    hls.on(event, listener);
    signal.addEventListener("abort", () => hls.off(event, listener));
  }
  on("hlsBufferAppending", ({ start, duration, level }) => log.offer(start, start + duration, hls.levels[level].uri));
  on("hlsBufferAppended", ({ start, duration }) => log.confirm(start + duration / 2));
  const limit = limiter(
    () => hls.autoLevelCapping,
    (level) => Object.assign(hls, { autoLevelCapping: level }),
    -1,
  );
  return {
    playlist: () => hls.url ?? undefined,
    log,
    cap: (rung) => limit(rung === undefined ? rung : hls.levels.findLastIndex(({ uri }) => isRung(uri, rung))),
  };
}

function followShaka(shaka: Shaka, log: BufferLog, signal: AbortSignal): Feed {
  function on(type: string, listener: (event: ShakaEvent) => void): void {
    shaka.addEventListener(type, listener);
    signal.addEventListener("abort", () => shaka.removeEventListener(type, listener));
  }
  on("downloadcompleted", ({ context: { stream, segment } = {} }) => {
    if (segment && stream?.type === "video") log.offer(segment.getStartTime(), segment.getEndTime(), stream.originalId);
  });
  on("segmentappended", ({ contentType, start = 0 }) => contentType === "video" && log.confirm(start));
  const limit = limiter(
    () => shaka.getConfiguration().abr.restrictions.maxBandwidth,
    (bandwidth) => shaka.configure("abr.restrictions.maxBandwidth", bandwidth),
    Number.POSITIVE_INFINITY,
  );
  function cap(rung?: string): void {
    // A player that was destroyed has no playlist, and no settings either.
    if (!shaka.getAssetUri()) return;
    const own = shaka.getVariantTracks().filter(({ originalVideoId: url }) => rung && url && isRung(url, rung));
    limit(own.length > 0 ? Math.max(...own.map(({ bandwidth }) => bandwidth)) : undefined);
  }
  return { playlist: () => shaka.getAssetUri() ?? undefined, log, cap };
}

/** Until `signal` ends it. */
export function follow(stream: Stream, video: HTMLVideoElement, signal: AbortSignal): Feed {
  if (typeof stream === "string" || stream instanceof URL) return { playlist: () => `${stream}`, cap() {} };
  const log = new BufferLog(video, signal);
  return "levels" in stream ? followHlsJs(stream as HlsJs, log, signal) : followShaka(stream as Shaka, log, signal);
}
