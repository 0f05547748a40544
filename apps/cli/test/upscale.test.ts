import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { suggestBlur } from "../../../packages/core/src/pipeline/suggest-blur.ts";
import { rescale } from "../../../testing/cli.ts";
import { decodeRgba, ffmpeg, H264, makeClip, probe, scratchFolder } from "../../../testing/media.ts";
import { nativeMedia } from "../../../testing/pipeline.ts";

const cwd = scratchFolder(afterAll);
const at = (name) => join(cwd, name);
makeClip(at("large.mkv"), { width: 192, height: 144, frames: 3 });

async function succeed(command) {
  const { status, stdout, stderr } = await rescale(command.split(" "), { cwd });
  expect(status, stderr).toBe(0);
  return stdout;
}

test.each([
  ["ristn", 4],
  ["md-avsr", 3],
])("%s enlarges an untagged clip %i times, with its times and audio", async (model, scale) => {
  const small = probe(makeClip(at("small.mp4"), { width: 22, height: 14, frames: 7, audio: true, codec: H264 }));
  await succeed(`up small.mp4 ${model}.mp4 --model ${model}`);
  expect(probe(at(`${model}.mp4`))).toMatchObject({
    video: { width: 22 * scale, height: 14 * scale, times: small.video.times },
    audio: { hashes: small.audio.hashes },
  });
});

test("eval degrades a full-size clip, and the baselines get the same blur", async () => {
  const { results } = JSON.parse(await succeed("eval large.mkv --model md-avsr --blur 2 --json"));
  expect(results.map(({ model, blur, bytes }) => [model, blur, bytes])).toEqual(
    ["md-avsr", "lanczos", "bicubic"].map((model) => [model, 2, results[0].bytes]),
  );
  expect(results[0].psnrY).toBeGreaterThan(results[1].psnrY + 2);
});

test("md-avsr's result, degraded again, is its input; and a tag tells it the blur", async () => {
  await succeed("down large.mkv blurred.mkv --model md-avsr --blur 2");
  ffmpeg("-i", at("blurred.mkv"), "-map_metadata", -1, "-c", "copy", at("untagged.mkv"));
  await succeed("up blurred.mkv by-tag.mkv");
  await succeed("up untagged.mkv by-flag.mkv --model md-avsr --blur 2");
  expect(decodeRgba(at("by-flag.mkv"))).toEqual(decodeRgba(at("by-tag.mkv")));

  await succeed("down by-flag.mkv again.mkv --model md-avsr --blur 2");
  const [first, again] = ["blurred.mkv", "again.mkv"].map((name) => decodeRgba(at(name)));
  const squared = first.reduce((sum, value, i) => sum + (value - again[i]) ** 2, 0) / (0.75 * first.length);
  expect(10 * Math.log10(255 ** 2 / squared)).toBeGreaterThan(50);
});

test("the suggested blur follows the true one, and a flat clip gets the least", async () => {
  const suggest = async (name) => suggestBlur(await nativeMedia(cwd).open(at(name), name));
  for (const blur of [1.5, 2.5]) {
    await succeed(`down large.mkv ${blur}.mkv --model md-avsr --blur ${blur}`);
    expect(Math.abs((await suggest(`${blur}.mkv`)) - blur)).toBeLessThan(1);
  }
  ffmpeg("-f", "lavfi", "-i", "color=gray:8x8:d=0.1", "-c:v", "ffv1", at("flat.mkv"));
  expect(await suggest("flat.mkv")).toBe(0.2);
});
