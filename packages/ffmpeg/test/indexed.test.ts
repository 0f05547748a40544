// A long clip is opened by its index. Here every clip counts as long.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test, vi } from "vitest";
import { rescale } from "../../../testing/cli.ts";
import { DEMO, ffmpeg, H264, makeClip, probe, scratchFolder } from "../../../testing/media.ts";
import { signal } from "../../../testing/pipeline.ts";
import { FfmpegMediaIo } from "../src/media-io.ts";
import { NativeRunner } from "../src/native.ts";

const scratch = scratchFolder(afterAll);
const at = (name) => join(scratch, name);
const runner = new NativeRunner(scratch, signal);
const [byIndex, byDecoding] = [0, Number.POSITIVE_INFINITY].map((pixels) => new FfmpegMediaIo(runner, pixels));

async function framesOf(clip, start = 0) {
  const frames = [];
  for await (const frame of clip.frames(start)) frames.push(Buffer.from(frame).toString("base64"));
  return frames;
}

const small = { width: 48, height: 32, frames: 20 };
const slowed = makeClip(at("slow.mp4"), { ...small, filter: "setpts=PTS*5+N*N*40", codec: [...H264, "-g", 5] });
ffmpeg("-ss", 0.5, "-i", slowed, "-c", "copy", at("edited.mp4"));
ffmpeg("-i", slowed, "-c", "copy", at("slow.mkv"));

test.each(["slow.mp4", "edited.mp4", "slow.mkv"])(
  "%s opens by its index and first frame, as exactly as by decoding",
  async (name) => {
    const expected = await byDecoding.open(at(name), name);
    using probes = vi.spyOn(runner, "probe");
    const clip = await byIndex.open(at(name), name);
    expect(clip.video).toEqual(expected.video);
    const frames = await framesOf(expected);
    for (const start of [0, 15]) expect(await framesOf(clip, start)).toEqual(frames.slice(start));
    // ffmpeg 5 tells a stream's colours without its first frame.
    const wanted = ["-show_format"];
    if ((await runner.majorVersion()) > 5) wanted.push("%+#1");
    expect(probes.mock.calls).toEqual(wanted.map((argument) => [expect.arrayContaining([argument])]));
  },
);

test("a change of size midway stops the decoding, and gives the clip as it really is", async () => {
  for (const width of [48, 32]) makeClip(at(`${width}.ts`), { ...small, width, frames: 5, codec: H264 });
  writeFileSync(at("list.txt"), "file '48.ts'\nfile '32.ts'\n");
  ffmpeg("-f", "concat", "-i", at("list.txt"), "-c", "copy", at("changing.mkv"));
  const { clip } = await framesOf(await byIndex.open(at("changing.mkv"), "changing.mkv")).catch((error) => error);
  expect(clip.notes).toEqual([expect.stringContaining("changes its frame size")]);
  expect(await framesOf(clip)).toHaveLength(10);
});

test("damage in the middle of a long clip is still reported, and its frames are still written", async () => {
  ffmpeg(
    "-i",
    DEMO,
    "-frames:v",
    64,
    "-vf",
    "tpad=stop=64:stop_mode=clone,scale=720:400",
    "-preset",
    "ultrafast",
    "-g",
    8,
    at("long.mp4"),
  );
  const bytes = readFileSync(at("long.mp4"));
  writeFileSync(at("long.mp4"), bytes.fill(0x55, bytes.length >> 1, (bytes.length >> 1) + 300));
  expect((await new FfmpegMediaIo(runner).open(at("long.mp4"), "long.mp4")).damage).toBeUndefined();
  const { status, stderr } = await rescale([
    "down",
    at("long.mp4"),
    at("out.mp4"),
    "--model",
    "full-size",
    "--codec",
    "h264",
    "--preset",
    "ultrafast",
  ]);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^WARNING: long.mp4 is damaged/m)]);
  expect(probe(at("out.mp4")).video.times.length).toBeGreaterThan(60);
});
