// PNGs of 16 bits a sample, and the `cICP` chunk that marks one as HDR. A browser's own decoder gives only 8 bits.

import { channelOf } from "./depth.ts";
import { type Bytes, type ColourTags, type FrameFormat, peakOf, pixelsOf } from "./frame.ts";
import { hdrOf } from "./tone-map.ts";

const PEAK = peakOf({ depth: 16 });
/** The signature and `IHDR`, which other chunks follow. */
const HEADER_BYTES = 33;
/** The code points of ITU-T H.273, by ffmpeg's names. */
const PRIMARIES: Record<string, number> = { bt709: 1, bt2020: 9, smpte431: 11, smpte432: 12 };
const HDR_TRANSFERS: Record<string, number> = { smpte2084: 16, "arib-std-b67": 18 };

const nameOf = (codes: Record<string, number>, code: number): string | undefined =>
  Object.keys(codes).find((name) => codes[name] === code);

/** From the first two bytes of `cICP`. Undefined for SDR, whose values are read without any colour management. */
export function hdrTagsOf(primaries: number, transfer: number): ColourTags | undefined {
  const name = nameOf(HDR_TRANSFERS, transfer);
  return name ? { primaries: nameOf(PRIMARIES, primaries), transfer: name } : undefined;
}

/** Gives RGBA at 16 bits. */
export async function decodeDeepPng(png: Blob): Promise<Bytes> {
  const { decode } = await import("fast-png");
  const { width, height, channels, data, transparency } = decode(await png.arrayBuffer());
  const colours = channels < 3 ? 1 : 3;
  const rgba = new Uint16Array(4 * width * height);
  for (let from = 0, to = 0; to < rgba.length; from += channels, to += 4) {
    for (let channel = 0; channel < 3; channel++) rgba[to + channel] = data[from + (channel % colours)];
    if (channels > colours) rgba[to + 3] = data[from + colours];
    else rgba[to + 3] = transparency?.every((sample, channel) => sample === data[from + channel]) ? 0 : PEAK;
  }
  return new Uint8Array(rgba.buffer);
}

function crc32(bytes: number[]): number {
  let crc = -1;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc;
}

/** For RGB in full range. */
function cicpChunk({ primaries = "", transfer = "" }: ColourTags): Bytes {
  const type = new TextEncoder().encode("cICP");
  const content = [...type, PRIMARIES[primaries] ?? PRIMARIES.bt2020, HDR_TRANSFERS[transfer], 0, 1];
  const chunk = Uint8Array.of(0, 0, 0, 4, ...content, 0, 0, 0, 0);
  new DataView(chunk.buffer).setInt32(chunk.length - 4, crc32(content));
  return chunk;
}

/** Takes an RGBA frame of either depth. */
export async function encodeDeepPng(frame: Bytes, format: FrameFormat): Promise<Uint8Array> {
  const { encode } = await import("fast-png");
  const { width, height, depth } = format;
  const pixels = pixelsOf(frame);
  const gain = PEAK / peakOf(format);
  const data = new Uint16Array(3 * pixels.length);
  for (let at = 0; at < pixels.length; at++)
    for (let channel = 0; channel < 3; channel++)
      data[3 * at + channel] = Math.round(gain * channelOf(pixels[at], channel, depth));
  const png = encode({ width, height, data, depth: 16, channels: 3 });
  if (!hdrOf(format)) return png;
  const chunk = cicpChunk(format);
  const tagged = new Uint8Array(png.length + chunk.length);
  tagged.set(png.subarray(0, HEADER_BYTES));
  tagged.set(chunk, HEADER_BYTES);
  tagged.set(png.subarray(HEADER_BYTES), HEADER_BYTES + chunk.length);
  return tagged;
}
