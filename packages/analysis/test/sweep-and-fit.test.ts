import { statSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { afterAll, describe, expect, test, vi } from "vitest";
import { H264, makeClip, probe, scratchFolder } from "../../../testing/media.ts";
import { contextOf, HEVC, lossy, modelNamed, nativeMedia, startCpuBackend } from "../../../testing/pipeline.ts";
import { fieldsOf } from "../../core/src/media/encoding-fields.ts";
import { bracket, nextLevel } from "../../core/src/media/level-search.ts";
import { FULL_SIZE, filterModel } from "../../core/src/model/filters.ts";
import { SourceVideo, writeSmallVideo } from "../../core/src/pipeline/index.ts";
import { readTag } from "../../core/src/pipeline/tag.ts";
import { measureMethod } from "../src/measure/round-trip.ts";
import { Sweep } from "../src/measure/sweep.ts";
import { plan } from "../src/plan/plan.ts";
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
  const [scaled, full] = [2, 1].map((scale) => sweep.overview().points.filter((point) => point.scale === scale));
  expect(scaled.map(({ codec }) => codec.qp)).toEqual([17, 22]);
  expect(full.map(({ codec }) => codec.qp)).toEqual(full.map((_, index) => 17 + 5 * index));
  expect(full.at(-1).bytes).toBeLessThanOrEqual(scaled[1].bytes);
  expect(full.at(-2).bytes).toBeGreaterThan(scaled[1].bytes);
});

test.each(["hevc", "h264"])("through %s, a fraction of a QP lies between the whole ones", async (name) => {
  const bytes = [];
  for (const qp of [20, 20.6, 21]) {
    const encoding = lossy({ codec: name, qp });
    bytes.push(probe(await writeSmallVideo(clip, { ...FULL_SIZE, encoding }, context)).video.bytes);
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
    const encoder = { maxLevel: 51, levelsPerHalving: 6, search: { step: 1 } };
    for (let level = first; level !== undefined; level = nextLevel(probes, target, encoder))
      probes.push({ level, bytes: bytesAt(level) });
    const { over, under } = bracket(probes, target);
    expect((under?.level ?? 52) - (over?.level ?? 0)).toBe(1);
    expect(probes.length).toBeLessThan(20);
  });
  fc.assert(property, { seed: 5, numRuns: 200 });
});

describe("fit to size", () => {
  async function fit(clip, size, more = {}, own = {}) {
    await using source = new SourceVideo(clip);
    // No source here is in 4:4:4, so none is copied.
    const request = { target: { mode: "size", value: size }, audience: "any-player", named: { chroma: "444" } };
    const { method, ...rest } = await plan(source, { ...request, settings: HEVC, ...more }, { ...context, ...own });
    return { ...method, ...rest };
  }

  // A size is filled only from a source that is larger.
  const raw = ["-c:v", "libx264", "-qp", 0, "-g", 1, "-pix_fmt", "yuv420p", "-colorspace", "smpte170m"];

  test.each([
    ["hevc", 10, true, 30_000],
    ["h264", 1, false, 3000],
    ["h264", 50, true, 20_000],
    ["av1", 10, false, 6000],
  ])("through %s, %i frames (audio: %s) fill 95 to 100 percent of %i bytes", async (name, frames, audio, size) => {
    const source = await openClip(`${name}-${frames}-${size}.mp4`, { frames, audio, codec: raw });
    const { file, bytes, encoding } = await fit(source, size, { settings: lossy({ codec: name }) });
    expect(statSync(file).size).toBe(bytes);
    expect(bytes).toBeLessThanOrEqual(size);
    expect(bytes).toBeGreaterThanOrEqual(0.95 * size);
    expect(probe(file).audio !== undefined).toBe(audio);
    expect(readTag(await media.open(file, "fitted")).codec).toEqual(fieldsOf(encoding));
  });

  test("copies audio that is small enough or asked for, and otherwise encodes it again", async () => {
    const model = FULL_SIZE;
    const roomy = await fit(clip, 30_000, { model });
    const tight = await fit(clip, 9000, { model });
    const asked = await fit(clip, 9000, { model }, { audio: "copy" });
    for (const { file } of [roomy, asked]) expect(probe(file).audio.hashes).toEqual(probe(clip.file).audio.hashes);
    expect(tight.reason).toContain(`the audio is AAC at ${Math.round(probe(tight.file).audio.bit_rate / 1000)} kbit/s`);
    expect(probe(tight.file).audio.bytes).toBeLessThan(0.6 * probe(clip.file).audio.bytes);
  });

  // In so small a size, a network's longer tag would cost more than it gains.
  test("takes the method that restores best at a bitrate, and its reason holds the figures", async () => {
    const network = await modelNamed("live");
    const request = { target: { mode: "bitrate", value: 40_000 }, settings: lossy({ codec: "h264" }), network };
    const { file, model, encoding, reason } = await fit(clip, undefined, { ...request, audience: "restored" });
    expect(model.id, reason).toBe("live");
    const [ours, played] = /restores it to (\S+) dB.*player shows (\S+) dB/.exec(reason).slice(1).map(Number);
    expect(ours).toBeGreaterThan(played);
    const measured = pointOf(
      await measureMethod(clip, { ...network.atScale(model.scale), encoding }, { border: 1, file }, context),
      clip.video,
    );
    expect(measured.psnrPlanes.y.toFixed(2)).toBe(ours.toFixed(2));
  });

  test("shrinks a starved clip, without padding it", async () => {
    const starved = await media.open(
      makeClip(join(scratch, "starved.mp4"), {
        width: 402,
        height: 270,
        frames: 12,
        codec: H264,
        filter: "gblur=sigma=2",
      }),
      "starved",
    );
    const { file, model } = await fit(starved, 4000);
    expect(model.scale).toBeGreaterThan(1.4);
    const { width, height } = probe(file).video;
    expect([width, height]).toEqual([402, 270].map((side) => 2 * Math.round(side / model.scale / 2)));
  });

  test("runs a network once over the clip, however many passes it takes", async () => {
    const model = await modelNamed("selfc-codec");
    using run = vi.spyOn(model.shrinker, "run");
    await fit(clip, 7000, { model });
    expect(run).toHaveBeenCalledTimes(10 / model.info.shrinker.group);
  });

  test("refuses a size that cannot be met, and says what can", async () => {
    const model = half;
    const refusal = await fit(clip, 1000, { model }).catch((error) => error.message);
    expect(refusal).toMatch(/^clip.mp4 cannot be made 1.00 KB: audio and container alone take \S+ KB$/);
    const overhead = 1000 * Number.parseFloat(refusal.split(" ").at(-2));
    await expect(fit(clip, overhead + 30, { model }, { audio: 16_000 })).rejects.toThrow(
      /at the encoder's coarsest it still takes \S+ KB/,
    );
  });
});
