// `live`, adapting and `auto`, through the library and judged by ffmpeg.

import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import {
  DEMO,
  ffmpeg,
  H264,
  largestDifference,
  makeClip,
  probe,
  psnrOfLuma,
  scratchFolder,
} from "../../../testing/media.ts";
import { modelNamed } from "../../../testing/pipeline.ts";
import { forWholeClip, packWeights, unpackWeights } from "../../core/src/model/weight-change.ts";

const { compare, evaluate, restore, shrink } = await import("../../../lib/index.js");
const scratch = scratchFolder(afterAll);
const at = (name) => join(scratch, name);
const tagOf = (file) => JSON.parse(probe(file).format.tags.comment.replace("rescale:", ""));
const retagged = (file, name, change) => {
  ffmpeg(
    "-i",
    file,
    "-c",
    "copy",
    "-metadata",
    `comment=rescale:${JSON.stringify({ ...tagOf(file), ...change })}`,
    at(name),
  );
  return at(name);
};
const restored = async (file, options = {}) =>
  (await restore(file, at("restored.y4m"), { force: true, ...options })).file;

const filmed = makeClip(at("filmed.mp4"), { width: 162, height: 98, frames: 6, codec: H264 });
const drawn = at("drawn.mp4");
ffmpeg("-f", "lavfi", "-i", "testsrc2=s=256x144:r=25", "-frames:v", 50, "-crf", 8, "-pix_fmt", "yuv420p", drawn);
const FINE = { crf: 16, tune: "psnr" };

test.each([1.5, 2, 3])("at ×%d, live restores better than Lanczos from the same stream", async (scale) => {
  const { file, model } = await shrink(filmed, at("generic.mp4"), { model: "live", scale, force: true, ...FINE });
  expect([model, tagOf(file).format]).toEqual([`live@2-x${scale}`, 2]);
  const plain = psnrOfLuma(await restored(file, { model: "lanczos" }), filmed);
  expect(psnrOfLuma(await restored(file), filmed)).toBeGreaterThan(plain + 0.1);
});

test.each([
  ["4:4:4", "odd.mp4", { chroma: "444", ...FINE }],
  ["4:2:0", "odd.mp4", FINE],
  ["lossless", "odd.mkv", {}],
])("live takes an odd size through %s", async (_, name, options) => {
  const clip = makeClip(at("odd-source.mp4"), {
    width: 75,
    height: 41,
    frames: 2,
    codec: [...H264, "-pix_fmt", "yuv444p"],
  });
  const { file } = await shrink(clip, at(name), { model: "live-x2", force: true, ...options });
  const plain = psnrOfLuma(await restored(file, { model: "lanczos" }), clip);
  expect(psnrOfLuma(await restored(file), clip)).toBeGreaterThan(plain);
});

test("the light exit lies between Lanczos and the full one", async () => {
  const { file } = await shrink(filmed, at("exits.mp4"), { model: "live-x2", ...FINE });
  const scores = [];
  for (const options of [{ model: "lanczos" }, { exit: "light" }, {}])
    scores.push(psnrOfLuma(await restored(file, options), filmed));
  expect(scores[1]).toBeGreaterThan(scores[0] + 0.05);
  expect(scores[2]).toBeGreaterThan(scores[1] + 0.05);
});

test("live improves an encode that has no tag", async () => {
  ffmpeg("-i", DEMO, "-frames:v", 4, "-vf", "crop=320:192", "-crf", 4, at("sharp.mp4"));
  ffmpeg("-i", at("sharp.mp4"), "-s", "160x96", "-sws_flags", "lanczos", "-crf", 20, at("theirs.mp4"));
  const score = async (model) => psnrOfLuma(await restored(at("theirs.mp4"), { model, scale: 2 }), at("sharp.mp4"));
  expect(await score("live")).toBeGreaterThan(await score("lanczos"));
});

// Version 1 learns with the same code, in a quarter of the time.
describe("an adapted export", async () => {
  const options = { model: "live@1-x2", adapt: true, preset: "veryfast", ...FINE };
  const { file, adaptation } = await shrink(drawn, at("adapted.mp4"), options);
  const frames = readFileSync(await restored(file));
  const score = psnrOfLuma(at("restored.y4m"), drawn);

  test("restores better than the generic network does", async () => {
    const generic = retagged(file, "stripped.mp4", { weights: undefined });
    expect(adaptation).toEqual({
      choice: "adapted",
      bytes: statSync(retagged(file, "same.mp4")).size - statSync(generic).size,
    });
    expect(score).toBeGreaterThan(psnrOfLuma(await restored(generic), drawn) + 0.5);
  });

  test("is scored by eval as by ffmpeg, with its weights among its bytes", async () => {
    const { results } = await evaluate(drawn, options);
    const [ours, lanczos] = results;
    expect(Math.abs(ours.psnrPlanes.y - score)).toBeLessThan(0.05);
    expect(ours.bytes).toBe(lanczos.bytes + ours.adaptation.bytes);
    expect(ours.frames.reduce((sum, { bytes }) => sum + bytes, 0)).toBe(ours.bytes);
  });

  test("is scored by compare with its weights, which count only where it is restored", async () => {
    const [played, ours] = (await compare(drawn, [file])).results;
    expect(Math.abs(ours.psnrPlanes.y - score)).toBeLessThan(0.01);
    expect(ours.bytes).toBe(played.bytes + adaptation.bytes);
  });

  test("survives a remux", async () => {
    ffmpeg("-i", file, "-c", "copy", at("remuxed.mkv"));
    expect(readFileSync(await restored(at("remuxed.mkv"))).equals(frames)).toBe(true);
  });

  test.each(["wasm", "webgpu", "ort-webgpu"])("restores on %s within one level", async (backend) => {
    const short = await shrink(drawn, at("short.mp4"), { model: "live@1-x2", end: 0.04, force: true, ...FINE });
    const carrying = retagged(short.file, "carrying.mp4", { weights: tagOf(file).weights });
    const expected = readFileSync(await restored(carrying));
    expect(largestDifference(readFileSync(await restored(carrying, { backend })), expected)).toBeLessThanOrEqual(1);
  });

  test("is refused with damaged or oversized weights", async () => {
    const { weights } = tagOf(file);
    for (const bad of [`${weights.slice(0, 99)}${weights.slice(103)}`, "A".repeat(30_000)]) {
      const damaged = retagged(file, "damaged.mp4", { weights: bad });
      await expect(restored(damaged)).rejects.toMatchObject({ code: "damaged-export" });
    }
  });
});

test("unlike scenes each get their own weights, and each is restored with them", async () => {
  const scenes = [
    "testsrc2=s=256x144:r=5,trim=end_frame=12",
    "life=s=128x72:r=5:seed=1:mold=9,scale=256:144,trim=end_frame=12",
  ];
  const joined = `${scenes.map((scene, place) => `${scene},format=yuv420p,setsar=1[s${place}];`).join("")}[s0][s1]concat,noise=alls=20:allf=t`;
  ffmpeg("-filter_complex", joined, "-qp", 0, at("scenes.mp4"));
  const options = { model: "live-x2", adapt: true, effort: "best", codec: "h264", preset: "ultrafast", qp: 1 };
  const { file } = await shrink(at("scenes.mp4"), at("sets.mp4"), options);
  const { adaptable } = (await modelNamed("live")).restorer;
  const { sets, stretches } = unpackWeights(tagOf(file).weights, adaptable.weights, file);
  expect([sets.length, stretches.map(({ start }) => start)]).toEqual([2, [0, 12]]);
  const scoreWith = async (weights) =>
    psnrOfLuma(await restored(retagged(file, "other.mkv", { weights })), at("scenes.mp4"));
  const own = await scoreWith(tagOf(file).weights);
  for (const set of sets) expect(own).toBeGreaterThan(await scoreWith(packWeights(forWholeClip(set))));
});

test("weights that cost more than they gain are not sent, and no clip ends below its plain upscale", async () => {
  const { file, adaptation } = await shrink(filmed, at("starved.mp4"), { scale: 2, crf: 40, adapt: true });
  expect([adaptation.bytes, tagOf(file).weights]).toEqual([0, undefined]);
  const plain = psnrOfLuma(await restored(file, { model: "lanczos" }), filmed);
  expect(psnrOfLuma(await restored(file), filmed)).toBeGreaterThanOrEqual(plain);
});

test("a size holds with the weights inside it", async () => {
  const { bytes, adaptation } = await shrink(drawn, at("fitted.mp4"), {
    model: "live@1-x2",
    adapt: true,
    size: 50_000,
  });
  expect(adaptation.choice).toBe("adapted");
  expect(bytes).toBeLessThanOrEqual(50_000);
  expect(bytes).toBeGreaterThanOrEqual(47_500);
});

test("auto takes no more bytes than the plain encode at that CRF, restores no worse, and says why", async () => {
  const soft = makeClip(at("soft.mp4"), {
    width: 320,
    height: 192,
    frames: 12,
    codec: H264,
    filter: "gblur=sigma=1.5",
  });
  const settings = { crf: 38, tune: "psnr" };
  const plain = await shrink(soft, at("plain.mp4"), { model: "full-size", ...settings });
  const { file, reason, adaptation } = await shrink(soft, at("auto.mp4"), { model: "auto", ...settings });
  expect(probe(file).video.bytes + (adaptation?.bytes ?? 0)).toBeLessThanOrEqual(probe(plain.file).video.bytes);
  const score = psnrOfLuma(await restored(file), soft);
  expect(score).toBeGreaterThan(psnrOfLuma(plain.file, soft));
  expect(Math.abs(Number(/(?:restores it to|It scores) (\S+) dB/.exec(reason)[1]) - score)).toBeLessThan(0.1);
});
