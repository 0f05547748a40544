// Options as people type them, in the CLI and in the library.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import * as library from "../../../packages/rescale/src/index.ts";
import { rescale } from "../../../testing/cli.ts";
import { H264, makeClip, probe, ROOT, scratchFolder } from "../../../testing/media.ts";

const cwd = scratchFolder(afterAll);
const clip = makeClip(join(cwd, "clip.mp4"), { width: 64, height: 48, frames: 8, audio: true, codec: H264 });
const run = (command) => rescale(command.split(" "), { cwd });
const bytesOf = (name) => readFileSync(join(cwd, name));

test("other spellings give the very same file", async () => {
  const plain = { model: "lanczos", codec: "h264", preset: "veryfast", tune: "psnr", chroma: "420", height: 24 };
  await library.shrink(clip, join(cwd, "plain.mp4"), { ...plain, bitrate: 1.5e6, start: 0.1, audio: "none" });
  const typed = {
    model: "Lanczos",
    codec: "H.264",
    preset: "VeryFast",
    tune: "PSNR",
    chroma: "4:2:0",
    height: "24p",
    bitrate: "1.5 Mbps",
    start: "00:00:00.1",
    audio: "None",
    backend: "AUTO",
  };
  await library.shrink(clip, join(cwd, "library.MP4"), typed);
  const flags = Object.entries(typed).flatMap(([name, value]) => [`--${name.toUpperCase()}`, value]);
  expect(await rescale(["Down", clip, "CLI.MP4", ...flags], { cwd })).toMatchObject({ status: 0 });
  expect(probe(join(cwd, "plain.mp4")).video.height).toBe(24);
  expect(["library.MP4", "CLI.MP4"].map(bytesOf)).toEqual([bytesOf("plain.mp4"), bytesOf("plain.mp4")]);
  expect((await run("up CLI.MP4 restored --to MKV --model LANCZOS")).stdout).toMatch(/CLI.mkv: .* 64×48/);
});

test("eval still takes lists", async () => {
  const { stdout } = await run("eval clip.mp4 --model Full-Size --codec x264 --bitrate 500k,1M --metric SSIM --json");
  const { results, metric } = JSON.parse(stdout);
  expect([metric, ...results.slice(0, 2).map(({ codec }) => codec.bitrate)]).toEqual(["ssimY", 5e5, 1e6]);
});

test.each(["down clip.mp4 a.mp4 --size 1,5MB", "down clip.mp4 a.mp4 --scale 1,5", "eval clip.mp4 --bitrate 1,5M"])(
  "%s is ambiguous",
  async (command) => {
    expect(await run(command)).toMatchObject({ status: 1, stderr: expect.stringMatching(/'1,5.* is ambiguous/) });
  },
);

test("the library names the option that is ambiguous", async () => {
  await expect(library.evaluate(clip, { bitrate: "1,5M" })).rejects.toMatchObject({
    code: "invalid-option",
    message: expect.stringMatching(/^`bitrate` .* is ambiguous/),
  });
});

test("--version prints the package's, and pack keeps its own", async () => {
  const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  expect(await run("--version")).toMatchObject({ status: 0, stdout: `${version}\n` });
  expect((await run("pack missing.onnx --version 2")).stderr).toContain("missing.onnx does not exist");
});
