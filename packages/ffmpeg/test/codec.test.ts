import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, test, vi } from "vitest";
import { ffmpeg, H264, largestDifference, makeClip, noise, probe, scratchFolder } from "../../../testing/media.ts";
import { HEVC, lossy, nativeMedia, signal } from "../../../testing/pipeline.ts";
import { LOSSLESS } from "../../core/src/media/encoding.ts";
import { ClipReader } from "../../core/src/video/clip-reader.ts";
import { bytesPerFrame } from "../../core/src/video/frame.ts";
import { timingFromTimestamps } from "../../core/src/video/timing.ts";
import { FfmpegMediaIo } from "../src/media-io.ts";
import { NativeRunner } from "../src/native.ts";
import { encodeLike, timesOf } from "./encode-like.ts";
import { allFrames } from "./sources.ts";

const scratch = scratchFolder(afterAll);
const media = nativeMedia(scratch);
const ENCODINGS = [LOSSLESS, HEVC, lossy({ codec: "h264" })];

/** Matroska counts in milliseconds. */
const timeTolerance = (encoding) => (encoding.codec === "lossless" ? 0.00051 : 1e-6);

describe.each(ENCODINGS)("through $codec", (encoding) => {
  test("timing, audio, pixel aspect, colour tags and the comment all survive", async () => {
    const tags = "setparams=colorspace=bt709:color_primaries=bt470bg:color_trc=iec61966-2-1:range=pc";
    const filter = `setsar=40/33,setpts='PTS+(2+N*N/25)/TB',format=yuv420p,${tags}`;
    const path = makeClip(join(scratch, "-it's a: 動画.mp4"), {
      width: 32,
      height: 32,
      frames: 9,
      audio: true,
      filter,
      // After `setpts`, ffmpeg 7 would give the last frame no duration, and so hide it.
      codec: ["-c:v", "libx264", "-bsf:v", "setts=pts=PTS:dts=DTS:duration=512"],
    });
    const comment = 'rescale:{"a":"=;#\\"}';
    const file = await encodeLike(media, await media.open(path, "clip"), encoding, comment);
    const before = probe(path);
    const after = probe(file);

    expect(before.video.times[0]).toBeCloseTo(2);
    expect(largestDifference(after.video.times, before.video.times)).toBeLessThan(timeTolerance(encoding));
    expect(after.audio.hashes).toEqual(before.audio.hashes);
    expect(largestDifference(after.audio.times, before.audio.times)).toBeLessThan(0.001);
    expect(after.video).toMatchObject({
      sample_aspect_ratio: "40:33",
      color_primaries: "bt470bg",
      color_transfer: "iec61966-2-1",
      color_range: "pc",
    });
    expect(after.video.color_space).toBe(encoding.codec === "lossless" ? "gbr" : "bt709");
    expect((await media.open(file, "small")).comment).toBe(comment);
  });

  test("no encoder's settings text is counted as video", async () => {
    const clip = await media.open(makeClip(join(scratch, "plain.mkv"), { width: 16, height: 16, frames: 2 }), "clip");
    expect(readFileSync(await encodeLike(media, clip, encoding), "latin1")).not.toMatch(/options: /);
  });
});

test.each([false, true])("full range %s: levels pass the encoder and the decoder unchanged", async (fullRange) => {
  const format = { width: 16, height: 16, layout: "yuv420p", depth: 8, matrix: "bt709", fullRange };
  const frame = noise(bytesPerFrame(format), 1);
  const video = { format, timing: timingFromTimestamps([0], 1, 25), pixelAspect: [1, 1] };
  // x264 is lossless at QP 0.
  const clip = await media.open(
    await media.encode({ video, frames: [frame], encoding: lossy({ codec: "h264", qp: 0 }), signal }),
    "small",
  );
  expect(clip.video.format).toEqual(format);
  expect((await clip.frames(0).next()).value).toEqual(frame);
});

test("thousands of uneven timestamps fit no command line, and still survive", async () => {
  const times = Array.from({ length: 6000 }, (_, frame) => 40 * frame + ((frame * frame) % 7));
  const video = {
    format: { width: 16, height: 16 },
    timing: timingFromTimestamps(times, 40, 1000),
    pixelAspect: [1, 1],
  };
  const comment = JSON.stringify(video.timing).repeat(4);
  const clip = await media.open(await encodeLike(media, { video }, LOSSLESS, comment), "long");
  expect(timesOf(clip)).toEqual(timesOf({ video }));
  expect(clip.comment).toBe(comment);
});

test("any span is read exactly, in any order", async () => {
  const path = makeClip(join(scratch, "order.mp4"), { width: 32, height: 18, frames: 30, codec: H264 });
  const all = ffmpeg("-i", path, "-f", "rawvideo", "-");
  const length = 32 * 18 * 1.5;
  const runner = new NativeRunner(scratch, signal);
  await using reader = new ClipReader(await new FfmpegMediaIo(runner).open(path, "clip"));
  for (const [start, count] of [
    [20, 10],
    [3, 6],
    [9, 1],
    [14, 2],
    [0, 1],
  ]) {
    expect(Buffer.concat(await reader.read({ start, count }))).toEqual(
      all.subarray(start * length, (start + count) * length),
    );
  }
  await expect(reader.read({ start: 29, count: 2 })).rejects.toThrow("frame 30 cannot be decoded");
});

test.each([
  ["late.mp4", true, "setpts='PTS+(9+N*N/300)/TB'", [...H264, "-g", "5"]],
  ["open-gop.mkv", true, "null", ["-c:v", "libx265", "-x265-params", "log-level=none:keyint=6:open-gop=1"]],
  ["coarse-clock.mov", true, "null", [...H264, "-g", "5", "-video_track_timescale", "5"]],
  ["no-index.ts", false, "null", [...H264, "-g", "5"]],
])("%s gives the same frames from any start; seeking: %s", async (name, seeks, filter, encoder) => {
  const slowed = `setpts=5*PTS,${filter}`;
  const path = makeClip(join(scratch, name), { width: 32, height: 32, frames: 30, filter: slowed, codec: encoder });
  const runner = new NativeRunner(scratch, signal);
  const stream = vi.spyOn(runner, "stream");
  const clip = await new FfmpegMediaIo(runner).open(path, name);
  const all = await allFrames(clip.frames(0));
  for (const start of [17, 23, 24, all.length - 1])
    expect(await allFrames(clip.frames(start))).toEqual(all.slice(start));
  expect(stream.mock.lastCall[0].includes("-ss")).toBe(seeks);
});

test("a seek that lands past its frame gives no other frame in its place", async () => {
  const slowed = { width: 32, height: 32, frames: 30, filter: "setpts=5*PTS", codec: [...H264, "-g", "5"] };
  const runner = new NativeRunner(scratch, signal);
  const clip = await new FfmpegMediaIo(runner).open(makeClip(join(scratch, "missed.mp4"), slowed), "clip");
  const all = await allFrames(clip.frames(0));
  const stream = runner.stream.bind(runner);
  runner.stream = (args) => stream(args.map((word, index) => (args[index - 1] === "-ss" ? "5.5" : word)));
  expect(await allFrames(clip.frames(17))).toEqual(all.slice(17));
});
