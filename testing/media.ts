// Clips for the tests, made and inspected with ffmpeg alone, so that our own code does not check itself.

import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));
export const DEMO = join(ROOT, "public/demo-city.mp4");

/** `afterAll` is the test runner's. */
export function scratchFolder(afterAll) {
  const folder = mkdtempSync(join(tmpdir(), "rescale-test-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function ffmpeg(...args) {
  return execFileSync("ffmpeg", ["-v", "error", "-y", ...args.map(String)], {
    maxBuffer: 2 ** 30,
    env: { ...process.env, SVT_LOG: "1" },
  });
}

/** Real footage: a part of the demo clip. Without a `codec`, it is lossless RGB. */
export function makeClip(path, { width, height, frames, audio = false, filter = "null", codec = ["-c:v", "ffv1"] }) {
  const filters = `trim=end_frame=${frames},format=bgr0,crop=${width}:${height}:300:130,${filter}`;
  const tone = audio ? ["-f", "lavfi", "-i", `sine=d=${frames / 25}`, "-c:a", "aac"] : [];
  ffmpeg("-i", DEMO, ...tone, "-vf", filters, "-fps_mode", "passthrough", ...codec, `file:${path}`);
  return path;
}

/** With one byte changed, amid the first frame. */
export function damagedCopy(file, path) {
  const frame = ffmpeg("-i", file, "-c", "copy", "-frames:v", 1, "-map", "0:v", "-f", "data", "-");
  const bytes = readFileSync(file);
  bytes[bytes.indexOf(frame.subarray(frame.length >> 1))] ^= 4;
  writeFileSync(path, bytes);
  return path;
}

export const H264 = ["-c:v", "libx264", "-crf", 12, "-pix_fmt", "yuv420p", "-colorspace", "smpte170m"];

export function decodeRgba(path) {
  // New timestamps, since the raw muxer complains of ones that repeat.
  const exact = ["-vf", "setpts=N/TB", "-sws_flags", "bilinear+accurate_rnd+full_chroma_int"];
  return new Uint8Array(
    ffmpeg("-i", `file:${path}`, "-fps_mode", "passthrough", ...exact, "-pix_fmt", "rgba", "-f", "rawvideo", "-"),
  );
}

/** ffmpeg's own figures for each plane, with frames paired by their number. */
export function psnrByFfmpeg(distorted, reference, filter = "null") {
  const graph = `[0:v]${filter},settb=1,setpts=N[a];[1:v]settb=1,setpts=N[b];[a][b]psnr`;
  const args = [
    "-i",
    distorted,
    "-i",
    reference,
    "-lavfi",
    graph,
    "-an",
    "-fps_mode",
    "passthrough",
    "-f",
    "null",
    "-",
  ];
  const [y, u, v] = /PSNR y:(\S+) u:(\S+) v:(\S+)/
    .exec(spawnSync("ffmpeg", args).stderr)
    .slice(1)
    .map((figure) => (figure === "inf" ? Number.POSITIVE_INFINITY : Number(figure)));
  return { y, u, v };
}

export const psnrOfLuma = (distorted, reference) => psnrByFfmpeg(distorted, reference).y;

export function demoFrames(width, height, count) {
  const filters = `format=rgba,scale='max(iw,${width}+300)':ih,crop=${width}:${height}:300:130`;
  const bytes = ffmpeg("-i", DEMO, "-vf", filters, "-frames:v", count, "-f", "rawvideo", "-");
  const length = 4 * width * height;
  return Array.from(
    { length: count },
    (_, frame) => new Uint8Array(bytes.subarray(frame * length, (frame + 1) * length)),
  );
}

export function probe(path) {
  const args = [
    "-v",
    "error",
    "-of",
    "json",
    "-show_streams",
    "-show_format",
    "-show_packets",
    "-show_data_hash",
    "md5",
  ];
  const { streams, format, packets } = JSON.parse(execFileSync("ffprobe", [...args, `file:${path}`]).toString());
  const [video, audio] = ["video", "audio"].map((type) => {
    const stream = streams.find(({ codec_type }) => codec_type === type);
    const own = packets.filter(({ stream_index }) => stream_index === stream?.index).sort((a, b) => a.pts - b.pts);
    return (
      stream && {
        ...stream,
        times: own.map(({ pts_time }) => Number(pts_time)),
        keys: own.map(({ flags }) => flags.includes("K")),
        hashes: own.map(({ data_hash }) => data_hash),
        bytes: own.reduce((sum, { size }) => sum + Number(size), 0),
      }
    );
  });
  return { video, audio, format };
}

/** The largest difference between two arrays of numbers, or between two lists of them. */
export function largestDifference(first, second) {
  if (first.length !== second.length || first.length === 0) return Number.POSITIVE_INFINITY;
  let largest = 0;
  for (let i = 0; i < first.length; i++) {
    const difference =
      typeof first[i] === "number" ? Math.abs(first[i] - second[i]) : largestDifference(first[i], second[i]);
    largest = Math.max(largest, difference);
  }
  return largest;
}

/** Seeded bytes. */
export function noise(length, seed) {
  let state = seed;
  return Uint8Array.from({ length }, () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state >>> 24;
  });
}
