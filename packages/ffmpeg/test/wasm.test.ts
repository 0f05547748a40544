import { readdirSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { H264, largestDifference, makeClip, noise, scratchFolder } from "../../../testing/media.ts";
import { nativeMedia, signal } from "../../../testing/pipeline.ts";
import { wasmRunner } from "../../rescale/src/node/ffmpeg.ts";
import { FfmpegMediaIo } from "../src/media-io.ts";
import { encodeDrift, keyFramesOf } from "./drift.ts";
import { allFrames, cutOff, FADING, make, makeGrowing, makeJoined, pattern, rewrite, withClap } from "./sources.ts";

const scratch = scratchFolder(afterAll);
const runner = wasmRunner(scratch);
const ONE_THREAD = ["-v", "error", "-filter_threads", "1"];
const RAW = [...ONE_THREAD, "-f", "rawvideo", "-pix_fmt", "gray", "-s", "3000x2000"];

async function bytesOf(args) {
  const pieces = [];
  for await (const piece of runner.stream([...args, "-threads", "1", "-f", "rawvideo"])) pieces.push(piece);
  return Buffer.concat(pieces);
}

test("frames larger than the pipes go in and come out whole", async () => {
  const frames = [1, 2].map((seed) => noise(3000 * 2000, seed));
  async function* stream() {
    yield* frames;
  }
  const file = await runner.write([...RAW, "-i", { stream: stream() }, "-c", "copy", "-f", "rawvideo"], "raw", signal);
  expect((await bytesOf([...RAW, "-i", { file }])).equals(Buffer.concat(frames))).toBe(true);
});

test("a full heap is named, and the next command runs", async () => {
  const hoard = [...ONE_THREAD, "-f", "lavfi", "-i", "nullsrc=8000x8000", "-vf", "reverse"];
  await expect(bytesOf(hoard)).rejects.toThrow("ffmpeg.wasm ran out of memory");
  expect(await bytesOf([...ONE_THREAD, "-f", "lavfi", "-i", "color=s=4x4:d=0.04"])).toHaveLength(24);
});

test("a cancel, or a fault in the frames, ends the command and leaves no file", async () => {
  const before = readdirSync(scratch);
  const stop = new AbortController();
  const fail = () => Promise.reject(new Error("no frame"));
  for (const [end, message] of [
    [fail, "no frame"],
    [() => stop.abort(), "aborted"],
  ]) {
    async function* stream() {
      yield new Uint8Array(3000 * 2000);
      await end();
    }
    await expect(
      runner.write([...RAW, "-i", { stream: stream() }, "-c", "copy", "-f", "rawvideo"], "raw", stop.signal),
    ).rejects.toThrow(message);
  }
  expect(readdirSync(scratch)).toEqual(before);
});

test.each([
  ["cut.mkv", (path) => rewrite(make(path, ...pattern(50), ...H264), path, cutOff)],
  ["growing.ts", makeGrowing],
  ["joined.ts", (path) => makeJoined(path, ...Array(2).fill([...pattern(5), "-f", "lavfi", "-i", "sine=d=0.2"]))],
  ["cropped.mp4", (path) => withClap(make(path, ...pattern(3), ...H264), { width: 40, height: 32 }, [0, 1, -1, 0])],
  ["fading.webm", (path) => make(path, ...FADING, "-pix_fmt", "yuva420p")],
])("%s is read as native ffmpeg reads it", async (name, source) => {
  const path = source(join(scratch, name));
  const [ours, theirs] = await Promise.all(
    [new FfmpegMediaIo(runner), nativeMedia(scratch)].map(async (media) => {
      const { notes, damage, frames } = await media.open(path, name);
      return { told: { notes, damage }, frames: await allFrames(frames(0)) };
    }),
  );
  expect(ours.told).toEqual(theirs.told);
  expect(largestDifference(ours.frames, theirs.frames)).toBeLessThanOrEqual(1);
});

test("it seeks to the same frames", async () => {
  const slowed = { width: 32, height: 32, frames: 30, filter: "setpts=5*PTS", codec: [...H264, "-g", "5"] };
  const path = makeClip(join(scratch, "slow.mp4"), slowed);
  const ours = await new FfmpegMediaIo(runner).open(path, "clip");
  const theirs = await nativeMedia(scratch).open(path, "clip");
  expect(await allFrames(ours.frames(23))).toEqual((await allFrames(theirs.frames(0))).slice(23));
});

test.each(["h264", "hevc"])(
  "%s takes its settings through two passes, and names a mistyped parameter",
  async (codec) => {
    const media = new FfmpegMediaIo(runner);
    const fields = { codec, bitrate: 80_000, maxrate: 100_000, keyint: 0.2, tune: "zerolatency", wideSearch: true };
    expect(await keyFramesOf(nativeMedia(scratch), await encodeDrift(media, fields, 12))).toEqual([0, 5, 10]);
    await expect(encodeDrift(media, { codec, params: "merang=64" })).rejects.toThrow("does not take merang=64");
  },
);
