// Adapting to encodes that plain ffmpeg has made.

import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { rescale } from "../../../testing/cli.ts";
import { ffmpeg, H264, makeClip, probe, psnrByFfmpeg, scratchFolder } from "../../../testing/media.ts";
import { adapt, compare, restore, shrink } from "../src/index.ts";

const scratch = scratchFolder(afterAll);
const at = (name) => join(scratch, name);
const source = makeClip(at("source.mp4"), { width: 128, height: 96, frames: 10, audio: true, codec: H264 });
const tagOf = (file) =>
  JSON.parse(
    Object.values(probe(file).format.tags)
      .find((tag) => tag.startsWith("rescale:"))
      .slice(8),
  );
const FAST = { effort: "fast" };

function encode(name, filter, flags = []) {
  ffmpeg("-i", source, "-vf", filter, ...H264, "-crf", 30, ...flags, at(name));
  return at(name);
}

function expectSamePackets(file, encoded) {
  const [made, given] = [file, encoded].map(probe);
  expect(made.video.hashes).toEqual(given.video.hashes);
  expect(made.audio.hashes).toEqual(given.audio.hashes);
}

test("the command keeps every packet, leaves out the location, and its figures are ffmpeg's", async () => {
  const tags = ["-metadata", "location=+48.8584+002.2945/", "-metadata", "comment=take 2"];
  const encoded = encode("stretched.mov", "scale=80:48", tags);
  const { status, stdout, stderr } = await rescale([
    "adapt",
    source,
    encoded,
    at("out.mp4"),
    "--effort=fast",
    "--json",
  ]);
  expect([status, stderr]).toEqual([0, expect.stringContaining("stretched.mov: The location is left out")]);
  const { file, saving, scores, reason, adaptation } = JSON.parse(stdout);
  expectSamePackets(file, encoded);
  expect(readFileSync(file, "latin1")).not.toContain("48.8584");
  expect(tagOf(file)).toMatchObject({ format: 4, foreign: { width: 80, height: 48 }, comment: "take 2" });
  expect(adaptation.choice).not.toBe("none");
  expect(saving).toMatchObject({ against: "the best plain encode", metric: "psnrPlaneY" });
  expect(reason).toMatch(new RegExp(`^About ${Math.abs(saving.percent).toFixed(1)}% (more|fewer) bytes`));

  const restored = await restore(file, at("out.y4m"));
  expect(restored).toMatchObject({ width: 128, height: 96, frames: 10, notes: [expect.stringContaining("Left out")] });
  expect(scores.restored).toBeGreaterThan(scores.upscaled);
  expect(psnrByFfmpeg(restored.file, source).y).toBeCloseTo(scores.restored, 1);
  expect(psnrByFfmpeg(encoded, source, "scale=128:96:flags=lanczos").y).toBeCloseTo(scores.upscaled, 1);
  const { results } = await compare(source, [file]);
  expect(results.map(({ psnrPlaneY }) => psnrPlaneY)).toEqual([
    expect.closeTo(scores.played, 2),
    expect.closeTo(scores.restored, 2),
  ]);
});

test("VP9 in another range and depth is adapted too, and gets no saving", async () => {
  const flags = ["-c:v", "libvpx-vp9", "-crf", 45, "-b:v", 0, "-pix_fmt", "yuv420p10le", "-color_range", "pc"];
  const encoded = encode("deep.webm", "scale=64:48:out_range=pc", flags);
  const { file, depth, saving, reason, scores, notes } = await adapt(source, encoded, at("deep.mkv"), FAST);
  expectSamePackets(file, encoded);
  expect([depth, saving]).toEqual([10, undefined]);
  expect(reason).toContain("there is no encoder for vp9");
  expect(notes).toEqual([expect.stringContaining("The web player will show it unrestored")]);
  // In the source's range, whose steps are coarser by 255/219.
  const seen = psnrByFfmpeg((await restore(file, at("deep.y4m"))).file, source, "scale=out_range=tv,format=yuv420p");
  expect(seen.y - 20 * Math.log10(255 / 219)).toBeCloseTo(scores.restored, 0);
});

test.each(["yuv420p", "yuv420p10le"])("line art in %s gets its two levels back", async (layout) => {
  const filter = `format=yuv420p,geq='if(lt(mod(X*X+7*Y*(Y+N),61),14),16,235)':128:128,format=${layout}`;
  const drawing = makeClip(at(`${layout}.mkv`), { width: 128, height: 96, frames: 10, filter });
  ffmpeg("-i", drawing, "-c:v", "libx264", "-qp", 34, at(`${layout}.mp4`));
  const { file, scores } = await adapt(drawing, at(`${layout}.mp4`), at(`${layout}-adapted.mp4`), FAST);
  expect(scores.restored - scores.upscaled).toBeGreaterThan(12);
  const restored = await restore(file, at(`${layout}.y4m`));
  expect(psnrByFfmpeg(restored.file, drawing).y - scores.upscaled).toBeGreaterThan(12);
});

test("an export of ours keeps its scale and its padding, unless only its own model restores it", async () => {
  const padded = await shrink(source, at("ours.mp4"), { model: "lanczos", scale: 3, codec: "h264", crf: 24 });
  const { file } = await adapt(source, padded.file, at("ours-adapted.mp4"), FAST);
  expectSamePackets(file, padded.file);
  expect(tagOf(file)).toMatchObject({ model: { scale: 3 }, codec: { codec: "h264", crf: 24 } });
  expect(await restore(file, at("ours.y4m"))).toMatchObject({ width: 128, height: 96 });
  const halved = await shrink(source, at("halved.mp4"), { model: "lanczos", scale: 8, codec: "h264" });
  await expect(adapt(source, halved.file, at("no.mp4"))).rejects.toThrow("only that model restores it");
});

test("a rotation stays, and where no network pays the file still restores", async () => {
  const flat = makeClip(at("flat.mkv"), { width: 48, height: 64, frames: 3, filter: "geq=99:99:99,format=yuv420p" });
  ffmpeg("-i", flat, "-vf", "transpose=clock", ...H264, "-crf", 1, at("lying.mp4"));
  const bytes = readFileSync(at("lying.mp4"));
  const matrix = bytes.lastIndexOf("tkhd") + 44;
  for (const [index, value] of [0, -1, 0, 1, 0].entries()) bytes.writeInt32BE(value << 16, matrix + 4 * index);
  writeFileSync(at("turned.mp4"), bytes);
  const { file, adaptation, reason, notes } = await adapt(flat, at("turned.mp4"), at("upright.mp4"), FAST);
  expect(adaptation).toEqual({ choice: "none", bytes: 0 });
  expect(reason).toContain("No network is worth its bytes");
  expect(notes).toEqual([expect.stringContaining("upright")]);
  expect(await restore(file, at("upright.y4m"))).toMatchObject({ width: 48, height: 64, frames: 3 });
});

test.each([
  ["other", "vflip,hflip,negate", /it shows other pictures/],
  ["late", "trim=start_frame=2,setpts=PTS-STARTPTS", /its frame 0 shows the source's frame 2/],
  ["short", "trim=end_frame=8", /it has 8 frames, and the source has 10/],
  ["cropped", "crop=112:80:8:8", /its picture is cropped/],
  ["tiny", "scale=24:18", /live enlarges by at most 4/],
  ["mistagged", "scale=out_range=pc,setparams=range=tv", /its range is tagged wrongly/],
])("an encode that is %s is refused", async (name, filter, cause) => {
  await expect(adapt(source, encode(`${name}.mp4`, filter), at("no.mp4"))).rejects.toMatchObject({
    code: "invalid-input",
    message: expect.stringMatching(cause),
  });
  expect(existsSync(at("no.mp4"))).toBe(false);
});

test("swapped arguments, an output that is an input, and a cancel lose nothing", async () => {
  const [whole, half] = [128, 64].map((width) => encode(`${width}.mp4`, `scale=${width}:-2`));
  const before = [readdirSync(scratch), readFileSync(half)];
  for (const first of [whole, half])
    await expect(adapt(first, source, at("no.mp4"))).rejects.toThrow("name the source first");
  for (const output of [source, half])
    await expect(adapt(source, half, output, { force: true })).rejects.toThrow(/input/);
  await expect(adapt(source, half, at("no.webm"))).rejects.toThrow("must end in .mp4");
  const stop = new AbortController();
  const onProgress = ({ unit }) => unit === "steps" && stop.abort(new Error("enough"));
  await expect(adapt(source, half, at("no.mp4"), { signal: stop.signal, onProgress })).rejects.toThrow("enough");
  expect([readdirSync(scratch), readFileSync(half)]).toEqual(before);
});
