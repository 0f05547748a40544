// Small files that are awkward to read, for the tests of what each must give and of whether all decoders agree.

import { readFileSync, writeFileSync } from "node:fs";
import { ffmpeg, H264 } from "../../../testing/media.ts";

export const pattern = (frames, size = "64x48", filter = "null") => [
  ...["-f", "lavfi", "-i", `testsrc2=s=${size}:r=25,trim=end_frame=${frames},${filter}`],
];

/** Opaque on the left, half transparent in the middle, and clear on the right, over one colour. */
export const FADING = [
  ...["-f", "lavfi", "-i", "color=s=48x16:d=0.08,format=gbrap,geq=r=200:g=100:b=40:a='max(0,255-128*floor(X/16))'"],
];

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
  const part = (size, offset) =>
    ffmpeg(
      ...["-f", "lavfi", "-i", `${source}:s=${size}:d=0.2`, ...H264, "-pix_fmt", pixelFormat, "-bf", 0],
      ...["-output_ts_offset", offset, "-f", "mpegts", "-"],
    );
  writeFileSync(path, Buffer.concat([part("32x32", 0), part("64x48", 0.2)]));
  return path;
}

/** An MP4 of 64×48 with a `clap` box for the 32×32 in its middle. ffmpeg 5 cannot write one. */
export function makeCropped(path) {
  return rewrite(make(path, ...pattern(3), ...H264), path, (bytes) => {
    const clap = Buffer.alloc(40);
    for (const [index, value] of [40, 0, 32, 1, 32, 1, 0, 1, 0, 1].entries()) clap.writeUInt32BE(value, 4 * index);
    clap.write("clap", 4);
    for (const parent of ["moov", "trak", "mdia", "minf", "stbl", "stsd", "avc1"]) {
      const at = bytes.lastIndexOf(parent) - 4;
      bytes.writeUInt32BE(bytes.readUInt32BE(at) + clap.length, at);
    }
    const at = bytes.lastIndexOf("avcC") - 4;
    return Buffer.concat([bytes.subarray(0, at), clap, bytes.subarray(at)]);
  });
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
