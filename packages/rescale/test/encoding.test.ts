// The encoder's controls, each against what plain ffmpeg does or says.

import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { decodeRgba, ffmpeg, H264, largestDifference, makeClip, probe, scratchFolder } from "../../../testing/media.ts";
import { nativeMedia, signal } from "../../../testing/pipeline.ts";
import { qpOfStream } from "../../core/src/media/quantiser.ts";
import { readTag } from "../../core/src/pipeline/tag.ts";
import { evaluate, restore, shrink } from "../src/index.ts";
import { encodingsFor } from "../src/operations/encodings.ts";

const scratch = scratchFolder(afterAll);
const at = (name) => join(scratch, name);
const source = makeClip(at("source.mp4"), { width: 192, height: 144, frames: 25, audio: true, codec: H264 });
const short = makeClip(at("short.mp4"), { width: 96, height: 64, frames: 5, codec: H264 });
const wide = makeClip(at("wide.mp4"), { width: 128, height: 32, frames: 5, codec: H264 });
const tagOf = (file) => JSON.parse(probe(file).format.tags.comment.replace("rescale:", ""));
const planesOf = (file) => ffmpeg("-i", file, "-f", "rawvideo", "-");

function psnrByFfmpeg(file, reference) {
  const { stderr } = spawnSync("ffmpeg", ["-i", file, "-i", reference, "-lavfi", "psnr", "-f", "null", "-"]);
  const [y, u, v] = /PSNR y:(\S+) u:(\S+) v:(\S+)/.exec(stderr).slice(1).map(Number);
  return { y, u, v };
}

test.each([
  [
    "hevc",
    ["libx265", "-preset", "slower", "-tune", "psnr", "-x265-params", "log-level=error:frame-threads=1"],
    { preset: "slower", tune: "psnr" },
  ],
  ["av1", ["libsvtav1", "-preset", 9], { preset: 9 }],
])(
  "a CRF through %s gives ffmpeg's own pictures, in a tag that the first release refuses",
  async (codec, flags, options) => {
    const { file } = await shrink(short, at(`crf-${codec}.mp4`), { model: "full-size", codec, crf: 30, ...options });
    ffmpeg("-i", short, "-c:v", ...flags, "-crf", 30, at("plain.mp4"));
    expect(largestDifference(planesOf(file), planesOf(at("plain.mp4")))).toBe(0);
    expect(tagOf(file)).toMatchObject({ format: 2, codec: { codec, crf: 30 } });
  },
);

test.each(["hevc", "h264", "av1"])("a bitrate through %s is met within 4%", async (codec) => {
  const { file, notes } = await shrink(source, at(`rate-${codec}.mp4`), {
    model: "lanczos",
    scale: 1.5,
    codec,
    bitrate: "120k",
  });
  expect(probe(file).video).toMatchObject({ codec_name: codec, width: 128, height: 96 });
  expect(Math.abs((8 * probe(file).video.bytes) / 120_000 - 1)).toBeLessThan(0.04);
  expect(probe(file).audio.hashes).toEqual(probe(source).audio.hashes);
  expect(notes).toEqual([]);
});

test("a height is scaled as ffmpeg scales it, and Y4M holds the planes that are scored", async () => {
  const options = { model: "lanczos", height: 100, crf: 10 };
  const { file } = await shrink(source, at("100p.mp4"), options);
  ffmpeg("-i", source, "-vf", "scale=134:100:flags=lanczos+accurate_rnd", at("100p.y4m"));
  expect(psnrByFfmpeg(file, at("100p.y4m")).y).toBeGreaterThan(40);
  const restored = await restore(file, at("restored.y4m"));
  expect(restored).toMatchObject({
    width: 192,
    height: 144,
    notes: [expect.stringMatching(/Y4M holds only pictures: audio/)],
  });
  const [{ psnrPlanes }] = (await evaluate(source, options)).results;
  for (const [plane, psnr] of Object.entries(psnrByFfmpeg(restored.file, source)))
    expect(psnrPlanes[plane]).toBeCloseTo(psnr, 3);
});

test("several scales give their convex hull", async () => {
  const svg = at("hull.svg");
  const { results, hull } = await evaluate(short, { scale: [1.5, 2], crf: [20, 45], codec: "h264", svg });
  expect([...new Set(results.map(({ name }) => name))]).toEqual(["lanczos-x1.5", "lanczos-x2", "full-size"]);
  const points = hull.map((place) => results[place]);
  for (const { bytes, psnrY } of results) {
    const next = points.findIndex((point) => point.bytes >= bytes);
    const from = points[Math.max(next - 1, 0)];
    const to = points[next];
    expect(psnrY).toBeLessThanOrEqual(
      1e-9 +
        (from === to
          ? to.psnrY
          : from.psnrY + ((to.psnrY - from.psnrY) * (bytes - from.bytes)) / (to.bytes - from.bytes)),
    );
  }
  expect(readFileSync(svg, "utf8")).toMatch(/Convex hull/);
});

test.each(["copy", "48k", "none"])("a trim keeps its frames, with the audio as %s", async (audio) => {
  const { file } = await shrink(source, at(`trim-${audio}.mp4`), {
    model: "full-size",
    codec: "h264",
    qp: 0,
    start: 0.2,
    end: 0.8,
    audio,
  });
  const frame = 1.5 * 192 * 144;
  expect(largestDifference(planesOf(file), planesOf(source).subarray(5 * frame, 20 * frame))).toBe(0);
  const { video, audio: sound } = probe(file);
  expect(video.times[0]).toBe(0);
  if (audio === "none") return expect(sound).toBeUndefined();
  expect(Math.abs(sound.start_time)).toBeLessThan(0.03);
  expect(Math.abs(sound.duration - 0.6)).toBeLessThan(0.05);
  // The first packet that starts after 0.2 s.
  const first = probe(source).audio.times.findIndex((time) => time >= 0.2);
  if (audio === "copy") expect(sound.hashes[0]).toBe(probe(source).audio.hashes[first]);
  else expect(sound.bytes).toBeLessThan((0.7 * 56_000) / 8);
});

test("a restored MP4 takes the same encoding options", async () => {
  const { file: small } = await shrink(source, at("small.mp4"), { model: "lanczos-x2" });
  const { video, audio } = probe(
    (await restore(small, at("up.mp4"), { codec: "hevc", bitrate: "200k", audio: "none" })).file,
  );
  expect([video.codec_name, video.width, audio]).toEqual(["hevc", 192, undefined]);
  expect(Math.abs((8 * video.bytes) / 200_000 - 1)).toBeLessThan(0.04);
});

describe("a model is told the QP of the stream", () => {
  test.each([
    ["libx265", "-qp", [22, 37], 1],
    ["libx265", "-crf", [20, 35], 4],
    // x264's headers give the QP of a frame's first block, which depends on what that shows.
    ["libx264", "-crf", [20, 35], 7],
    ["libsvtav1", "-crf", [25, 60], 4],
  ])("%s %s", async (encoder, flag, levels, tolerance) => {
    const qps = [];
    for (const level of levels) {
      ffmpeg("-i", source, "-c:v", encoder, flag, level, "-x265-params", "log-level=error", at("other.mp4"));
      qps.push(qpOfStream(await nativeMedia(scratch).quantisers(at("other.mp4"), signal)));
    }
    expect(Math.abs(qps[0] - 22)).toBeLessThanOrEqual(tolerance);
    expect(Math.abs(qps[1] - 37)).toBeLessThanOrEqual(tolerance);
  });

  test("from an export's tag, and from the stream once the tag is gone", async () => {
    const { file } = await shrink(wide, at("told.mp4"), { model: "selfc-codec", crf: 34 });
    expect(tagOf(file).qp).toBeGreaterThan(33);
    ffmpeg("-i", file, "-c", "copy", at("told.ts"));
    await expect(restore(at("told.ts"), at("none.mkv"))).rejects.toThrow(/has no Rescale tag; name the model/);
    const restored = [
      await restore(file, at("tagged.mkv")),
      await restore(at("told.ts"), at("untagged.mkv"), { model: "selfc-codec" }),
    ];
    expect(largestDifference(...restored.map((one) => decodeRgba(one.file)))).toBe(0);
  });
});

test("a frame too narrow for x265's look-ahead is padded, and restores to its own size", async () => {
  const { file } = await shrink(short, at("narrow.mp4"), { model: "lanczos-x4", crf: 20 });
  expect(probe(file).video.width).toBe(50);
  expect(psnrByFfmpeg((await restore(file, at("narrow.y4m"))).file, short).y).toBeGreaterThan(18);
});

test("cleanup improves anybody's encode", async () => {
  ffmpeg("-i", short, "-c:v", "libx265", "-crf", 34, "-x265-params", "log-level=error", at("theirs.mp4"));
  const { file } = await restore(at("theirs.mp4"), at("cleaned.y4m"), { model: "cleanup" });
  expect(psnrByFfmpeg(file, short).y).toBeGreaterThan(psnrByFfmpeg(at("theirs.mp4"), short).y);
});

test("a lossless export restores after the user's own encode", async () => {
  const { file } = await shrink(short, at("own.mkv"), { model: "selfc-codec" });
  ffmpeg("-i", file, "-c:v", "libx264", "-crf", 12, "-pix_fmt", "yuv420p", at("own.mp4"));
  const restored = await restore(at("own.mp4"), at("own.y4m"));
  expect(restored.notes).toContain("own.mp4 was encoded again after its export, and is restored as it is now");
  const { file: direct } = await shrink(short, at("direct.mp4"), { model: "selfc-codec", codec: "h264", qp: 12 });
  const expected = psnrByFfmpeg((await restore(direct, at("direct.y4m"))).file, short);
  for (const [plane, psnr] of Object.entries(psnrByFfmpeg(restored.file, short)))
    expect(psnr).toBeGreaterThan(expected[plane] - 1.5);
});

test.each([
  [{ qp: 20, crf: 20 }, /`qp` and `crf` cannot go together/],
  [{ crf: 60 }, /`crf` must be from 0 to 51 for hevc/],
  [{ preset: 6 }, /`preset: "6"` is for av1/],
  [{ codec: "av1", chroma: "444" }, /only with `chroma: "420"`/],
  [{ bitrate: "fast" }, /"fast" is not a bitrate/],
  [{ audio: "loud" }, /`audio` is invalid/],
  [{ start: 9 }, /has no frame after 9 s: it lasts 0.2 s/],
  [{ start: 0.1, end: 0.1 }, /`end` must be later/],
  [{ model: "lanczos", height: 720 }, /more than the clip's own height of 64/],
  [{ model: "selfc-codec", scale: 1.5 }, /selfc-codec always scales by 2/],
  [{ model: "live", for: "any-player" }, /`for` guides a choice, and a named model leaves none/],
])("%j is refused", async (options, message) => {
  await expect(shrink(short, at("refused.mp4"), options)).rejects.toMatchObject({
    code: "invalid-option",
    message: expect.stringMatching(message),
  });
});

describe("key frames, a cap, tunes and parameters", () => {
  const settings = { keyint: "0.08s", maxrate: "2M", tune: "animation", encoderParams: "me=umh:no-deblock" };
  const stated = { keyint: 0.08, maxrate: 2e6, tune: "animation", params: "me=umh:no-deblock=1" };
  const keyFramesIn = async (file) => (await nativeMedia(scratch).packets(file)).filter(({ key }) => key).length;

  test("they reach the encoder in both directions, and the tag holds none", async () => {
    const { file, codec } = await shrink(short, at("set.mp4"), { model: "lanczos", scale: 2, ...settings });
    expect(codec).toMatchObject({ ...stated, crf: 27 });
    expect(tagOf(file).codec).toEqual({ codec: "hevc", crf: 27, preset: "veryfast", chroma: "420" });
    expect(await keyFramesIn(file)).toBe(3);
    expect(await keyFramesIn((await restore(file, at("set-up.mp4"), settings)).file)).toBe(3);
  });

  test("the baselines get them too", async () => {
    const { results } = await evaluate(short, { model: "lanczos", scale: 2, codec: "h264", crf: 30, ...settings });
    expect(results.map(({ model }) => model)).toContain("full-size");
    for (const { codec, frames } of results) {
      expect(codec).toMatchObject(stated);
      expect(frames.filter(({ key }) => key)).toHaveLength(3);
    }
  });

  test("a clip that fits is encoded all the same", async () => {
    const { file, codec } = await shrink(short, at("fits.mp4"), { size: "1MB", codec: "h264", keyint: 0.08 });
    expect(codec.codec).toBe("h264");
    expect(await keyFramesIn(file)).toBe(3);
  });

  test("a tag gives no parameters, and a browser takes none", async () => {
    const { file } = await shrink(short, at("honest.mp4"), { model: "lanczos", scale: 2 });
    const tag = tagOf(file);
    const codec = { ...tag.codec, params: "csv=log", encoderParams: "csv=log" };
    const comment = `rescale:${JSON.stringify({ ...tag, codec })}`;
    expect(readTag({ name: "forged", comment }).codec).toEqual(tag.codec);
    expect(() => encodingsFor("hevc", { encoderParams: "me=umh" }, { qps: [27] }, {})).toThrow("not a browser");
  });

  test.each([
    [{ tune: "film" }, "x265 has no `tune"],
    [{ maxrate: "1M", qp: 30 }, "`maxrate` cannot cap a constant QP"],
    [{ maxrate: "1M", bitrate: "2M" }, "`maxrate` must be at least `bitrate`"],
    [{ targetVmaf: 93, crf: 30 }, "`targetVmaf` and `crf` cannot go together"],
    [{ targetVmaf: 93, size: "1MB" }, "`targetVmaf` and `size` cannot go together"],
    [{ encoderParams: "merang=64", model: "lanczos" }, "`encoderParams` is invalid: x265 does not take merang=64"],
  ])("%j is refused", (options, message) => expect(shrink(short, at("refused.mp4"), options)).rejects.toThrow(message));
});
