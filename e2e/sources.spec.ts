import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import {
  cutOff,
  FADING,
  holed,
  make,
  makeGrowing,
  makePixelCropped,
  pattern,
  rewrite,
  withClap,
} from "../packages/ffmpeg/test/sources.ts";
import { rescale } from "../testing/cli.ts";
import { decodeRgba, H264, largestDifference, makeClip, probe, scratchFolder } from "../testing/media.ts";
import { test } from "./studio.ts";

const scratch = scratchFolder(test.afterAll);
const width = 64;
const height = 32;
const PQ = ["-color_trc", "smpte2084", "-color_primaries", "bt2020", "-colorspace", "bt2020nc"];

test("a source that is converted says so, and has the CLI's pixels", async ({ studio, page }) => {
  await studio.visit("/#model=lanczos-x2&codec=lossless&depth=8");
  for (const [name, note, codec] of [
    // ffmpeg.wasm has no AV1, so this one must come through WebCodecs.
    ["hdr.mp4", "was tone-mapped", ["-c:v", "libaom-av1", "-cpu-used", 8, "-pix_fmt", "yuv420p10le", ...PQ]],
    ["deep.mp4", "reduced to 8 bits", [...H264, "-pix_fmt", "yuv420p10le"]],
    ["fields.mp4", "deinterlaced", [...H264, "-flags", "+ildct"]],
  ]) {
    const clip = makeClip(join(scratch, name), { width, height, frames: 1, codec });
    const { stderr } = await rescale(["down", clip, `${clip}.mkv`, "--model", "lanczos", "--scale", 1, "--depth", 8]);
    expect(stderr).toContain(note);
    await studio.open(clip);
    await expect(page.getByText(note)).toBeVisible();
    if (name !== "deep.mp4")
      await expect(page.getByText("the slower ffmpeg.wasm")).toBeVisible({ visible: name === "fields.mp4" });
    expect(await studio.leftPicture("source", 0, width, height)).toEqual(decodeRgba(`${clip}.mkv`));
  }
});

test("frames, alpha, covers and changes of size are read as the CLI reads them", async ({ studio, page }) => {
  const at = (name) => join(scratch, name);
  mkdirSync(at("frames"));
  await studio.visit("/#model=lanczos-x2&codec=lossless");
  for (const [path, shown, size] of [
    [make(at("frames/1.jpg"), ...pattern(1)), "64×48 · 1 frame", [64, 48]],
    [make(at("frames/1.png"), ...FADING, "-frames:v", 1), "laid over black", [48, 16]],
    [make(at("cover.mp4"), ...pattern(1, "96x96"), ...pattern(3), "-map", 0, "-map", 1, ...H264), "3 frames", [64, 48]],
    [make(at("growing.mkv"), "-i", makeGrowing(at("growing.ts")), "-c", "copy"), "fitted into", [64, 48]],
  ]) {
    await rescale(["down", path, `${path}.mkv`, "--model", "lanczos", "--scale", 1]);
    await studio.open(path);
    await expect(page.getByText(shown).first()).toBeVisible();
    const picture = await studio.leftPicture("source", 0, ...size);
    expect(largestDifference(picture, decodeRgba(`${path}.mkv`).subarray(0, picture.length))).toBeLessThanOrEqual(1);
  }
});

test("a container's crop is applied through WebCodecs, with the CLI's pixels", async ({ studio, page }) => {
  const av1 = ["-c:v", "libaom-av1", "-cpu-used", 8];
  const turned = make(join(scratch, "turned.mp4"), ...pattern(1), ...av1);
  await studio.visit("/#model=lanczos-x2&codec=lossless");
  for (const [path, size] of [
    [withClap(turned, { width: 40, height: 32, across: -6, down: -4 }, [0, 1, -1, 0]), [32, 40]],
    [makePixelCropped(join(scratch, "cropped.mkv"), H264), [40, 32]],
  ]) {
    await rescale(["down", path, `${path}.mkv`, "--model", "lanczos", "--scale", 1]);
    await studio.open(path);
    await expect(page.getByText(`cropped to ${size.join("×")}`)).toBeVisible();
    await expect(page.getByText("the slower ffmpeg.wasm")).toBeHidden();
    const picture = await studio.leftPicture("source", 0, ...size);
    expect(picture).toEqual(decodeRgba(`${path}.mkv`).subarray(0, 4 * size[0] * size[1]));
  }
});

test("a pixel aspect that is no whole number of pixels passes WebCodecs exactly, in and out", async ({ studio }) => {
  await studio.visit("/#model=lanczos-x2&codec=av1");
  await studio.open(make(join(scratch, "wide.mp4"), ...pattern(2, "128x128", "setsar=4/3"), ...H264));
  const { video } = probe(await studio.export("Small video", scratch));
  expect(video).toMatchObject({ codec_name: "av1", width: 64, sample_aspect_ratio: "4:3" });
});

test("a source that is cut off or damaged says so", async ({ studio, page }) => {
  await studio.visit("/#model=lanczos-x2&codec=lossless");
  const whole = (name, ...options) => make(join(scratch, name), ...pattern(50), ...H264, "-g", 10, ...options);
  for (const [path, harm, told] of [
    [whole("cut.mkv"), cutOff, "cut.mkv is cut off"],
    [whole("cut.mp4", "-movflags", "+faststart"), cutOff, /cut\.mp4 is cut off.* of its 50 frames/],
    [whole("holed.mkv"), holed, "holed.mkv is damaged"],
    [whole("holed.mp4"), holed, "holed.mp4 is damaged"],
  ]) {
    await studio.open(rewrite(path, path, harm));
    await expect(page.getByText(told).first()).toBeVisible();
  }
});
