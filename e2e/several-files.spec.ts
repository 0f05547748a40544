import { mkdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { decodeRgba, H264, makeClip, probe, scratchFolder } from "../testing/media.ts";
import { test } from "./studio.ts";

const scratch = scratchFolder(test.afterAll);
const width = 64;
const height = 32;
const at = (...names) => join(scratch, ...names);

test("a folder of PNG frames opens in natural order", async ({ studio, page }) => {
  const folder = at('-"кадры" 1');
  mkdirSync(folder);
  makeClip(join(folder, "f%d.png"), { width, height, frames: 11, codec: [] });
  await studio.visit("/#model=lanczos-x2&codec=lossless");
  await page.locator("input[webkitdirectory]").setInputFiles(folder);
  await expect(page.getByRole("banner")).toContainText('-"кадры" 1 64×32 · 11 frames');
  await page.getByRole("button", { name: "Next frame" }).click();
  expect(await studio.leftPicture("source", 1, width, height)).toEqual(decodeRgba(join(folder, "f2.png")));
});

test("the queue scores each clip with one setting, goes past a bad one, and exports all", async ({ studio, page }) => {
  const codec = [...H264, "-metadata", "location=+48.8577+002.2950/"];
  const isLocated = (path) => JSON.stringify(probe(path).format.tags).includes("+48.8577");
  const clips = [3, 5].map((frames) => makeClip(at(`<b>${frames}.mp4`), { width, height, frames, audio: true, codec }));
  writeFileSync(at("4.mp4"), "");
  await studio.dropAll([...clips, at("4.mp4")]);
  const queue = page.getByRole("dialog", { name: "Queue" });
  await studio.choose("Model", "bicubic-x2");
  await studio.choose("Codec", "h264");
  const location = queue.getByRole("checkbox", { name: "location" });
  await location.check();
  await queue.getByRole("button", { name: "Start" }).dblclick();
  await studio.drop(clips[0], "<b>3.mov");
  await expect(queue.getByRole("button", { name: "Export all" })).toBeEnabled({ timeout: 120_000 });
  await expect(queue.getByRole("row", { name: "4.mp4" })).toContainText("4.mp4 is empty");
  await expect(queue.getByRole("row", { name: "<b>5.mp4" })).toContainText(/KB.*lain H.264.*Lanczos/);
  await studio.expectAccessible();

  const downloads = [];
  page.on("download", (download) => downloads.push(download));
  await queue.getByRole("button", { name: "Export all" }).click();
  await expect.poll(() => downloads.length).toBe(4);
  expect(new Set(downloads.map((download) => download.suggestedFilename())).size).toBe(4);
  const [first, second, , summary] = await Promise.all(downloads.map((download) => download.path()));
  expect([first, second].map((path) => probe(path).video.times.length)).toEqual([3, 5]);
  expect(probe(second).audio.hashes).toEqual(probe(clips[1]).audio.hashes);
  expect(readFileSync(summary, "utf8").trim().split("\n")).toHaveLength(1 + 3 * 3 + 1);
  expect(readFileSync(summary, "utf8")).toMatch(/^4\.mp4,.*,failed,,,4\.mp4 is empty,+$/m);

  // A result does not outlive its settings.
  const exportAll = queue.getByRole("button", { name: "Export all" });
  expect(isLocated(first)).toBe(true);
  await studio.choose("Codec", "hevc");
  await expect(exportAll).toBeDisabled();
  await studio.choose("Codec", "h264");
  await expect(exportAll).toBeEnabled();
  await location.uncheck();
  await expect(queue.getByText("Made with earlier settings")).toHaveCount(3);
  await expect(exportAll).toBeDisabled();
  for (const name of ["<b>5.mp4", "<b>3.mov"]) await queue.getByRole("button", { name: `Remove ${name}` }).click();
  await queue.getByRole("button", { name: "Start" }).click();
  await expect(exportAll).toBeEnabled({ timeout: 120_000 });
  await expect(queue.getByText(/^The location is left out: [^;]*$/)).toBeVisible();
  expect(isLocated(await studio.download(() => exportAll.click(), scratch))).toBe(false);
});

test("clips that are dropped under Fit to a size are fitted, in a queue that a phone can show", async ({
  studio,
  page,
}) => {
  await page.setViewportSize({ width: 390, height: 800 });
  await studio.visit("/#job=fit&codec=h264&effort=fast&backend=wasm");
  const clips = [3, 4].map((frames) => makeClip(at(`fit${frames}.mp4`), { width, height, frames, codec: H264 }));
  await studio.dropAll(clips);
  const queue = page.getByRole("dialog", { name: "Queue" });
  const exportAll = queue.getByRole("button", { name: "Export all" });
  await queue.getByLabel("File size").fill("2500 B");
  await queue.getByRole("button", { name: "Start" }).click();
  await expect(queue.getByText(/It scores/)).toHaveCount(2, { timeout: 120_000 });
  await queue.getByRole("row").last().scrollIntoViewIfNeeded();
  await page.screenshot({ path: test.info().outputPath("queue.png") });
  expect((await queue.locator(".outcome").first().boundingBox()).width).toBeGreaterThan(280);
  expect(await queue.evaluate((dialog) => dialog.scrollWidth - dialog.clientWidth)).toBe(0);

  const downloads = [];
  page.on("download", (download) => downloads.push(download));
  await exportAll.dblclick();
  await expect.poll(() => downloads.at(-1)?.suggestedFilename()).toBe("summary.csv");
  expect(downloads).toHaveLength(3);
  for (const download of downloads.slice(0, 2)) expect(statSync(await download.path()).size).toBeLessThanOrEqual(2500);
  await queue.getByLabel("File size").fill("2 KB");
  await expect(exportAll).toBeDisabled();
});
