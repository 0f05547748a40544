// The player is built apart from the studio, and this is the very file that an export for the web holds.

import { PLAYER_FILE, playerPage, VIDEO_FILE } from "@rescale/analysis/publish";
import { chainOf } from "@rescale/core/model";
import { obstacleToRestoring } from "@rescale/player/restorable";
import type { OpenClip } from "../engine/protocol.ts";

export const PLAYER_URL = new URL(import.meta.env.BASE_URL + PLAYER_FILE, location.href).href;

/** Whether the open clip is an export that the player restores. */
export function isPlayable({ madeWith, video }: OpenClip): boolean {
  if (!madeWith) return false;
  const { model, isYuv420 } = madeWith;
  return !obstacleToRestoring(chainOf(model), { isYuv420, colours: [video.format] });
}

export async function zipForTheWeb(video: Blob, title: string): Promise<Blob> {
  const [{ Zip, ZipPassThrough }, player] = await Promise.all([import("fflate"), fetch(PLAYER_URL)]);
  if (!player.ok) throw new Error("the player could not be loaded: check the connection");
  // Blobs, which a browser can keep on disk.
  const parts: Blob[] = [];
  const zip = new Zip((_, chunk) => parts.push(new Blob([chunk as Uint8Array<ArrayBuffer>])));
  const files = {
    "index.html": new Blob([playerPage(title)]),
    [PLAYER_FILE]: await player.blob(),
    [VIDEO_FILE]: video,
  };
  for (const [name, content] of Object.entries(files)) {
    const entry = new ZipPassThrough(name);
    const reader = content.stream().getReader();
    zip.add(entry);
    for (let read = await reader.read(); !read.done; read = await reader.read()) entry.push(read.value);
    entry.push(new Uint8Array(), true);
  }
  zip.end();
  return new Blob(parts, { type: "application/zip" });
}
