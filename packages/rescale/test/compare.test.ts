// Other people's encodes, scored through the library and checked against ffmpeg.

import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { compare, evaluate, restore, shrink } from "../../../lib/index.js";
import { ffmpeg, H264, makeClip, psnrByFfmpeg, scratchFolder } from "../../../testing/media.ts";

const scratch = scratchFolder(afterAll);
const at = (name) => join(scratch, name);
const source = makeClip(at("source.mp4"), { width: 96, height: 64, frames: 24, codec: H264 });
const renumbered = "setpts=N/FRAME_RATE/TB";

function encode(name, filter = "null", ...args) {
  ffmpeg("-i", source, "-vf", filter, "-crf", 24, "-colorspace", "smpte170m", ...args, at(name));
  return at(name);
}
const resultOf = async (file, options = {}) => (await compare(source, [file], options)).results[0];
const plain = encode("plain.mp4");

test("each plane's PSNR is ffmpeg's", async () => {
  const { psnrPlanes, offset, notes } = await resultOf(plain);
  for (const [plane, wanted] of Object.entries(psnrByFfmpeg(plain, source)))
    expect(Math.abs(psnrPlanes[plane] - wanted), plane).toBeLessThan(0.01);
  expect([offset, notes]).toEqual([0, []]);
});

test("a smaller encode is enlarged as a player would, and says so", async () => {
  const small = encode("small.mp4", "scale=48:32");
  const { psnrPlanes, notes } = await resultOf(small);
  expect(Math.abs(psnrPlanes.y - psnrByFfmpeg(small, source, "scale=96:64:flags=bicubic").y)).toBeLessThan(0.3);
  expect(notes.join()).toMatch(/48×32.*bicubic/);
});

test("the offset is found, and can be set", async () => {
  const late = encode("late.mp4", `select=gte(n\\,5),${renumbered}`);
  const found = await resultOf(late);
  const set = await resultOf(late, { offset: 0 });
  expect([found.offset, set.offset]).toEqual([-5, 0]);
  expect(found.frames.map(({ frame, partner }) => frame - partner)).toEqual(Array(19).fill(5));
  expect(found.psnrY).toBeGreaterThan(set.psnrY + 3);
  expect(found.notes.join()).toMatch(/only frames 5 to 23/);
});

test("another range or matrix is converted, and scores like the plain encode", async () => {
  const wanted = (await resultOf(plain)).psnrRgb;
  const full = encode("full.mp4", "scale=out_range=full", "-color_range", "pc", "-crf", 25);
  const other = encode("709.mp4", "scale=in_color_matrix=bt601:out_color_matrix=bt709", "-colorspace", "bt709");
  for (const file of [full, other]) expect(Math.abs((await resultOf(file)).psnrRgb - wanted), file).toBeLessThan(1);
});

test("what would mislead is named", async () => {
  expect((await resultOf(encode("half.mp4", "fps=12.5"))).notes.join()).toMatch(/frames a second|frame rate/);
  expect((await resultOf(encode("flipped.mp4", "vflip,negate"))).notes.join()).toMatch(/does not look like/);
  const stretched = encode("stretched.mp4", "lutyuv=y=(val-16)*255/219");
  expect((await resultOf(stretched)).notes.join()).toMatch(/range may be tagged wrongly/);
});

test("our own export is scored as played and as restored, as eval scores it", async () => {
  const options = { model: "live-x2", crf: 20 };
  const { file } = await shrink(source, at("ours.mp4"), options);
  const [played, restored] = (await compare(source, [file])).results;
  expect([played.as, restored.as]).toEqual(["played", "restored"]);
  const byFfmpeg = psnrByFfmpeg((await restore(file, at("ours.y4m"))).file, source);
  expect(Math.abs(restored.psnrPlanes.y - byFfmpeg.y)).toBeLessThan(0.01);
  const [evaluated] = (await evaluate(source, options)).results;
  expect(evaluated.psnrPlanes.y).toBeCloseTo(restored.psnrPlanes.y, 2);
  expect(evaluated.played.psnrPlanes.y).toBeCloseTo(played.psnrPlanes.y, 2);
});

test("sharpening raises VMAF more than NEG, and the pooled figures follow from the frames", async () => {
  const sharp = await resultOf(encode("sharp.mp4", "unsharp=5:5:1"), { metric: "vmaf", temporal: true });
  expect(sharp.vmaf).toBeGreaterThan(sharp.vmafNeg + 5);
  const frames = sharp.frames.map(({ vmafNeg }) => vmafNeg).sort((a, b) => a - b);
  const harmonic = frames.length / frames.reduce((sum, score) => sum + 1 / (score + 1), 0) - 1;
  expect(sharp.pooled.vmafNeg.harmonicMean).toBeCloseTo(harmonic, 2);
  expect(sharp.pooled.vmafNeg.worst1).toBe(frames[0]);
  expect(sharp.temporal.flow).toMatch(/Lucas–Kanade/);
});

test("the page is offline, holds its command, and keeps a file's name as text", async () => {
  const named = at("<img src=x onerror=alert(1)>.mp4");
  copyFileSync(plain, named);
  await compare(source, [named], { html: at("report.html") });
  const page = readFileSync(at("report.html"), "utf8");
  expect(page).toContain("&#60;img src=x");
  expect(page).not.toContain("<img src=x");
  expect(page).toContain("rescale compare ");
  expect(page).toContain("data:image/png;base64,");
  expect(page).not.toMatch(/(src|href)="https?:/);
});
