import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { ffmpeg, H264, scratchFolder } from "../../../testing/media.ts";
import { signal } from "../../../testing/pipeline.ts";
import { readFraming } from "../../core/src/container/index.ts";
import { FfmpegMediaIo } from "../src/media-io.ts";
import { NativeRunner } from "../src/native.ts";
import { allFrames, make, makePixelCropped, pattern, withClap } from "./sources.ts";

const scratch = scratchFolder(afterAll);
const at = (name) => join(scratch, name);
const runner = new NativeRunner(scratch, signal);
const open = (path, decodesUpTo?) => new FfmpegMediaIo(runner, decodesUpTo).open(path, "clip");
const bytesOf = async (clip, start = 0) => Buffer.concat(await allFrames(clip.frames(start)));

const whole = make(at("whole.mp4"), ...pattern(3), ...H264);
const filtered = (filter) => ffmpeg("-i", whole, "-vf", filter, "-f", "rawvideo", "-");
const copy = (name) => make(at(name), "-i", whole, "-c", "copy");
/** The 40×32 at (6, 4). */
const CLAP = { width: 40, height: 32, across: -6, down: -4 };
const STORED = { width: 64, height: 48, layout: "yuv420p" };
const framingOf = (bytes, stored = STORED) =>
  readFraming(async (start, length) => bytes.subarray(start, start + length), stored);

test.each([
  ["null", [1, 0, 0, 1]],
  ["transpose=clock", [0, 1, -1, 0]],
  ["transpose=cclock", [0, -1, 1, 0]],
  ["hflip,vflip", [-1, 0, 0, -1]],
  ["hflip", [-1, 0, 0, 1]],
  ["transpose=clock_flip", [0, -1, -1, 0]],
])("clap is applied before the track's matrix: %s", async (turn, matrix) => {
  const clip = await open(withClap(copy("turned.mp4"), CLAP, matrix));
  expect(await bytesOf(clip)).toEqual(filtered(`crop=40:32:6:4,${turn}`));
  expect(clip.video.pixelAspect).toEqual([1, 1]);
  expect(clip.notes).toEqual([expect.stringContaining(`cropped to ${matrix[0] ? "40×32" : "32×40"}`)]);
});

test("a clip that is opened by its index is cropped too", async () => {
  const clip = await open(withClap(copy("long.mov"), CLAP, [0, 1, -1, 0]), 0);
  expect(await bytesOf(clip, 1)).toEqual(filtered("trim=start_frame=1,crop=40:32:6:4,transpose=clock,setpts=N/25/TB"));
});

test.each([
  [undefined, [1, 1]],
  [
    [5, 3],
    [4, 3],
  ],
])("PixelCrop is applied, and the display size %j is that of what is left", async (display, pixelAspect) => {
  const clip = await open(makePixelCropped(at("cropped.mkv"), H264, display));
  expect(await bytesOf(clip)).toEqual(filtered("crop=40:32:6:4"));
  expect(clip.video.pixelAspect).toEqual(pixelAspect);
});

test.each([
  ["the whole picture", { width: 64, height: 48 }],
  ["more than the picture", { width: 40, height: 32, across: 20 }],
  ["nothing", { width: 0, height: 0 }],
])("a clap of %s is passed over", async (_, clap) => {
  expect((await framingOf(readFileSync(withClap(copy("idle.mp4"), clap)))).crop).toBeUndefined();
});

test("ProRes has its crop and its exact pixel aspect, unless its frames decode to another size", async () => {
  const path = make(at("prores.mov"), ...pattern(1, "64x48", "setsar=4/3"), "-c:v", "prores_ks");
  const bytes = readFileSync(withClap(path, { width: 41, height: 31, across: 0.5, down: 0.5 }));
  expect(await framingOf(bytes, { ...STORED, layout: "yuv422p" })).toEqual({
    crop: { x: 12, y: 9, width: 40, height: 31 },
    pixelAspect: [4, 3],
  });
  expect(await framingOf(bytes, { ...STORED, height: 40 })).toEqual({});
});

test("a damaged header gives no crop outside the picture, and no exception", async () => {
  const files = [withClap(copy("harmed.mp4"), CLAP), makePixelCropped(at("harmed.mkv"), H264)].map((path) =>
    readFileSync(path),
  );
  const harms = fc.array(fc.tuple(fc.nat(900), fc.constantFrom(0, 1, 8, 0x80, 0xff)), { minLength: 1 });
  const property = fc.asyncProperty(fc.constantFrom(...files), harms, async (file, changes) => {
    const bytes = Buffer.from(file);
    for (const [offset, value] of changes) bytes[Math.max(0, file.indexOf("moov")) + offset] = value;
    const { crop: { x, y, width, height } = { x: 0, y: 0, ...STORED } } = await framingOf(bytes);
    expect(Math.min(x, y, width - 1, height - 1, 64 - x - width, 48 - y - height)).toBeGreaterThanOrEqual(0);
  });
  await fc.assert(property, { seed: 1, numRuns: 1000 });
});
