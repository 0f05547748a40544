import { overBlack } from "./alpha.ts";
import type { Clip, Decoded } from "./clip.ts";
import { assumedMatrix } from "./colour.ts";
import { decodeDeepPng, hdrTagsOf } from "./deep-png.ts";
import { atMostTenBits, describeExtraBits } from "./depth.ts";
import { type Bytes, type ColourTags, type FrameFormat, rgbaFormat, type Size } from "./frame.ts";
import { type FrameSource, readHeaders, timingOfPictures, unreadable, viewOf } from "./picture-files.ts";

const SIGNATURE_BYTES = 8;
/** A chunk's length, type and checksum. */
const CHUNK_OVERHEAD = 12;
const IHDR = 0x49484452;
const TRNS = 0x74524e53;
const CICP = 0x63494350;
const IDAT = 0x49444154;
const ALPHA_FLAG = 4;

interface Header extends Size {
  deep: boolean;
  alpha: boolean;
  hdr?: ColourTags;
}

async function readHeader(png: Blob): Promise<Header | undefined> {
  const chunkAt = (at: number): Promise<DataView> => viewOf(png.slice(at, at + 32));
  let at = SIGNATURE_BYTES;
  const header = await chunkAt(at);
  if (header.getUint32(4) !== IHDR) return undefined;
  const read: Header = {
    width: header.getUint32(8),
    height: header.getUint32(12),
    deep: header.getUint8(16) > 8,
    alpha: (header.getUint8(17) & ALPHA_FLAG) > 0,
  };
  for (let chunk = header; chunk.getUint32(4) !== IDAT; chunk = await chunkAt(at)) {
    // Without an alpha channel, a chunk ahead of the pixels may still name transparent colours.
    if (chunk.getUint32(4) === TRNS) read.alpha = true;
    if (chunk.getUint32(4) === CICP && read.deep) read.hdr = hdrTagsOf(chunk.getUint8(8), chunk.getUint8(9));
    at += chunk.getUint32(0) + CHUNK_OVERHEAD;
  }
  return read;
}

export async function openPngFrames(name: string, names: string[], { open, decodePng }: FrameSource): Promise<Clip> {
  const headers = await readHeaders(name, names, "PNG", (frame) => open(frame).then(readHeader));
  const [first] = headers;
  const isDeep = headers.some(({ deep }) => deep);
  const matrix = first.hdr ? "bt2020" : assumedMatrix(first);
  const format: FrameFormat = { ...rgbaFormat(first, isDeep ? 16 : 8), matrix, fullRange: false, ...first.hdr };

  async function decode(png: Blob, { deep }: Header): Promise<Bytes> {
    if (deep) return decodeDeepPng(png);
    const { data } = await decodePng(png);
    return isDeep ? new Uint8Array(Uint16Array.from(data, (level) => 257 * level).buffer) : new Uint8Array(data);
  }

  const decoded: Decoded = {
    video: { format, timing: timingOfPictures(names.length), pixelAspect: [1, 1] },
    notes: isDeep ? [describeExtraBits(16)] : [],
    async *frames(start) {
      for (let frame = start; frame < names.length; frame++) {
        const png = await open(names[frame]);
        yield await decode(png, headers[frame]).catch(() => Promise.reject(unreadable(name, names[frame], "PNG")));
      }
    },
  };
  const opaque = headers.some(({ alpha }) => alpha) ? await overBlack(decoded) : decoded;
  return { name, lossless: true, ...atMostTenBits(opaque) };
}
