import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { decodeRgba, ffmpeg, H264, largestDifference, makeClip, probe, scratchFolder } from "../testing/media.ts";
import { test } from "./studio.ts";

const scratch = scratchFolder(test.afterAll);
const width = 48;
const height = 32;
const frames = 12;
const FULL_CHROMA = [...H264, "-pix_fmt", "yuv444p", "-g", 5];
const clip = () => makeClip(join(scratch, "clip.mp4"), { width, height, frames, codec: FULL_CHROMA });

test("an example can be cancelled and resumed, ends on the bytes saved, and leaves the user's settings", async ({
  studio,
  page,
}) => {
  await page.setViewportSize({ width: 1280, height: 720 });
  await studio.expectAccessible();
  await page.getByRole("button", { name: "SelfC at a low bitrate" }).click();
  const cancel = page.getByRole("button", { name: "Cancel" });
  const places = () => Promise.all([cancel, page.getByLabel("Model", { exact: true })].map((one) => one.boundingBox()));
  const atFirst = await places();
  await studio.showsFrame(0);
  await expect(page.getByLabel("Model", { exact: true })).toHaveValue("selfc-codec");
  await expect(page.getByText(/\d (s|min) left/)).toHaveCount(1);
  expect(await places()).toEqual(atFirst);

  await cancel.click();
  await expect(page.locator(".activity")).toContainText("Cancelled");
  await expect(page.getByRole("table")).toContainText(/\d+ of 15 frames/);
  await page.getByRole("button", { name: "Resume" }).click();
  await studio.finished();
  await expect(page.locator(".headline")).toHaveText(/ takes [\d.]+% (fewer|more) bytes than the best plain encode /);
  for (const part of [page.locator(".headline"), page.locator(".small-video"), page.getByText("320×180 · 15 frames")])
    await expect(part).toBeInViewport({ ratio: 1 });
  await expect(page.getByLabel("Left side").locator("option")).toContainText([
    "Small video",
    "Full size",
    "Lanczos ×2",
  ]);

  // Only what the user changes becomes their own.
  await studio.choose("Audio", "none");
  expect(await page.evaluate(() => localStorage["rescale-settings"])).toMatch(/model=live&.*qp=27.*audio=none/);
  await studio.open(clip());
  await expect(page.getByLabel("Model", { exact: true })).toHaveValue("live");
  await expect(page.getByLabel("Audio", { exact: true })).toHaveValue("none");
});

test("one click switches to the method that wins, and the keys work after a click on a control", async ({
  studio,
  page,
}) => {
  await studio.visit("/#model=lanczos-x4&codec=h264&qp=12");
  await studio.open(makeClip(join(scratch, "sharp.mp4"), { width: 192, height: 128, frames: 6, codec: H264 }));
  await studio.finished();
  for (const [control, frame] of [
    [page.getByLabel("QP"), "1"],
    [page.getByText("Codec", { exact: true }), "2"],
  ]) {
    await control.click({ position: { x: 45, y: 8 } });
    const qp = await page.getByLabel("QP").inputValue();
    await page.keyboard.press("ArrowRight");
    await expect(page.getByRole("slider", { name: "Playhead" })).toHaveAttribute("aria-valuenow", frame);
    await expect(page.getByLabel("QP")).toHaveValue(qp);
    await expect(page.getByLabel("Codec", { exact: true })).toHaveValue("h264");
  }
  await page.getByRole("button", { name: "Switch to Full size" }).click({ timeout: 60_000 });
  await expect(page.getByLabel("Model", { exact: true })).toHaveValue("full-size");
});

test("an export is not stopped without asking, and Resume takes a cancelled one up again", async ({ studio, page }) => {
  await studio.visit("/#model=lanczos-x2&codec=h264");
  await studio.open(clip());
  await studio.finished();
  // Holds the export's ffmpeg back, so that it is surely running.
  const engine = page.workers().find((worker) => worker.url().includes("engine.worker"));
  await engine.evaluate(() => {
    const { postMessage } = Worker.prototype;
    const released = new Promise((release) => Object.assign(self, { release }));
    Worker.prototype.postMessage = function (...message) {
      released.then(() => postMessage.apply(this, message));
    };
  });
  await page.getByRole("button", { name: "Export", exact: true }).click();
  await page.getByRole("button", { name: "Restored video (MKV)" }).click();
  const asked = [];
  page.on("dialog", (dialog) => asked.push(dialog.message()) && dialog.dismiss());
  await studio.choose("Codec", "hevc");
  await studio.drop(clip(), "other.mp4");
  await expect.poll(() => asked).toEqual(Array(2).fill("This stops the export that is running. Stop it?"));
  await expect(page.getByLabel("Codec", { exact: true })).toHaveValue("h264");
  await page.getByRole("button", { name: "Cancel" }).click();
  await expect(page.locator(".activity")).toContainText("the export is not finished");
  await engine.evaluate(() => self.release());
  const file = await studio.download(() => page.getByRole("button", { name: "Resume" }).click(), scratch);
  expect(probe(file).video.times).toHaveLength(frames);
});

test("the keyboard steps, plays and zooms, and every frame is the source's own", async ({ studio, page }) => {
  const path = clip();
  await studio.visit("/#model=lanczos-x1&codec=lossless");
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
  await studio.visit("/#model=lanczos-x2&codec=h264");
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
  await studio.visit("/#model=selfc-codec");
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
