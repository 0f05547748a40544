// Transport streams that were joined with `cat`.

import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { H264, probe, scratchFolder } from "../../../testing/media.ts";
import { lossy, nativeMedia, signal } from "../../../testing/pipeline.ts";
import { frameCount, frameEdges } from "../../core/src/video/timing.ts";
import { allFrames, makeJoined, pattern } from "./sources.ts";

const scratch = scratchFolder(afterAll);
const media = nativeMedia(scratch);
const open = (name, ...parts) => media.open(makeJoined(join(scratch, `${name}.ts`), ...parts), name);

const sound = (seconds, codec = "aac") => ["-f", "lavfi", "-i", `sine=d=${seconds}:r=48000`, "-c:a", codec];
const MPEG2 = ["-c:v", "mpeg2video", "-bf", 2];
const NO_B_FRAMES = [...H264, "-bf", 0];
/** Ten frames, from a time on. */
const part = (start, ...options) => [...pattern(10), ...options, "-output_ts_offset", start];
const milliseconds = (times) => times.map((time) => Math.round(1000 * (time - times[0])));
const steady = (frames) => Array.from({ length: frames }, (_, frame) => 40 * frame);

test.each([
  ["restart", [part(0, ...H264), part(0, ...H264), part(0, ...H264)]],
  ["restart as B-frames begin", [part(0, ...sound(0.4), ...NO_B_FRAMES), part(0, ...sound(0.4), ...H264)]],
  ["go back by minutes", [part(300, ...sound(0.4), ...MPEG2), part(5, ...sound(0.4), ...MPEG2)]],
  ["jump ahead", [part(5, ...H264), part(100, ...H264)]],
  ["go on", [part(5, ...NO_B_FRAMES), part(5.4, ...H264)]],
])("clocks that %s give every frame at a steady rate, and no damage", async (name, parts) => {
  const clip = await open(name, ...parts);
  expect(clip.damage).toBeUndefined();
  expect(clip.notes).toEqual(name === "go on" ? [] : [expect.stringContaining("clock jumps")]);
  expect(milliseconds(frameEdges(clip.video.timing))).toEqual(steady(10 * parts.length + 1));
  expect(await allFrames(clip.frames(0))).toHaveLength(10 * parts.length);
});

test.each(["aac", "mp2"])("each part's sound, in %s, stays with its picture, which waits for it", async (codec) => {
  const clip = await open(codec, part(0, ...sound(1, codec), ...H264), part(0, ...sound(0.4, codec), ...H264));
  const encoding = lossy({ codec: "h264" });
  const { video, audio } = probe(
    await media.encode({ video: clip.video, frames: clip.frames(0), encoding, tracksFrom: clip.file, signal }),
  );
  expect(video.times[10] - video.times[0]).toBeCloseTo(1, 1);
  expect(Math.abs(audio.times.at(-1) - video.times[10] - 0.4)).toBeLessThan(0.05);
  expect(audio.times.length).toBeGreaterThanOrEqual((1.4 * 48000) / 1024);
});

test("so does sound that is stored after the whole of a part's picture", async () => {
  const short = [...pattern(3), ...sound(0.12, "mp2"), ...MPEG2];
  const { audio } = probe((await open("short", short, short)).file);
  expect(audio.times[audio.times.length / 2] - audio.times[0]).toBeCloseTo(0.12);
});

test("a short pause between two parts is kept and told, and is no damage", async () => {
  const clip = await open("pause", part(5, ...H264), part(7, ...H264));
  expect([clip.damage, clip.notes]).toEqual([undefined, [expect.stringContaining("a part is missing")]]);
  expect(milliseconds(frameEdges(clip.video.timing))[10]).toBe(2000);
});

test.each([
  ["another size, in MPEG-2", [...pattern(10, "96x64"), ...MPEG2], 19],
  ["another size, on the same clock", [...pattern(10, "96x64"), ...MPEG2, "-output_ts_offset", 5.4], 19],
  ["another stream id", part(0, ...MPEG2, "-mpegts_start_pid", 300), 10],
])("frames that are lost to a part with %s are damage", async (name, second, frames) => {
  const clip = await open(name, part(5, ...MPEG2), second);
  expect(clip.damage).toMatchObject({ frames, expectedFrames: 20 });
  expect(frameCount(clip.video.timing)).toBe(frames);
});

test("so is a part of another programme that begins too late for ffprobe to list it", async () => {
  const other = ["-mpegts_start_pid", 300, "-mpegts_pmt_start_pid", 200, "-mpegts_service_id", 7];
  const long = [...pattern(500), ...sound(20, "mp2"), ...MPEG2];
  expect((await open("late", long, [...long, ...other])).damage).toMatchObject({ frames: 500 });
});
