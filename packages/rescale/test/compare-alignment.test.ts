// Files that do not lie on their source frame for frame and pixel for pixel get the right score, or none.

import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { compare, evaluate, shrink } from "../../../lib/index.js";
import { rescale } from "../../../testing/cli.ts";
import { ffmpeg, H264, makeClip, psnrByFfmpeg, scratchFolder } from "../../../testing/media.ts";

const scratch = scratchFolder(afterAll);
const at = (name) => join(scratch, name);
const source = makeClip(at("source.mp4"), { width: 96, height: 64, frames: 16, codec: H264 });
const renumbered = "setpts=N/FRAME_RATE/TB";
const LOSSLESS = ["-qp", 0];

function encode(name, filter, args = ["-crf", 20], from = source) {
  ffmpeg("-i", from, "-vf", filter, "-fps_mode", "vfr", "-colorspace", "smpte170m", ...args, at(name));
  return at(name);
}
const plain = encode("plain.mp4", "null");

test("frames that are lost, repeated or frozen are named, and the others are scored", async () => {
  const lose = "select='not(between(n,6,8))'";
  const files = [
    encode("lost.mp4", `${lose},${renumbered}`, LOSSLESS),
    encode("gap.mp4", lose, LOSSLESS),
    encode("frozen.mp4", `${lose},fps=25`, LOSSLESS),
    encode("repeated.mp4", `loop=2:1:6,${renumbered}`, LOSSLESS),
  ];
  const { results } = await compare(source, files);
  expect(results.map(({ psnrPlanes }) => psnrPlanes.y)).toEqual([100, 100, 100, 100]);
  const counts = results.map(({ slips }) => slips.map(({ lost, extra }) => [lost, extra]));
  expect(counts).toEqual([[[3, 0]], [[3, 0]], [[3, 3]], [[0, 2]]]);
  expect(results[0].notes).toEqual(["It has lost the source's frames 6 to 8, and is scored on the frames that match"]);
});

test("a lossless cut of a variable-rate clip is identical", async () => {
  const variable = encode("variable.mp4", "select='not(between(n,6,9))'", LOSSLESS);
  const cuts = [3, 6].map((start) =>
    encode(`cut${start}.mp4`, `trim=start_frame=${start},setpts=PTS-STARTPTS`, LOSSLESS, variable),
  );
  const { results, summary, exactFrames } = await compare(variable, cuts);
  expect(exactFrames).toBe(0);
  expect(results.map(({ offset, psnrY, slips }) => [offset, psnrY, slips])).toEqual([
    [-3, 100, []],
    [-6, 100, []],
  ]);
  expect(summary).toMatch(/equals the source/);
});

test("bars that are cropped off or added are left out, for every file alike", async () => {
  const boxed = encode("boxed.mp4", "pad=96:88:0:10", LOSSLESS);
  const files = [
    encode("moved.mp4", "pad=120:70:24:2", LOSSLESS),
    source,
    encode("kept.mp4", "null", ["-crf", 20], boxed),
    encode("scaled.mp4", "scale=72:48"),
  ];
  const { results } = await compare(boxed, files);
  for (const { area } of results) expect(area).toEqual({ x: 0, y: 10, width: 96, height: 64 });
  const [moved, cropped, , scaled] = results;
  expect([moved.psnrRgb, cropped.psnrRgb]).toEqual([100, 100]);
  expect(cropped.notes.join()).toMatch(/96×64 pixels at 0, 10.*crop/);
  expect(Math.abs(scaled.psnrPlanes.y - psnrByFfmpeg(files[3], source, "scale=96:64:flags=bicubic").y)).toBeLessThan(
    0.3,
  );
});

test("a starved, resized, darkened or converted encode is told of no slip, bar or range", async () => {
  const files = [
    encode("starved.mp4", "null", ["-crf", 45]),
    encode("third.mp4", "scale=32:22", ["-crf", 30]),
    encode("squeezed.mp4", "scale=64:64"),
    encode("slower.mp4", "fps=20"),
    encode("faster.mp4", "fps=30"),
  ];
  const dark = encode("dark.mp4", "lutyuv=y=16+(val-16)/16", LOSSLESS);
  const reports = [
    await compare(source, files),
    await compare(dark, [encode("darker.mp4", "scale=48:32", ["-crf", 30], dark)]),
  ];
  for (const { name, offset, slips, area, notes, unranked } of reports.flatMap(({ results }) => results)) {
    expect([offset, slips, area.width, area.height, unranked], name).toEqual([0, [], 96, 64, null]);
    expect(notes.join(), name).not.toMatch(/bars|crop|range may/);
  }
});

test("a short, cut-off or unrelated file does not win, and the others are ranked on their common frames", async () => {
  const whole = readFileSync(encode("whole.mp4", "null", [...LOSSLESS, "-movflags", "faststart"]));
  writeFileSync(at("cut-off.mp4"), whole.subarray(0, 0.9 * whole.length));
  // It lacks the frames that are ruined in the other, but is worse on those that both hold.
  const late = encode("late.mp4", `trim=start_frame=4,${renumbered}`, ["-crf", 24]);
  const ruined = encode("ruined.mp4", "boxblur=1:enable='lt(n,4)'", ["-crf", 10]);
  const files = [
    encode("short.mp4", "trim=end_frame=3", LOSSLESS),
    at("cut-off.mp4"),
    encode("other.mp4", "vflip,negate"),
    late,
    ruined,
  ];
  const { results, summary } = await compare(source, files, { ignoreDamage: true, html: at("ranks.html") });
  expect(results.map(({ unranked }) => unranked !== null)).toEqual([true, true, true, false, false]);
  expect(results[1].bytes).toBeLessThan(0.9 * whole.length);
  expect([results[2].psnrY, results[2].psnrPlanes.y, results[2].frames]).toEqual([null, null, []]);
  expect(results[3].psnrPlanes.y).toBeGreaterThan(results[4].psnrPlanes.y);
  expect(summary).toMatch(/^By Y-plane PSNR on the 12 frames .* ruined.mp4 is best.*short.mp4 is not ranked/);
});

test("an export meets a small reference at their size, and plays with its padding", async () => {
  const { file } = await shrink(source, at("av1.mp4"), { model: "lanczos-x2", codec: "av1", crf: 10 });
  const [played, restored] = (await compare(source, [file])).results;
  expect([played.width, played.height]).toEqual([64, 64]);
  expect(Math.abs(played.psnrPlanes.y - psnrByFfmpeg(file, source, "scale=96:64:flags=bicubic").y)).toBeLessThan(0.3);
  expect(restored.psnrPlanes.y).toBeGreaterThan(played.psnrPlanes.y + 3);
  const small = encode("reference.mp4", "scale=48:32:flags=lanczos", LOSSLESS);
  const { results } = await compare(small, [file]);
  expect(results).toHaveLength(1);
  expect(results[0].psnrPlanes.y).toBeCloseTo(psnrByFfmpeg(file, small, "crop=48:32:0:0").y, 2);
});

test("neither a ×3 export nor an SDR encode of an HDR source is told of a wrong range", async () => {
  const { file } = await shrink(source, at("third-export.mp4"), { model: "lanczos", scale: 3, crf: 28 });
  const hlg = ["-c:v", "ffv1", "-color_primaries", "bt2020", "-color_trc", "arib-std-b67", "-colorspace", "bt2020nc"];
  const [sdr] = (await compare(encode("hlg.mkv", "format=yuv420p10le", hlg), [plain])).results;
  for (const { notes } of [sdr, ...(await compare(source, [file])).results]) expect(notes.join()).not.toMatch(/tagged/);
  expect(sdr.notes.join()).toMatch(/HDR.*tone-mapped/);
});

test("namesakes are told apart, and no report holds a folder of this machine", async () => {
  const files = ["a", "b"].map((folder) => join(scratch, folder, "out.mp4"));
  for (const file of files) {
    mkdirSync(join(file, ".."));
    copyFileSync(plain, file);
  }
  const report = await compare(source, files, { csv: at("files.csv"), html: at("files.html") });
  const flags = ["--model", "lanczos", "--codec", "lossless", "--frames", "0-1", "--json"];
  const { stdout } = await rescale(["eval", ...files, ...flags, "--csv", at("eval.csv"), "--table", at("eval.md")]);
  const written = ["files.csv", "files.html", "eval.csv", "eval.md"].map((name) => readFileSync(at(name), "utf8"));
  expect(written[0]).toMatch(
    /^source,.*,counted,psnr_y,psnr_rgb,ssim_y,ms_ssim_y,vmaf,vmaf_neg,psnr_plane_y,psnr_plane_u/,
  );
  for (const text of [report.summary + JSON.stringify(report.results), stdout, ...written]) {
    expect(text).toMatch(/a\/out\.mp4.*b\/out\.mp4/s);
    expect(text).not.toContain(scratch);
  }
});

test("the clip's own height is one rung of a ladder", async () => {
  const options = { height: [64, 32], codec: "h264", crf: [20, 40], frames: [0, 3], html: at("ladder.html") };
  const { results, hull } = await evaluate(source, options);
  expect([...new Set(results.map(({ name }) => name))]).toEqual(["full-size", "lanczos-x2"]);
  expect(hull.length).toBeGreaterThan(1);
  expect(readFileSync(at("ladder.html"), "utf8")).not.toContain(scratch);
});
