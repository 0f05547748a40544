import type { Packet } from "@rescale/core/media";
import { createFile, MP4BoxBuffer } from "mp4box";

const CHUNK_BYTES = 2 ** 20;

async function readIndex(file: Blob): Promise<ReturnType<typeof createFile> | undefined> {
  if ((await file.slice(4, 8).text()) !== "ftyp") return undefined;
  const mp4 = createFile();
  for (let position = 0; position < file.size && !mp4.moov; ) {
    const chunk = await file.slice(position, position + CHUNK_BYTES).arrayBuffer();
    position = Math.max(position + chunk.byteLength, mp4.appendBuffer(MP4BoxBuffer.fromArrayBuffer(chunk, position)));
  }
  return mp4.moov && mp4;
}

export async function isFragmented(file: Blob): Promise<boolean> {
  return (await readIndex(file))?.moov.mvex !== undefined;
}

/** The video packets of an MP4 in display order, from its index alone. Undefined for any other file. */
export async function readSampleTable(file: Blob): Promise<Packet[] | undefined> {
  const mp4 = await readIndex(file);
  const track = mp4?.getInfo().videoTracks[0];
  if (!mp4 || !track) return undefined;
  const samples = mp4.getTrackSamplesInfo(track.id).toSorted((a, b) => a.cts - b.cts);
  return samples.map(({ size, is_sync }) => ({ bytes: size, key: is_sync }));
}
