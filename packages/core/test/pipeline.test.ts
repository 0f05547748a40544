import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import {
  decodeRgba,
  demoFrames,
  ffmpeg,
  largestDifference,
  makeClip,
  probe,
  scratchFolder,
} from "../../../testing/media.ts";
import {
  contextOf,
  framesOf,
  HEVC,
  lossy,
  mimoVrn,
  nativeMedia,
  runHalf,
  signal,
  startBackend,
} from "../../../testing/pipeline.ts";
import { measureMethod } from "../../analysis/src/measure/round-trip.ts";
import { buildReport } from "../../analysis/src/report/report.ts";
import { LOSSLESS } from "../src/media/encoding.ts";
import { FULL_SIZE, filterModel } from "../src/model/filters.ts";
import { usualRestoredEncoding, writeRestoredVideo, writeSmallVideo } from "../src/pipeline/index.ts";
import { SmallVideo } from "../src/pipeline/small-video.ts";
import { readTag } from "../src/pipeline/tag.ts";
import { rgbaFormat } from "../src/video/frame.ts";

const scratch = scratchFolder(afterAll);
const media = nativeMedia(scratch);
const context = contextOf(await startBackend("wasm"), media);

const openClip = (width, height, frames) =>
  media.open(makeClip(join(scratch, `${width}-${frames}.mkv`), { width, height, frames }), "clip");

test.each([
  [1, 1, 1, HEVC],
  [1, 1, 1, LOSSLESS],
  [3, 70, 4, lossy({ codec: "h264" })],
  [37, 21, 6, LOSSLESS],
  [67, 66, 5, lossy({ chroma: "444" })],
  [70, 67, 11, HEVC],
])("%i×%i with %i frames comes back at that size and count through %j", async (width, height, frames, encoding) => {
  const file = await writeSmallVideo(await openClip(width, height, frames), { ...mimoVrn, encoding }, context);
  await using small = new SmallVideo(await media.open(file, "small"), mimoVrn);
  for (const container of ["mkv", "mp4"]) {
    const { video } = probe(
      await writeRestoredVideo(
        small.restored(context),
        container === "mkv" ? LOSSLESS : usualRestoredEncoding(small.original.format),
        context,
      ),
    );
    expect([video.width, video.height, video.times.length]).toEqual([width, height, frames]);
  }
});

test("a strip that x265 would refuse is padded, and takes format 2", async () => {
  const strip = makeClip(join(scratch, "strip.mkv"), { width: 64, height: 2, frames: 1, filter: "scale=8192:2" });
  const file = await writeSmallVideo(await media.open(strip, "strip"), { ...FULL_SIZE, encoding: HEVC }, context);
  const clip = await media.open(file, "small");
  expect([clip.video.format.height, readTag(clip).format]).toEqual([32, 2]);
  expect(new SmallVideo(clip, FULL_SIZE).original.format).toMatchObject({ width: 8192, height: 2 });
});

test("the shipped model restores far more than bicubic, in a short last group too", async () => {
  const clip = await openClip(96, 64, 7);
  const ours = await measureMethod(clip, { ...mimoVrn, encoding: LOSSLESS }, { border: 4 }, context);
  const bicubic = await measureMethod(
    clip,
    { ...filterModel("bicubic", 4), encoding: LOSSLESS },
    { border: 4 },
    context,
  );
  expect(ours.scores).toHaveLength(7);
  for (const [frame, { psnrY }] of ours.scores.entries())
    expect(psnrY).toBeGreaterThan(bicubic.scores[frame].psnrY + 4);
});

test("the reported bytes and scores are those of the exported files", async () => {
  const clip = await openClip(96, 64, 7);
  const [result] = buildReport(clip, context.backend, [
    await measureMethod(clip, { ...mimoVrn, encoding: HEVC }, { border: 0 }, context),
  ]).results;
  const file = await writeSmallVideo(clip, { ...mimoVrn, encoding: HEVC }, context);
  await using small = new SmallVideo(await media.open(file, "small"), mimoVrn);
  const [source, restored] = [clip.file, await writeRestoredVideo(small.restored(context), LOSSLESS, context)].map(
    decodeRgba,
  );
  const length = 4 * 96 * 64;
  const squaredError = source
    .subarray(-length)
    .reduce((sum, value, i) => sum + (value - restored[6 * length + i]) ** 2, 0);

  expect(result.frames[6].psnrRgb).toBeCloseTo(10 * Math.log10(255 ** 2 / (squaredError / (3 * 96 * 64))), 6);
  expect(result.bytes).toBe(probe(file).video.bytes);
  expect(result.bitsPerPixel).toBeCloseTo((8 * result.bytes) / (96 * 64 * 7));
  expect(result.kbitPerSecond).toBeCloseTo((8 * result.bytes) / 1000 / (7 / 25));
});

test("an export that was trimmed, or meets another model, is refused", async () => {
  const file = await writeSmallVideo(await openClip(37, 21, 6), { ...mimoVrn, encoding: LOSSLESS }, context);
  const trimmed = join(scratch, "trimmed.mkv");
  ffmpeg("-i", file, "-frames:v", 4, "-c", "copy", trimmed);
  const whole = await media.open(file, "a.mkv");
  const edited = await media.open(trimmed, "b.mkv");
  expect(() => new SmallVideo(edited, mimoVrn)).toThrow("its tag describes 10 frames of 10×6, but it holds 4 of 10×6");
  expect(() => new SmallVideo(whole, filterModel("lanczos", 4))).toThrow("a.mkv was made by mimo-vrn version 1");
});

test.each([
  ["down", 320, 8],
  ["down", 8, 200],
  ["up", 120, 3],
  ["up", 3, 120],
])("going %s, %i×%i in tiles equals the whole frame", async (direction, width, height) => {
  const tiling = await startBackend("wasm");
  tiling.tilePixels = 1;
  let tiles = 0;
  const copy = tiling.copy.bind(tiling);
  tiling.copy = (...args) => {
    tiles += 0.5;
    copy(...args);
  };
  const [whole, tiled] = await Promise.all(
    [context.backend, tiling].map(async (backend) => {
      const input = backend.upload(demoFrames(width, height, 5), rgbaFormat({ width, height }));
      return framesOf(backend, await runHalf(mimoVrn, direction, input, backend, signal));
    }),
  );
  expect(tiles).toBeGreaterThanOrEqual(2);
  expect(largestDifference(whole, tiled)).toBeLessThanOrEqual(1);
});

test.each(["wasm", "native"])("a cancel ends %s in mid-run, and the next run starts it again", async (name) => {
  using backend = await startBackend(name);
  const size = { width: 64, height: 64 };
  const input = backend.upload(demoFrames(64, 64, 5), rgbaFormat(size));
  const expected = await runHalf(mimoVrn, "down", input, backend, signal);
  await expect(runHalf(mimoVrn, "up", input, backend, AbortSignal.timeout(20))).rejects.toThrow(/timeout/);
  expect((await runHalf(mimoVrn, "down", input, backend, signal)).frames).toEqual(expected.frames);
});

test("a cancel stops the work at the next group", async () => {
  const stop = new AbortController();
  const heard = [];
  const onProgress = ({ done }) => {
    heard.push(done);
    if (done === 2) stop.abort();
  };
  const writing = writeSmallVideo(
    await openClip(32, 32, 20),
    { ...filterModel("bicubic", 2), encoding: HEVC },
    {
      ...context,
      signal: stop.signal,
      onProgress,
    },
  );
  await expect(writing).rejects.toThrow(/abort/i);
  expect(heard).toEqual([0, 1, 2]);
});
