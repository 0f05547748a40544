// Scores of 10-bit and HDR video, against ffmpeg's psnr filter and libvmaf.

import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { ffmpeg, makeClip, psnrByFfmpeg, scratchFolder } from "../../../testing/media.ts";

const { compare, evaluate, restore, shrink } = await import("../../../lib/index.js");
const scratch = scratchFolder(afterAll);
const at = (name) => join(scratch, name);

function made(name, ...args) {
  ffmpeg(...args, at(name));
  return at(name);
}

const RAMP = "nullsrc=s=160x96:r=25:d=0.2,format=yuv420p10le,geq=lum='200+X/3+Y/5+N':cb='480+X/9':cr='540-Y/7'";
const x265 = (crf) => ["-c:v", "libx265", "-x265-params", "log-level=0", "-preset", "veryfast", "-crf", crf];
const ten = made("ten.mkv", "-f", "lavfi", "-i", RAMP, "-c:v", "ffv1");
const fine = made("fine.mp4", "-i", ten, ...x265(8));
const eight = made("eight.mkv", "-i", ten, "-pix_fmt", "yuv420p", "-c:v", "ffv1");

/** ffmpeg brings the shallower file to 10 bits. */
function expectFfmpegsFigures({ psnrPlanes, psnrPlaneY }, file, source) {
  const deep = (own, name) => made(name, "-i", own, "-pix_fmt", "yuv420p10le", "-c:v", "ffv1");
  const expected = psnrByFfmpeg(deep(file, "deep-file.mkv"), deep(source, "deep-source.mkv"));
  expect(psnrPlaneY).toBeCloseTo(psnrPlanes.y, 6);
  for (const plane of "yuv") expect(Math.abs(psnrPlanes[plane] - expected[plane]), plane).toBeLessThan(0.01);
}

test("files are scored at the higher depth of the two, as ffmpeg scores them", async () => {
  const files = [fine, made("coarse.mp4", "-i", ten, ...x265(30)), eight];
  const { results } = await compare(ten, files, { offset: 0 });
  for (const [index, file] of files.entries()) expectFfmpegsFigures(results[index], file, ten);
  expect(results[0].psnrPlanes.y).toBeGreaterThan(64);
  const [deeper] = (await compare(eight, [fine], { offset: 0 })).results;
  expectFfmpegsFigures(deeper, fine, eight);
  expect([...results, deeper].map(({ depth }) => depth)).toEqual([10, 10, 10, 10]);
});

test.each(["hevc", "h264"])("a round trip through %s is scored against the 10-bit source", async (codec) => {
  const options = { model: "live-x2", codec, qp: 20 };
  const { file } = await shrink(ten, at(`${codec}.mp4`), options);
  const restored = (await restore(file, at(`${codec}.y4m`))).file;
  const report = await evaluate(ten, options);
  expect(report.clip).toMatchObject({ depth: 10, hdr: null });
  expectFfmpegsFigures(report.results[0], restored, ten);
  expectFfmpegsFigures((await compare(ten, [file], { offset: 0 })).results[1], restored, ten);
});

const SIZE = { width: 160, height: 96, frames: 4 };
const TAGS = ["-color_primaries", "bt2020", "-color_trc", "arib-std-b67", "-colorspace", "bt2020nc"];
const hlg = makeClip(at("hlg.mkv"), { ...SIZE, codec: ["-c:v", "ffv1", "-pix_fmt", "yuv420p10le", ...TAGS] });

test("an SDR file is compared with the tone-mapped source, and is not ranked against an HDR one", async () => {
  const options = { model: "full-size", qp: 12 };
  const sdr = (await shrink(hlg, at("sdr.mp4"), { ...options, sdr: true })).file;
  const hdr = made("hdr.mp4", "-i", hlg, ...x265(20), ...TAGS);
  const report = await compare(hlg, [hdr, sdr], { metric: "vmaf" });
  expect(report.results[0]).toMatchObject({ depth: 10, hdr: "HLG", unranked: null });
  expect(report.results[1]).toMatchObject({
    depth: 8,
    hdr: null,
    unranked: "it is scored in SDR, and other files in HDR",
  });
  expect(report.results[1].notes.join()).toMatch(/compared with the tone-mapped source/);
  expect(report.notes.join()).toMatch(/VMAF was not made for HDR/);
  const own = await evaluate(hlg, { ...options, sdr: true, metric: "vmaf" });
  expect(own.notes.join()).toMatch(/against the tone-mapped source/);
  expect(own.notes.join()).not.toMatch(/not made for HDR/);
  expect(report.results[1].psnrPlanes.y).toBeGreaterThan(42);
  expect(report.results[1].psnrPlanes.y).toBeCloseTo(own.results[0].psnrPlanes.y, 1);
});

test("a cropped 10-bit file is found in its source", async () => {
  const cropped = made("cropped.mkv", "-i", hlg, "-vf", "crop=160:64:0:16", "-c:v", "ffv1", ...TAGS);
  const [result] = (await compare(hlg, [cropped])).results;
  expect(result).toMatchObject({
    area: { x: 0, y: 16, width: 160, height: 64 },
    psnrPlanes: { y: 100, u: 100, v: 100 },
  });
});
