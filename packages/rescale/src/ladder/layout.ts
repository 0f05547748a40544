// The names in a ladder's folder.

export const MASTER = "master.m3u8";
export const PAGE = "index.html";
export const REPORT = "report.json";

/** Hashes of what decides a ladder's rungs, and of what decides only how they are packaged. */
export interface LadderKey {
  rungs: string;
  packing: string;
}

/** Named after its playlist, since a folder may hold several. */
export const sidecarOf = (master: string): string => `${master.replace(/\.m3u8?$/i, "")}.rescale.json`;

/** The files below a folder that a ladder writes, and that a later one may therefore remove. */
export const RENDITION_FILE =
  /^(\d+p-[\d.]+k|audio-\d+|subtitles-\d+)\/(playlist\.m3u8|init\.mp4|\d+\.m4s|subtitles\.vtt)$/;
