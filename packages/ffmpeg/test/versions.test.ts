// The ffmpeg on PATH against another, whose folder RESCALE_OTHER_FFMPEG names. It runs only by name.

import { delimiter, join } from "node:path";
import { afterAll, describe, expect, test, vi } from "vitest";
import { ffmpeg, H264, largestDifference, scratchFolder } from "../../../testing/media.ts";
import { signal } from "../../../testing/pipeline.ts";
import { hasWildFiles, sharedPath, wildFiles } from "../../../testing/shared.ts";
import { frameCount } from "../../core/src/video/timing.ts";
import { decodeFrames } from "../src/decode.ts";
import { NativeRunner } from "../src/native.ts";
import { probeVideo } from "../src/video-stream.ts";
import {
  allFrames,
  FADING,
  make,
  makeGrowing,
  makePixelCropped,
  pattern,
  rewrite,
  turned,
  withClap,
} from "./sources.ts";

const OTHER = process.env.RESCALE_OTHER_FFMPEG;
const FRAMES_COMPARED = 10;

const scratch = scratchFolder(afterAll);
const at = (name) => join(scratch, name);

async function withOther(work) {
  vi.stubEnv("PATH", OTHER + delimiter + process.env.PATH);
  try {
    return await work();
  } finally {
    vi.unstubAllEnvs();
  }
}

/** The last frames, which depend on the most that came before, as ffmpeg gives them. What follows is our own code. */
async function read(path) {
  const runner = new NativeRunner(scratch, signal);
  const stream = await probeVideo(runner, path, "clip");
  const { timing, ...video } = stream.video;
  const { damage, alpha } = stream;
  const frames = frameCount(timing);
  const last = decodeFrames(runner, ["-i", { file: path }], stream, Math.max(0, frames - FRAMES_COMPARED));
  return { found: { ...video, frames, damage, alpha }, bytes: Buffer.concat(await allFrames(last)) };
}

async function expectAgreement(path) {
  const ours = await read(path);
  const theirs = await withOther(() => read(path));
  const { damage, format } = ours.found;
  const deep = format.depth > 8;
  expect(theirs.found).toEqual(ours.found);
  expect(damage).toBeUndefined();
  expect(ours.bytes.length).toBeGreaterThan(0);
  if (ours.bytes.equals(theirs.bytes)) return;
  const samples = ({ bytes }) => (deep ? new Uint16Array(new Uint8Array(bytes).buffer) : bytes);
  const deepLevel = format.layout === "rgba" ? 257 : 4;
  expect(largestDifference(samples(ours), samples(theirs))).toBeLessThanOrEqual(deep ? deepLevel : 1);
}

describe.runIf(OTHER)("two versions of ffmpeg give the same pixels", () => {
  test("they are two", async () => {
    const version = () => new NativeRunner(scratch, signal).majorVersion();
    expect(await withOther(version)).not.toBe(await version());
  });

  test.each([
    ["full-range.mp4", ...H264, "-pix_fmt", "yuvj420p"],
    ["full-range-422.avi", "-c:v", "mjpeg", "-pix_fmt", "yuvj422p"],
    ["full-range.webm", "-color_range", "pc"],
    ["full-range-12.mkv", "-c:v", "ffv1", "-pix_fmt", "yuv420p12le", "-color_range", "pc"],
    ["411.mkv", "-c:v", "ffv1", "-pix_fmt", "yuv411p", "-chroma_sample_location", "topleft"],
    ["grey.mkv", "-c:v", "ffv1", "-pix_fmt", "gray"],
    ["limited-grey.mkv", "-c:v", "ffv1", "-pix_fmt", "gray", "-color_range", "tv"],
    ["grey-16.mkv", "-c:v", "ffv1", "-pix_fmt", "gray16le"],
    ["rgb-10.mkv", "-c:v", "ffv1", "-pix_fmt", "gbrp10le"],
    ["rgb-16.mov", "-c:v", "png", "-pix_fmt", "rgb48be"],
  ])("%s", (name, ...codec) => expectAgreement(make(at(name), ...pattern(2), ...codec)));

  test("a crop in an MP4 or an MKV is the one that the newer applies by itself", async () => {
    const odd = { width: 41, height: 27, across: -4.5, down: 3 };
    const path = withClap(make(at("cropped.mp4"), ...pattern(3), ...H264), odd, [0, 1, -1, 0]);
    const upright = withClap(make(at("upright.mp4"), ...pattern(3), ...H264), { width: 40, height: 20 });
    const remuxed = await withOther(() => make(at("remuxed.mkv"), "-i", upright, "-c", "copy"));
    for (const file of [path, remuxed, makePixelCropped(at("cropped.mkv"), H264)]) {
      await expectAgreement(file);
      expect((await read(file)).bytes).toEqual(await withOther(() => ffmpeg("-i", file, "-f", "rawvideo", "-")));
    }
  });

  test("a change of size", async () => {
    await expectAgreement(makeGrowing(at("growing.ts"), "yuvj420p", "testsrc2=r=25"));
  });

  test("alpha", () => expectAgreement(make(at("fading.mov"), ...FADING, "-c:v", "prores_ks")));

  test("a turned JPEG", () => expectAgreement(rewrite(make(at("a.jpg"), ...pattern(1)), at("a.jpg"), turned)));

  test.runIf(hasWildFiles).each(wildFiles())("wild: %s", (name) => expectAgreement(sharedPath(`data/wild/${name}`)));
});
