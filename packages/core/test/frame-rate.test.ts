import { join } from "node:path";
import fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import {
  decodeRgba,
  demoFrames,
  ffmpeg,
  H264,
  largestDifference,
  makeClip,
  probe,
  scratchFolder,
} from "../../../testing/media.ts";
import { contextOf, HEVC, lossy, modelNamed, nativeMedia, startCpuBackend } from "../../../testing/pipeline.ts";
import { measureMethod } from "../../analysis/src/measure/round-trip.ts";
import { buildReport } from "../../analysis/src/report/report.ts";
import { shippedModels } from "../../rescale/src/node/packages.ts";
import { LOSSLESS } from "../src/media/encoding.ts";
import { FULL_SIZE } from "../src/model/filters.ts";
import { BLEND, MINTERPOLATE } from "../src/model/frame-dropping.ts";
import { findCuts } from "../src/pipeline/cuts.ts";
import { writeRestoredVideo, writeSmallVideo } from "../src/pipeline/index.ts";
import { SmallVideo } from "../src/pipeline/small-video.ts";
import { readTag } from "../src/pipeline/tag.ts";
import { rgbaFormat } from "../src/video/frame.ts";
import { frameRateOf, unroundTiming } from "../src/video/frame-rate.ts";
import { frameEdges, thinTiming, timingFromTimestamps } from "../src/video/timing.ts";

const scratch = scratchFolder(afterAll);
const media = nativeMedia(scratch);
const context = contextOf(await startCpuBackend(), media);
const tvrn = await modelNamed("tvrn");

let clips = 0;
const openClip = (options) =>
  media.open(
    makeClip(join(scratch, `clip-${clips++}.mp4`), { width: 64, height: 32, codec: H264, ...options }),
    "clip",
  );

async function roundTrip(clip, model, encoding) {
  const small = await writeSmallVideo(clip, { ...model, encoding }, context);
  const opened = await media.open(small, "small");
  await using video = new SmallVideo(opened, (await shippedModels()).findByHash(readTag(opened), "small"));
  return { small, restored: await writeRestoredVideo(video.restored(context), LOSSLESS, context) };
}

const resultOf = async (clip, model, encoding) =>
  buildReport(clip, context.backend, [await measureMethod(clip, { ...model, encoding }, { border: 1 }, context)])
    .results[0];

test("every other frame keeps its own time, at any frame rate", () => {
  const runs = fc.array(fc.tuple(fc.integer({ min: 1, max: 5 }), fc.integer({ min: 1, max: 99 })), { minLength: 1 });
  const keepsTimes = fc.property(runs, fc.integer({ min: -99, max: 99 }), (runs, start) => {
    const timing = { timescale: 30, start, runs };
    const starts = (of) => frameEdges(of).slice(0, -1);
    expect(starts(thinTiming(timing, 2))).toEqual(starts(timing).filter((_, frame) => frame % 2 === 0));
  });
  fc.assert(keepsTimes, { seed: 1 });
});

test.each([
  ["tvrn", 1, HEVC],
  ["tvrn", 2, LOSSLESS],
  ["tvrn", 13, HEVC],
  ["minterpolate", 1, LOSSLESS],
  ["tvrn+selfc-codec", 8, HEVC],
])("%s keeps an even rate and the audio, and restores %i frames at their times", async (id, frames, encoding) => {
  const clip = await openClip({ width: 38, height: 22, frames, audio: true });
  const files = await roundTrip(clip, await modelNamed(id), encoding);
  const [source, small, restored] = [clip.file, files.small, files.restored].map(probe);
  expect(small.video.times).toEqual(source.video.times.filter((_, frame) => frame % 2 === 0));
  expect(small.video.r_frame_rate).toBe("25/2");
  expect(restored.video).toMatchObject({ width: 38, height: 22, times: source.video.times });
  for (const { audio } of [small, restored]) expect(audio.hashes).toEqual(source.audio.hashes);
});

const RATES = [
  [120, 1],
  [30000, 1001],
  [24000, 1001],
  [60000, 1001],
  [30, 1],
  [125, 1],
  [25, 2],
  [15000, 1001],
  [37, 1],
];

test.each(RATES)("%i/%i frames a second is found again behind timestamps in milliseconds", (frames, seconds) => {
  const milliseconds = (frame) => Math.round((1000 * frame * seconds) / frames);
  for (const [first, count] of [
    [0, 30],
    [7, 3000],
  ]) {
    const times = Array.from({ length: count }, (_, frame) => milliseconds(first + frame));
    const timing = timingFromTimestamps(times, Math.floor((1000 * seconds) / frames), 1000);
    expect(frameRateOf(timing)).toEqual([frames, seconds]);
    const exact = unroundTiming(timing);
    const ticks = frameEdges({ ...exact, timescale: 1 }).slice(0, -1);
    expect(ticks.map((tick) => Math.round((1000 * tick) / exact.timescale))).toEqual(times);
  }
  const paused = Array.from({ length: 3000 }, (_, frame) => milliseconds(frame < 99 ? frame : frame + 50));
  expect(frameRateOf(timingFromTimestamps(paused, 1, 1000))).toEqual([frames, seconds]);
});

test.each([
  ["120/1", LOSSLESS],
  ["30000/1001", HEVC],
])("exports of an MKV at %s declare that rate", async (rate, encoding) => {
  const path = join(scratch, `clip-${clips++}.mkv`);
  ffmpeg("-f", "lavfi", "-i", `testsrc2=s=32x32:r=${rate}`, "-frames:v", 12, ...H264, path);
  const { small, restored } = await roundTrip(await media.open(path, "clip"), await modelNamed("bicubic", 2), encoding);
  const [source, ...exports] = [path, small, restored].map((file) => probe(file).video);
  for (const video of exports) expect(video).toMatchObject({ r_frame_rate: rate, avg_frame_rate: rate });
  expect(exports[1].times).toEqual(source.times);
});

test("minterpolate is ffmpeg's own, and a blend is the neighbours' mean", async () => {
  const clip = await openClip({ frames: 9 });
  const length = 4 * 64 * 32;
  const { small, restored } = await roundTrip(clip, MINTERPOLATE, HEVC);
  const byHand = join(scratch, "by-hand.mp4");
  ffmpeg("-i", small, "-vf", "minterpolate=fps=25:mc_mode=aobmc:vsbmc=1", "-c:v", "libx264", "-qp", 0, byHand);
  const toRgb = { ...FULL_SIZE, encoding: LOSSLESS };
  const expected = decodeRgba(await writeSmallVideo(await media.open(byHand, "by hand"), toRgb, context));
  expect(largestDifference(decodeRgba(restored).subarray(0, 7 * length), expected)).toBe(0);

  const blended = decodeRgba((await roundTrip(clip, BLEND, HEVC)).restored);
  const means = expected
    .slice(4 * length, 5 * length)
    .map((value, i) => Math.round((value + expected[6 * length + i]) / 2));
  expect(blended.subarray(5 * length, 6 * length)).toEqual(means);
});

test("without loss, tvrn restores every dropped frame better than minterpolate, the clip's last too", async () => {
  const clip = await openClip({ width: 96, height: 64, frames: 10 });
  const ours = await resultOf(clip, tvrn, LOSSLESS);
  const theirs = await resultOf(clip, MINTERPOLATE, LOSSLESS);
  expect(ours.frames.map(({ kept, bytes }) => [kept, bytes > 0].join())).toEqual(
    Array(5).fill(["true,true", "false,false"]).flat(),
  );
  for (const frame of [1, 3, 5, 7, 9]) expect(ours.frames[frame].psnrRgb).toBeGreaterThan(theirs.frames[frame].psnrRgb);
  expect(ours.between.psnrRgb).toBeGreaterThan(theirs.between.psnrRgb + 2);
  expect(ours.smallVideo.psnrRgb).toBeGreaterThan(38);
  expect(theirs).toMatchObject({ exact: true, psnrY: theirs.between.psnrY });
});

test.each([3, 4])("a cut at frame %i does not bleed into the kept frames", async (cut) => {
  const clip = await openClip({ frames: 7, filter: `negate=enable='gte(n,${cut})',hflip=enable='gte(n,${cut})'` });
  const { scores, fidelity } = await measureMethod(clip, { ...tvrn, encoding: LOSSLESS }, { border: 1 }, context);
  const kept = scores.filter((_, frame) => frame % 2 === 0);
  for (const { psnrRgb } of [...fidelity, ...kept]) expect(psnrRgb).toBeGreaterThan(38);
  expect(scores[3].psnrY).toBeGreaterThan(20);
});

test.each([
  ["tvrn", 5, 6],
  ["tvrn+lanczos", 6, 4],
])("%s: with a cut at frame %i, frame 5 shows its own shot alone", async (id, cut, twin) => {
  const clip = await openClip({ frames: 7, filter: `negate=enable='gte(n,${cut})'` });
  const model = await modelNamed(id, id === "tvrn" ? undefined : 2);
  const { small, restored } = await roundTrip(clip, model, HEVC);
  expect(readTag(await media.open(small, "small"))).toMatchObject({ format: 2, cuts: [cut] });
  const pixels = decodeRgba(restored);
  const frame = (number) => pixels.subarray(number * 4 * 64 * 32, (number + 1) * 4 * 64 * 32);
  expect(largestDifference(frame(5), frame(twin))).toBe(0);
});

test("a fast pan has no cuts", () => {
  const [wide] = demoFrames(512, 64, 1);
  const rows = (left) => Array.from({ length: 64 }, (_, y) => wide.subarray(4 * (512 * y + left)).subarray(0, 4 * 128));
  const frames = Array.from({ length: 13 }, (_, frame) => Buffer.concat(rows(32 * frame)));
  expect(findCuts(frames, rgbaFormat({ width: 128, height: 64 }))).toEqual([]);
});

test("in a chain, a filter scales the YUV planes as it does alone", async () => {
  // Saturated edges, whose overshoots RGB would clip.
  const clip = await openClip({ frames: 3, filter: "eq=saturation=3:contrast=3" });
  const exact = lossy({ codec: "h264", qp: 0 });
  const [chained, alone] = await Promise.all(
    ["blend+lanczos", "lanczos"].map(async (id) => resultOf(clip, await modelNamed(id, 2), exact)),
  );
  for (const kept of [0, 2]) expect(chained.frames[kept].psnrRgb).toBe(alone.frames[kept].psnrRgb);
});

test("a chain restores as its two models do, one after the other", async () => {
  const clip = await openClip({ frames: 9 });
  const chained = await roundTrip(clip, await modelNamed("blend+lanczos", 1), LOSSLESS);
  expect(decodeRgba(chained.restored)).toEqual(decodeRgba((await roundTrip(clip, BLEND, LOSSLESS)).restored));

  const both = await modelNamed("tvrn+mimo-vrn");
  const plain = await modelNamed("blend+lanczos", 4);
  const ours = await resultOf(clip, both, LOSSLESS);
  const theirs = await resultOf(clip, plain, LOSSLESS);
  for (const [frame, { psnrY }] of ours.frames.entries()) expect(psnrY).toBeGreaterThan(theirs.frames[frame].psnrY + 3);
  await expect(modelNamed("mimo-vrn+tvrn")).rejects.toThrow("mimo-vrn and tvrn cannot be chained");
});
