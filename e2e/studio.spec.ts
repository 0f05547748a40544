import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { decodeRgba, ffmpeg, H264, largestDifference, makeClip, probe, scratchFolder } from "../testing/media.ts";
import { test } from "./studio.ts";

const scratch = scratchFolder(test.afterAll);
const [width, height, frames] = [48, 32, 12];
const FULL_CHROMA = [...H264, "-pix_fmt", "yuv444p", "-g", 5];
const clip = () => makeClip(join(scratch, "clip.mp4"), { width, height, frames, codec: FULL_CHROMA });

test("the demo clip gives a result with no setting touched, and can be cancelled and resumed", async ({
  studio,
  page,
}) => {
  await studio.expectAccessible();
  await page.getByRole("button", { name: "Try the demo clip" }).click();
  await studio.showsFrame(0);
  await expect(page.getByLabel("Model", { exact: true })).toHaveValue("selfc-codec");
  await expect(page.getByLabel("Codec", { exact: true })).toHaveValue("hevc");
  await expect(page.getByRole("progressbar")).toBeVisible();
  await expect(page.locator(".activity")).toContainText(/\d+\/30 · \d+ (s|min) left/);

  await page.getByRole("button", { name: "Cancel" }).click();
  await expect(page.locator(".activity")).toContainText("Cancelled");
  await expect(page.getByRole("table")).toContainText(/\d+ of 30 frames/);
  await page.getByRole("slider", { name: "Playhead" }).press("End");
  await expect(page.getByText("Not made yet")).toBeVisible();
  await page.getByRole("button", { name: "Resume" }).click();
  await studio.showsFrame(29);
});

test("the keyboard steps, plays and zooms, and every frame is the source's own", async ({ studio, page }) => {
  const path = clip();
  await studio.open(path);
  await studio.finished();
  await studio.expectAccessible();
  const source = decodeRgba(path);
  const length = 4 * width * height;
  const playhead = page.getByRole("slider", { name: "Playhead" });

  for (const [key, frame] of [
    ["End", 11],
    ["ArrowRight", 11],
    ["ArrowLeft", 10],
    ["ArrowLeft", 9],
    ["Home", 0],
    ["ArrowRight", 1],
  ]) {
    await playhead.press(key);
    const shown = await studio.leftPicture("source", frame, width, height);
    expect(largestDifference(shown, source.subarray(frame * length, (frame + 1) * length))).toBeLessThanOrEqual(1);
  }

  await playhead.press("Space");
  await expect(playhead).not.toHaveAttribute("aria-valuenow", "1");
  await page.getByRole("button", { name: "Pause" }).click();
  await playhead.press("Home");
  await studio.showsFrame(0);

  for (let press = 0; press < 6; press++) await playhead.press("+");
  await expect(page.getByTestId("zoom")).toHaveText("6400%");
  const colours = async () => new Set(new Uint32Array((await studio.pixels(100, 100)).buffer));
  // The middle of the picture is where four of its pixels meet, and none is blended into another.
  const before = await colours();
  expect(before.size).toBe(4);
  await playhead.press("Shift+ArrowRight");
  expect(await colours()).not.toEqual(before);
});

test("a bad file names its fault as text, and the open work stays", async ({ studio, page }) => {
  const path = clip();
  await studio.open(path);
  await studio.finished();
  const table = await page.getByRole("table").innerText();
  const write = (name, content) => {
    writeFileSync(join(scratch, name), content);
    return join(scratch, name);
  };
  ffmpeg("-f", "lavfi", "-i", "sine=d=0.1", join(scratch, "sound.mp4"));
  ffmpeg("-i", path, "-c", "copy", "-metadata", 'comment=rescale:{"format":9}', join(scratch, "newer.mp4"));

  for (const [file, message] of [
    [write("empty.mp4", ""), "is empty"],
    [write("text.bin", "no video"), "is not a video file"],
    [write("cut.mp4", readFileSync(path).subarray(0, 900)), "is cut off"],
    [join(scratch, "sound.mp4"), "holds only audio"],
    [join(scratch, "newer.mp4"), "has format 9"],
  ]) {
    await studio.drop(file, "<b>x</b>.mp4");
    await expect(page.getByRole("alert")).toContainText(`<b>x</b>.mp4 ${message}`, { timeout: 60_000 });
  }
  await expect(page.getByRole("banner")).toContainText("clip.mp4");
  expect(await page.getByRole("table").innerText()).toBe(table);
});

test("a one-frame clip of odd size that only ffmpeg decodes goes the whole way", async ({ studio, page }) => {
  const path = makeClip(join(scratch, "one.mkv"), { width: 31, height: 17, frames: 1 });
  await studio.open(path);
  await studio.finished();
  expect(await studio.leftPicture("source", 0, 31, 17)).toEqual(decodeRgba(path));
  const restored = await studio.leftPicture("restored", 0, 31, 17);

  await studio.open(await studio.export("Small video", scratch));
  await studio.finished();
  await expect(page.getByRole("banner")).toContainText("31×17 · 1 frame");
  expect(await studio.leftPicture("restored", 0, 31, 17)).toEqual(restored);
  const { video } = probe(await studio.export("Restored video (MP4)", scratch));
  expect(video).toMatchObject({ codec_name: "h264", width: 31, height: 17, times: [0] });
});
