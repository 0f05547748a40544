// Small files that are awkward to read, for the tests of what each must give and of whether all decoders agree.

import { readFileSync, writeFileSync } from "node:fs";
import { ffmpeg, H264 } from "../../../testing/media.ts";

const lavfi = (graph) => ["-f", "lavfi", "-i", graph];

export const pattern = (frames, size = "64x48", filter = "null") =>
  lavfi(`testsrc2=s=${size}:r=25,trim=end_frame=${frames},${filter}`);

/** Opaque on the left, half transparent in the middle, and clear on the right, over one colour. */
export const FADING = lavfi("color=s=48x16:d=0.08,format=gbrap,geq=r=200:g=100:b=40:a='max(0,255-128*floor(X/16))'");

export function make(path, ...args) {
  ffmpeg(...args, path);
  return path;
}

/** Writes a changed copy of a file's bytes. */
export function rewrite(path, to, change) {
  writeFileSync(to, change(readFileSync(path)));
  return to;
}

export const cutOff = (bytes) => bytes.subarray(0, Math.floor(0.7 * bytes.length));
export const holed = (bytes) => bytes.fill(0, Math.floor(0.5 * bytes.length), Math.floor(0.55 * bytes.length));

/** Five frames of 32×32 and then five of 64×48. */
export function makeGrowing(path, pixelFormat = "yuv420p", source = "color=white") {
  function part(size, offset) {
    const args = [...lavfi(`${source}:s=${size}:d=0.2`), ...H264, "-pix_fmt", pixelFormat, "-bf", 0];
    return ffmpeg(...args, "-output_ts_offset", offset, "-f", "mpegts", "-");
  }
  writeFileSync(path, Buffer.concat([part("32x32", 0), part("64x48", 0.2)]));
  return path;
}

/** Puts a `clap` box into an MP4 or MOV whose index is at its end. ffmpeg 5 cannot write one. */
export function withClap(path, { width, height, across = 0, down = 0 }, [a, b, c, d] = [1, 0, 0, 1]) {
  return rewrite(path, path, (bytes) => {
    const clap = Buffer.alloc(40);
    const numbers = [40, 0, width, 1, height, 1, 2 * across, 2, 2 * down, 2];
    for (const [index, value] of numbers.entries()) clap.writeInt32BE(value, 4 * index);
    clap.write("clap", 4);
    const matrix = bytes.lastIndexOf("tkhd") + 44;
    for (const [index, value] of [a, b, 0, c, d].entries()) bytes.writeInt32BE(value << 16, matrix + 4 * index);
    const entry = bytes.lastIndexOf("stsd") + 12;
    const parents = ["moov", "trak", "mdia", "minf", "stbl", "stsd"].map((type) => bytes.lastIndexOf(type) - 4);
    for (const at of [...parents, entry]) bytes.writeUInt32BE(bytes.readUInt32BE(at) + clap.length, at);
    return Buffer.concat([bytes.subarray(0, entry + 86), clap, bytes.subarray(entry + 86)]);
  });
}

/** An MKV of 64×48 that is cropped to the 40×32 at (6, 4). The new elements take the bytes of the track's name. */
export function makePixelCropped(path, codec, [displayWidth, displayHeight] = []) {
  const display = displayWidth ? [0x54, 0xb0, 0x81, displayWidth, 0x54, 0xba, 0x81, displayHeight] : [];
  const crop = Buffer.from("54cc8106 54bb8104 54dd8112 54aa810c".replaceAll(" ", ""), "hex");
  const elements = Buffer.concat([crop, Buffer.from(display)]);
  const name = "x".repeat(elements.length - 3);
  make(path, ...pattern(3), ...codec, "-write_crc32", 0, "-metadata:s", `title=${name}`);
  return rewrite(path, path, (bytes) => {
    const named = bytes.indexOf(name) - 3;
    const video = bytes.indexOf("b08140ba8130", "hex");
    bytes[video - 1] += elements.length;
    const between = bytes.subarray(named + elements.length, video);
    return Buffer.concat([bytes.subarray(0, named), between, elements, bytes.subarray(video)]);
  });
}

/** Transport streams, as `cat` joins them. Each part is given by ffmpeg's options. */
export function makeJoined(path, ...parts) {
  writeFileSync(path, Buffer.concat(parts.map((options) => ffmpeg(...options, "-f", "mpegts", "-"))));
  return path;
}

/** A JPEG whose EXIF says to turn it clockwise. */
export function turned(jpeg) {
  const exif = "ffe10022 457869660000 4d4d002a00000008 0001 011200030000000100060000 00000000".replaceAll(" ", "");
  return Buffer.concat([jpeg.subarray(0, 2), Buffer.from(exif, "hex"), jpeg.subarray(2)]);
}

export async function allFrames(frames) {
  const all = [];
  for await (const frame of frames) all.push(Buffer.from(frame));
  return all;
}
