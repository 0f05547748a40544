import { statSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { afterAll, describe, expect, test } from "vitest";
import { H264, makeClip, probe, scratchFolder } from "../../../testing/media.ts";
import { contextOf, HEVC, lossy, nativeMedia, startCpuBackend } from "../../../testing/pipeline.ts";
import { fieldsOf } from "../../core/src/media/encoding.ts";
import { FULL_SIZE, filterModel } from "../../core/src/model/classical.ts";
import { readTag } from "../../core/src/pipeline/tag.ts";
import { writeSmallVideo } from "../../core/src/pipeline/write.ts";
import { fitToSize } from "../src/fit/fit.ts";
import { bracket, nextQp } from "../src/fit/qp-search.ts";
import { measureMethod } from "../src/measure/round-trip.ts";
import { Sweep } from "../src/measure/sweep.ts";
import { pointOf } from "../src/report/result.ts";

const scratch = scratchFolder(afterAll);
const media = nativeMedia(scratch);
const context = contextOf(await startCpuBackend(), media);
const openClip = (name, options) =>
  media.open(makeClip(join(scratch, name), { width: 96, height: 64, codec: H264, ...options }), name);
const clip = await openClip("clip.mp4", { frames: 10, audio: true });
const half = filterModel("lanczos", 2);

test("a sweep takes full size on to coarser QPs until it reaches the scaled curve, if asked to", async () => {
  const encodings = [17, 22].map((qp) => lossy({ qp }));
  expect(new Sweep(clip, { models: [half], encodings, extend: false }).pending()).toHaveLength(4);
  const sweep = new Sweep(clip, { models: [half], encodings, extend: true });
  while (sweep.pending().length > 0) await sweep.measureNext(context);
  const [scaled, full] = [2, 1].map((scale) => sweep.summary().points.filter((point) => point.scale === scale));
  expect(scaled.map(({ codec }) => codec.qp)).toEqual([17, 22]);
  expect(full.map(({ codec }) => codec.qp)).toEqual(full.map((_, index) => 17 + 5 * index));
  expect(full.at(-1).bytes).toBeLessThanOrEqual(scaled[1].bytes);
  expect(full.at(-2).bytes).toBeGreaterThan(scaled[1].bytes);
});

test.each(["hevc", "h264"])("through %s, a fraction of a QP lies between the whole ones", async (name) => {
  const bytes = [];
  for (const qp of [20, 20.6, 21]) {
    const encoding = lossy({ codec: name, qp });
    bytes.push(probe(await writeSmallVideo(clip, { model: FULL_SIZE, encoding }, context)).video.bytes);
  }
  expect(bytes[0]).toBeGreaterThan(bytes[1]);
  expect(bytes[1]).toBeGreaterThan(bytes[2]);
});

test("the search for a QP ends at the two that enclose the target, or at an end of the range", () => {
  const falls = fc.array(fc.double({ min: 0.7, max: 0.999, noNaN: true }), { minLength: 51, maxLength: 51 });
  const property = fc.property(falls, fc.integer({ min: 1, max: 51 }), fc.nat(90), (factors, first, depth) => {
    const bytesAt = (qp) => factors.slice(0, qp).reduce((bytes, factor) => bytes * factor, 1e9);
    const target = 1.1e9 * 0.85 ** depth;
    const probes = [];
    for (let qp = first; qp !== undefined; qp = nextQp(probes, target, 1)) probes.push({ qp, bytes: bytesAt(qp) });
    const { over, under } = bracket(probes, target);
    expect((under?.qp ?? 52) - (over?.qp ?? 0)).toBe(1);
    expect(probes.length).toBeLessThan(20);
  });
  fc.assert(property, { seed: 5, numRuns: 200 });
});

describe("fit to size", () => {
  const fit = (source, size, settings = HEVC) =>
    fitToSize(source, { size, models: [half, FULL_SIZE], settings }, context);

  test.each([
    ["hevc", 10, true, 7600],
    ["hevc", 10, true, 30_000],
    ["h264", 1, false, 3000],
    ["h264", 60, false, 20_000],
  ])("through %s, %i frames (audio: %s) fill 90 to 100 percent of %i bytes", async (name, frames, audio, size) => {
    const loop = [
      "-vf",
      `format=bgr0,crop=96:64:300:130,split[a][b];[b]reverse[c];[a][c]concat,trim=end_frame=${frames}`,
    ];
    const source = await openClip(`${name}-${frames}-${size}.mp4`, { frames, audio, codec: [...loop, ...H264] });
    const { file, bytes, encoding } = await fit(source, size, lossy({ codec: name }));
    expect(statSync(file).size).toBe(bytes);
    expect(bytes).toBeLessThanOrEqual(size);
    expect(bytes).toBeGreaterThanOrEqual(0.9 * size);
    expect(probe(file).audio?.hashes).toEqual(probe(source.file).audio?.hashes);
    expect(readTag(await media.open(file, "fitted")).codec).toEqual(fieldsOf(encoding));
  });

  test("takes the method that restores best, and its reason holds the figure", async () => {
    const { model, encoding, reason } = await fit(clip, 12_000);
    expect(model.id).toBe("full-size");
    const [ours, theirs] =
      /^Full size restores best at this size: (\S+) dB PSNR-Y on samples, against (\S+) for Lanczos ×2\.$/
        .exec(reason)
        .slice(1)
        .map(Number);
    expect(ours).toBeGreaterThan(theirs);
    const measured = pointOf(await measureMethod(clip, { model: FULL_SIZE, encoding }, 4, context), clip.video);
    expect(Math.abs(measured.psnrY - ours)).toBeLessThan(0.5);
  });

  test("refuses a size that cannot be met, and says what can", async () => {
    const refusal = await fit(clip, 1000).catch((error) => error.message);
    expect(refusal).toMatch(/^clip.mp4 cannot be made 1.00 KB: audio and container alone take \S+ KB$/);
    const overhead = 1000 * Number.parseFloat(refusal.split(" ").at(-2));
    await expect(fit(clip, overhead + 30)).rejects.toThrow(/at the coarsest QP it still takes \S+ KB/);
    await expect(fit(clip, 8e6)).rejects.toThrow(/even at the finest QP it takes only \S+ KB/);
  });
});
