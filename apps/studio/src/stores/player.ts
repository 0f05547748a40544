// The player is built apart from the studio, and this is the very file that an export for the web holds.

import { HLS_FILE, PLAYER_FILE, playerPage, VIDEO_FILE } from "@rescale/analysis/publish";
import { chainOf } from "@rescale/core/model";
import { obstacleToRestoring } from "@rescale/player/restorable";
import type { OpenClip } from "../engine/protocol.ts";

const urlOf = (script: string): string => new URL(import.meta.env.BASE_URL + script, location.href).href;

export const PLAYER_URL = urlOf(PLAYER_FILE);

/** Whether the open clip is an export that the player restores. */
export function isPlayable({ madeWith, video }: OpenClip): boolean {
  if (!madeWith) return false;
  const { model, isYuv420 } = madeWith;
  return !obstacleToRestoring(chainOf(model), { isYuv420, colours: [video.format] });
}

async function fetchScript(name: string): Promise<[string, Blob]> {
  const response = await fetch(urlOf(name));
  if (!response.ok) throw new Error("the player could not be loaded: check the connection");
  return [name, await response.blob()];
}

export function zipWithPlayer(video: Blob, title: string): Promise<Blob> {
  const files = { "index.html": new Blob([playerPage(title)]), [VIDEO_FILE]: video };
  return zipSite(Object.entries(files), [PLAYER_FILE]);
}

export const zipLadder = (files: Map<string, Blob>): Promise<Blob> => zipSite([...files], [PLAYER_FILE, HLS_FILE]);

async function zipSite(files: [string, Blob][], scripts: string[]): Promise<Blob> {
  const [{ Zip, ZipPassThrough }, ...fetched] = await Promise.all([import("fflate"), ...scripts.map(fetchScript)]);
  // Blobs, which a browser can keep on disk.
  const parts: Blob[] = [];
  const zip = new Zip((_, chunk) => parts.push(new Blob([chunk as Uint8Array<ArrayBuffer>])));
  for (const [name, content] of [...files, ...fetched]) {
    const entry = new ZipPassThrough(name);
    const reader = content.stream().getReader();
    zip.add(entry);
    for (let read = await reader.read(); !read.done; read = await reader.read()) entry.push(read.value);
    entry.push(new Uint8Array(), true);
  }
  zip.end();
  return new Blob(parts, { type: "application/zip" });
}
