import { openAsBlob, readFileSync } from "node:fs";
import { join } from "node:path";
import { BlobSource, Input, MP4, VideoSample } from "mediabunny";
import { afterAll, expect, test } from "vitest";
import { ffmpeg, H264, makeClip, scratchFolder } from "../../../testing/media.ts";
import { nativeMedia } from "../../../testing/pipeline.ts";
import { cutOff, make, pattern } from "../../ffmpeg/test/sources.ts";
import { isSurelyProgressive } from "../src/avc.ts";
import { findMissingFrames } from "../src/missing-frames.ts";
import { copyPlanes } from "../src/planes.ts";
import { readSampleTable } from "../src/sample-table.ts";

const scratch = scratchFolder(afterAll);

test.each([["+faststart"], ["-faststart"]])("the sample table with %s is what ffprobe reads", async (flag) => {
  const path = makeClip(join(scratch, "a.mp4"), {
    width: 32,
    height: 32,
    frames: 20,
    audio: true,
    codec: [...H264, "-g", 8, "-movflags", flag],
  });
  const packets = await readSampleTable(await openAsBlob(path));
  expect(packets).toHaveLength(20);
  expect(packets).toEqual(await nativeMedia(scratch).packets(path));
});

test.each([
  ["+faststart", 50],
  ["frag_keyframe+empty_moov", null],
])("an MP4 with %s is known to be cut off", async (flags, expectedFrames) => {
  const whole = readFileSync(make(join(scratch, "c.mp4"), ...pattern(50), ...H264, "-g", 25, "-movflags", flags));
  async function lossOf(bytes) {
    const file = new Blob([bytes]);
    const track = await new Input({ source: new BlobSource(file), formats: [MP4] }).getPrimaryVideoTrack();
    return findMissingFrames(track, file, [0, 0.04], "c.mp4");
  }
  expect(await lossOf(whole)).toBeUndefined();
  expect((await lossOf(cutOff(whole))).damage).toMatchObject({ frames: 2, expectedFrames });
});

test("an MKV has no sample table", async () => {
  const path = makeClip(join(scratch, "a.mkv"), { width: 8, height: 8, frames: 1 });
  expect(await readSampleTable(await openAsBlob(path))).toBeUndefined();
});

test.each([
  [0, "null"],
  [90, "transpose=clock"],
  [180, "hflip,vflip"],
  [270, "transpose=cclock"],
])("planes turn by %i degrees as ffmpeg turns them", async (rotation, filter) => {
  const path = makeClip(join(scratch, "b.mp4"), { width: 12, height: 8, frames: 1, codec: H264 });
  const raw = (...options) => new Uint8Array(ffmpeg("-i", path, ...options, "-f", "rawvideo", "-"));
  const [width, height] = rotation % 180 ? [8, 12] : [12, 8];
  for (const [format, name, depth] of [
    ["I420", "yuv420p", 8],
    ["NV12", "nv12", 8],
    ["I420P10", "yuv420p10le", 10],
  ]) {
    using sample = new VideoSample(raw("-pix_fmt", name), { format, codedWidth: 12, codedHeight: 8, timestamp: 0 });
    expect(await copyPlanes(sample, { width, height, layout: "yuv420p", depth }, rotation)).toEqual(
      raw("-vf", filter, "-pix_fmt", name.replace("nv12", "yuv420p")),
    );
  }
});

test.each([
  ["-profile:v baseline", true],
  ["-profile:v high -bf 0", true],
  ["-pix_fmt yuv444p", true],
  ["-profile:v main -flags +ildct", false],
  ["-pix_fmt yuv422p10le -flags +ildct", false],
])("H.264 with %s is surely progressive: %s", async (options, expected) => {
  const codec = [...H264, ...options.split(" ")];
  const path = makeClip(join(scratch, "c.mp4"), { width: 48, height: 32, frames: 1, codec });
  const track = await new Input({
    source: new BlobSource(await openAsBlob(path)),
    formats: [MP4],
  }).getPrimaryVideoTrack();
  expect(isSurelyProgressive((await track.getDecoderConfig()).description)).toBe(expected);
});
