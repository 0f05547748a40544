import type { Packet } from "@rescale/core/media";
import { createFile, MP4BoxBuffer, type Sample } from "mp4box";
import { reading } from "./unreadable.ts";

const CHUNK_BYTES = 2 ** 20;

async function readIndex(file: Blob, withFragments = false): Promise<ReturnType<typeof createFile> | undefined> {
  if ((await file.slice(4, 8).text()) !== "ftyp") return undefined;
  const mp4 = createFile();
  const isRead = (): boolean => mp4.moov && !(withFragments && mp4.moov.mvex);
  for (let position = 0; position < file.size && !isRead(); ) {
    const chunk = await file.slice(position, position + CHUNK_BYTES).arrayBuffer();
    const next = await reading(() => mp4.appendBuffer(MP4BoxBuffer.fromArrayBuffer(chunk, position)));
    position = Math.max(position + chunk.byteLength, next);
  }
  return mp4.moov && mp4;
}

export async function isFragmented(file: Blob): Promise<boolean> {
  return (await readIndex(file))?.moov.mvex !== undefined;
}

/** For an MP4 whose index lists packets beyond its end: how many frames it lists. Null if fragments may be lost too. */
export async function framesBeforeCut(file: Blob): Promise<number | null | undefined> {
  const mp4 = await readIndex(file, true);
  const isLost = ({ offset, size }: Sample): boolean => offset + size > file.size;
  if (!mp4?.moov.traks.some(({ samples }) => samples.some(isLost))) return undefined;
  return mp4.moov.mvex ? null : mp4.getInfo().videoTracks[0].nb_samples;
}

/** The video packets of an MP4 in display order, from its index alone. Undefined for a fragmented one, or any other file. */
export async function readSampleTable(file: Blob): Promise<Packet[] | undefined> {
  const mp4 = await readIndex(file);
  const track = mp4?.getInfo().videoTracks[0];
  if (!mp4 || !track || mp4.moov.mvex) return undefined;
  const samples = mp4.getTrackSamplesInfo(track.id).toSorted((a, b) => a.cts - b.cts);
  // The index of a file that is cut off lists packets beyond its end.
  return samples
    .filter(({ offset }) => offset < file.size)
    .map(({ offset, size, is_sync }) => ({ bytes: Math.min(size, file.size - offset), key: is_sync }));
}
