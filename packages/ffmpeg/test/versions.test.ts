// The ffmpeg on PATH against another, whose folder RESCALE_OTHER_FFMPEG names. It runs only by name.

import { delimiter, join } from "node:path";
import { afterAll, describe, expect, test, vi } from "vitest";
import { H264, largestDifference, scratchFolder } from "../../../testing/media.ts";
import { nativeMedia, signal } from "../../../testing/pipeline.ts";
import { hasWildFiles, sharedPath, wildFiles } from "../../../testing/shared.ts";
import { frameCount } from "../../core/src/video/timing.ts";
import { NativeRunner } from "../src/native.ts";
import { FADING, make, makeCropped, makeGrowing, pattern, rewrite, turned } from "./sources.ts";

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

/** The last frames, which depend on the most that came before. */
async function read(path) {
  const { video, damage, frames } = await nativeMedia(scratch).open(path, "clip");
  const last = [];
  for await (const frame of frames(Math.max(0, frameCount(video.timing) - FRAMES_COMPARED))) last.push(frame);
  return { video, damage, last };
}

async function expectAgreement(path) {
  const [ours, theirs] = [await read(path), await withOther(() => read(path))];
  expect([ours.damage, theirs.damage]).toEqual([undefined, undefined]);
  expect({ ...theirs.video, timing: undefined }).toEqual({ ...ours.video, timing: undefined });
  expect(frameCount(theirs.video.timing)).toBe(frameCount(ours.video.timing));
  expect(largestDifference(ours.last, theirs.last)).toBeLessThanOrEqual(1);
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

  test("a crop in an MP4, and in an MKV", async () => {
    const path = makeCropped(at("cropped.mp4"));
    await expectAgreement(path);
    await expectAgreement(await withOther(() => make(at("cropped.mkv"), "-i", path, "-c", "copy")));
  });

  test("a change of size", async () => {
    await expectAgreement(makeGrowing(at("growing.ts"), "yuvj420p", "testsrc2=r=25"));
  });

  test("alpha", () => expectAgreement(make(at("fading.mov"), ...FADING, "-c:v", "prores_ks")));

  test("a turned JPEG", () => expectAgreement(rewrite(make(at("a.jpg"), ...pattern(1)), at("a.jpg"), turned)));

  test.runIf(hasWildFiles).each(wildFiles())("wild: %s", (name) => expectAgreement(sharedPath(`data/wild/${name}`)));
});
