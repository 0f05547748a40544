// A researcher's way through the CLI: a bare network, a package of it, and a table of a dataset.

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { strFromU8, unzipSync } from "fflate";
import { afterAll, expect, test } from "vitest";
import { rescale } from "../../../testing/cli.ts";
import { DEMO, ffmpeg, makeClip, ROOT, scratchFolder } from "../../../testing/media.ts";
import { compileOnnx } from "../../../testing/onnx.ts";
import { packageFiles, zipped } from "../../../testing/packages.ts";

const cwd = scratchFolder(afterAll);
const at = (name) => join(cwd, name);
makeClip(at("clip.mkv"), { width: 50, height: 34, frames: 2 });

async function output(...args) {
  const { status, stdout, stderr } = await rescale(args, { cwd });
  expect(status, stderr).toBe(0);
  return stdout;
}

/** Repeats each pixel four times, by a 1×1 convolution with this gain. */
const doubling = (shape, gain = 1) => {
  const weights = Array.from({ length: 36 }, (_, at) => (Math.floor(at / 12) === at % 3 ? gain : 0));
  return `<ir_version: 10, opset_import: ["" : 18]>
    graph (float[${shape}] pixels) => (float[n, 3, rows, columns] large) <float[12, 3, 1, 1] w = {${weights}}> {
      a = Conv(pixels, w) large = DepthToSpace<blocksize = 2, mode = "CRD">(a) }`;
};
const NETWORKS = {
  "My Net.onnx": doubling("n, 3, h, w"),
  "batch.onnx": doubling("5000, 3, h, w"),
  "dark.onnx": doubling("n, 3, h, w", 0.1),
};
for (const [index, file] of compileOnnx(Object.values(NETWORKS)).entries())
  writeFileSync(at(Object.keys(NETWORKS)[index]), file);

test("a bare network is packed with what its graph shows, and scores the same either way", async () => {
  await output("pack", "My Net.onnx", "mine.zip");
  expect(JSON.parse(strFromU8(unzipSync(readFileSync(at("mine.zip")))["model.json"]))).toMatchObject({
    id: "my-net",
    job: "upscale",
    spatialFactor: 2,
    framesPerGroup: 1,
    cell: 1,
    parameters: 36,
    macsPerPixel: { up: 9 },
  });
  const scoreOf = async (model) =>
    JSON.parse(await output("eval", "clip.mkv", "--model", model, "--codec", "lossless", "--json")).results[0];
  const bare = await scoreOf("My Net.onnx");
  const packed = await scoreOf("mine.zip");
  expect(bare).toMatchObject({ name: "my-net@1", scale: 2, psnrY: packed.psnrY });
  expect(bare.psnrY).toBeGreaterThan(18);
});

test.each([
  ["batch.onnx", /a fixed batch of 5000 frames/],
  ["dark.onnx", /from 0 to 1, or from 0 to 255\?.*--network-range 0-1 or --network-range 0-255/],
  ["clip.mkv", /ONNX|onnx/],
])("%s is refused with the cause", async (file, cause) => {
  const { status, stderr } = await rescale(["pack", file, "refused.zip"], { cwd });
  expect([status, stderr]).toEqual([1, expect.stringMatching(cause)]);
});

test("a bad manifest lists all its faults at once", async () => {
  writeFileSync(at("bad.zip"), zipped(packageFiles("mimo-vrn", { job: "x", spatialFactor: 0, parameters: "many" })));
  const { stderr } = await rescale(["eval", "clip.mkv", "--model", "bad.zip"], { cwd });
  expect(stderr).toMatch(/job.*spatialFactor.*parameters/s);
});

test("the docs' model.json is complete", async () => {
  await output("pack", "My Net.onnx", "documented.zip");
  const files = unzipSync(readFileSync(at("documented.zip")));
  const [, example] = /```json\n(.*?)```/s.exec(readFileSync(join(ROOT, "docs/formats.md"), "utf8"));
  const manifest = { ...JSON.parse(example), graphs: JSON.parse(strFromU8(files["model.json"])).graphs };
  writeFileSync(at("documented.zip"), zipped({ ...files, "model.json": Buffer.from(JSON.stringify(manifest)) }));
  expect(await output("eval", "clip.mkv", "--model", "documented.zip", "--codec", "lossless")).toContain(manifest.name);
});

test("a dataset of frame folders gives one table, in which names stay text", async () => {
  const clips = ["a_1 & b|c", "walk"];
  for (const [index, clip] of clips.entries()) {
    mkdirSync(at(`set/${clip}`), { recursive: true });
    ffmpeg("-i", DEMO, "-frames:v", 2, "-vf", `crop=48:32:${200 + 100 * index}:130`, at(`set/${clip}/%d.png`));
  }
  async function table(extension) {
    await output("eval", "set", "--model", "bicubic-x2,lanczos-x2", "--codec", "lossless", "--table", `t.${extension}`);
    return readFileSync(at(`t.${extension}`), "utf8");
  }
  const { clips: listed, methods } = JSON.parse(await table("json"));
  expect(listed).toEqual(clips);
  const [{ scores, mean }] = methods;
  expect(mean).toBeCloseTo((scores[0] + scores[1]) / 2, 6);
  expect(await table("md")).toContain(`| a\\_1 \\& b\\|c | ${scores[0].toFixed(2)} |`);
  expect(await table("tex")).toContain(`a\\_1 \\& b\\textbar{}c & ${scores[0].toFixed(2)} &`);
});
