import { overBlack } from "./alpha.ts";
import type { Clip, Decoded } from "./clip.ts";
import { assumedMatrix } from "./colour.ts";
import { rgbaFormat, type Size } from "./frame.ts";
import { type FrameSource, readHeaders, timingOfPictures, unreadable, viewOf } from "./picture-files.ts";

const SIGNATURE_BYTES = 8;
/** A chunk's length, type and checksum. */
const CHUNK_OVERHEAD = 12;
const IHDR = 0x49484452;
const TRNS = 0x74524e53;
const IDAT = 0x49444154;
const ALPHA_FLAG = 4;

async function readHeader(png: Blob): Promise<(Size & { deep: boolean; alpha: boolean }) | undefined> {
  const chunkAt = (at: number): Promise<DataView> => viewOf(png.slice(at, at + 32));
  let at = SIGNATURE_BYTES;
  const header = await chunkAt(at);
  if (header.getUint32(4) !== IHDR) return undefined;
  // Without an alpha channel, a chunk ahead of the pixels may still name transparent colours.
  let chunk = header;
  while (![TRNS, IDAT].includes(chunk.getUint32(4))) {
    at += chunk.getUint32(0) + CHUNK_OVERHEAD;
    chunk = await chunkAt(at);
  }
  return {
    width: header.getUint32(8),
    height: header.getUint32(12),
    deep: header.getUint8(16) > 8,
    alpha: (header.getUint8(17) & ALPHA_FLAG) > 0 || chunk.getUint32(4) === TRNS,
  };
}

export async function openPngFrames(name: string, names: string[], { open, decodePng }: FrameSource): Promise<Clip> {
  const headers = await readHeaders(name, names, "PNG", (frame) => open(frame).then(readHeader));
  const format = { ...rgbaFormat(headers[0]), matrix: assumedMatrix(headers[0]), fullRange: false };
  const decoded: Decoded = {
    video: { format, timing: timingOfPictures(names.length), pixelAspect: [1, 1] },
    notes: headers.some(({ deep }) => deep) ? ["The source was rounded to 8 bits"] : [],
    async *frames(start) {
      for (const frame of names.slice(start)) {
        const { data } = await decodePng(await open(frame)).catch(() => Promise.reject(unreadable(name, frame, "PNG")));
        yield new Uint8Array(data);
      }
    },
  };
  const opaque = headers.some(({ alpha }) => alpha) ? await overBlack(decoded) : decoded;
  return { name, lossless: true, ...opaque };
}
