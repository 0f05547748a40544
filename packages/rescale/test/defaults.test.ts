// What `down` does without options, and with a size alone, each judged by plain ffmpeg.

import { statSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { decodeRgba, ffmpeg, H264, makeClip, probe, psnrOfLuma, scratchFolder } from "../../../testing/media.ts";

const { restore, shrink } = await import("../../../lib/index.js");
const scratch = scratchFolder(afterAll);
const at = (name) => join(scratch, name);
const bytesOf = (file) => statSync(file).size;

function made(name, ...args) {
  ffmpeg(...args, at(name));
  return at(name);
}

const filmed = makeClip(at("filmed.mp4"), { width: 160, height: 96, frames: 10, audio: true, codec: H264 });
const pattern = (size, seconds) => ["-f", "lavfi", "-i", `testsrc2=s=${size}:r=25:d=${seconds}`];

describe("with no model", () => {
  test.each([
    ["a camera clip", () => filmed],
    ["a drawn clip", () => made("drawn.mp4", ...pattern("160x96", 0.4), ...H264)],
    ["a flat clip", () => made("flat.mp4", "-f", "lavfi", "-i", "color=gray:s=64x64:d=0.2", ...H264)],
    ["one frame", () => made("one.mp4", "-i", filmed, "-frames:v", 1, "-an", ...H264)],
  ])("%s is no larger than plain x265's, and no worse", async (_, source) => {
    const clip = source();
    const { file, codec, adaptation } = await shrink(clip, at("auto.mp4"), { force: true });
    expect(codec).toMatchObject({ codec: "hevc", preset: "medium" });
    const plain = made(
      "plain.mp4",
      "-i",
      clip,
      "-c:v",
      "libx265",
      "-x265-params",
      "log-level=0:info=0:frame-threads=1",
    );
    expect(probe(file).video.bytes + (adaptation?.bytes ?? 0)).toBeLessThanOrEqual(probe(plain).video.bytes);
    const restored = await restore(file, at("auto.y4m"), { force: true });
    const score = (one) => psnrOfLuma(one, clip) || Number.POSITIVE_INFINITY;
    expect(score(restored.file)).toBeGreaterThanOrEqual(score(plain));
  });

  test("a bitrate is met, and is judged against the plain encode too", async () => {
    const options = { codec: "h264", bitrate: "150k", preset: "medium", adapt: false };
    const { file, reason } = await shrink(filmed, at("rate.mp4"), options);
    expect(Math.abs((8 * probe(file).video.bytes) / 0.4 / 150_000 - 1)).toBeLessThan(0.04);
    expect(reason).toMatch(/best plain encode|Nothing beats the plain encode/);
  });

  test("a scale is kept to", async () => {
    const { file, reason } = await shrink(filmed, at("half.mp4"), { scale: 2, adapt: false });
    expect(probe(file).video).toMatchObject({ width: 80, height: 48 });
    expect(reason).toMatch(/own settings take at CRF 28 and ×2|^Nothing beats the plain encode/);
  });

  test("adapting means live, at CRF 28, and a lossless file keeps its model", async () => {
    const adapted = await shrink(filmed, at("adapted.mp4"), { adapt: true, end: 0.1 });
    expect(adapted).toMatchObject({ codec: { crf: 28, preset: "medium" }, adaptation: { bytes: expect.any(Number) } });
    expect((await shrink(filmed, at("lossless.mkv"))).model).toBe("selfc-codec@1");
  });
});

describe("a clip that fits into its size", () => {
  const tenBits = ["-c:v", "libx265", "-x265-params", "log-level=0", "-pix_fmt", "yuv420p10le"];

  test.each([
    ["an MP4", () => filmed],
    ["an MP4 with a comment", () => made("said.mp4", "-i", filmed, "-c", "copy", "-metadata", "comment=Take 2")],
    ["a rotated MOV", () => made("turned.mov", "-i", filmed, "-c", "copy", "-metadata:s:v", "rotate=90")],
    ["10-bit HEVC", () => made("ten.mp4", "-i", filmed, ...tenBits, "-c:a", "copy")],
  ])("is copied from %s, and is no larger", async (_, source) => {
    const clip = source();
    const { file, bytes, codec, notes } = await shrink(clip, at("copy.mp4"), { size: "8MB", force: true });
    expect([codec, notes]).toEqual([{ codec: "copy" }, []]);
    expect(bytes).toBeLessThanOrEqual(bytesOf(clip));
    for (const kind of ["video", "audio"]) expect(probe(file)[kind].hashes).toEqual(probe(clip)[kind].hashes);
    const restored = await restore(file, at("copy.mkv"), { force: true });
    expect(restored.frames).toBe(10);
    expect(probe(restored.file).format.tags.COMMENT).toBe(probe(clip).format.tags.comment);
  });

  test.each(["mkv", "ts"])("is copied from a .%s", async (ending) => {
    const clip = made(`other.${ending}`, "-i", filmed, "-c", "copy");
    const { file, codec } = await shrink(clip, at(`from-${ending}.mp4`), { size: "8MB" });
    expect(codec).toEqual({ codec: "copy" });
    expect(Buffer.compare(decodeRgba(file), decodeRgba(filmed))).toBe(0);
    expect(probe(file).video.times[0]).toBeLessThan(0.1);
  });

  test("keeps its picture where only its audio is too large", async () => {
    const clip = made("loud.mov", "-i", filmed, "-c:v", "copy", "-c:a", "pcm_s24le");
    const size = probe(clip).video.bytes + 6000;
    const { file, bytes, reason } = await shrink(clip, at("quiet.mp4"), { size });
    expect(bytes).toBeLessThanOrEqual(size);
    expect(probe(file).video.hashes).toEqual(probe(clip).video.hashes);
    expect(reason).toMatch(/the audio is AAC at/);
  });

  test.each([
    [
      "in a codec that an MP4 does not take",
      () => made("vp8.webm", "-i", filmed, "-c:v", "libvpx", "-c:a", "libvorbis"),
      {},
      1,
    ],
    ["with another codec named", () => filmed, { codec: "hevc" }, 1],
    ["with a model named", () => filmed, { model: "lanczos-x2" }, 1],
    ["trimmed", () => made("intra.mp4", "-i", filmed, "-an", "-g", 1, ...H264), { start: 0.2 }, 0.6],
  ])("is encoded without growing: %s", async (_, source, options, share) => {
    const clip = source();
    const { bytes, codec } = await shrink(clip, at("encoded.mp4"), { size: "8MB", force: true, ...options });
    expect(codec.codec).toBe("hevc");
    expect(bytes).toBeLessThanOrEqual(share * bytesOf(clip));
  });
});

describe("surround sound", () => {
  const noise = ["-f", "lavfi", "-i", "anoisesrc=d=2:c=pink:r=48000,pan=5.1|c0=c0|c1=c0|c2=c0|c3=c0|c4=c0|c5=c0"];
  const clip = made("surround.mp4", ...pattern("160x96", 2), ...noise, ...H264, "-c:a", "aac", "-b:a", "384k");

  test("is mixed down in a small file, which is for any player and states its real bitrate", async () => {
    const { file, bytes, reason, model } = await shrink(clip, at("stereo.mp4"), { size: "40KB" });
    const { audio } = probe(file);
    expect([audio.channels, bytes <= 40_000]).toEqual([2, true]);
    expect([model, reason]).toEqual([
      expect.stringMatching(/^(full-size|lanczos)/),
      expect.stringMatching(/any player/),
    ]);
    const stated = Number(/AAC at (\d+) kbit\/s, mixed down to stereo/.exec(reason)[1]);
    expect(Math.abs(stated - (8 * audio.bytes) / 2000)).toBeLessThan(1);
  });

  test.each([
    ["64k", 2],
    ["256k", 6],
  ])("at %s has %i channels", async (audio, channels) => {
    const { file } = await shrink(clip, at(`${audio}.mp4`), { model: "lanczos-x2", audio });
    expect(probe(file).audio.channels).toBe(channels);
  });
});
