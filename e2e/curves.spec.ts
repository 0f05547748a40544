import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { rescale } from "../testing/cli.ts";
import { H264, makeClip, probe, scratchFolder } from "../testing/media.ts";
import { test } from "./studio.ts";

const scratch = scratchFolder(test.afterAll);
const clip = () => makeClip(join(scratch, "city.mp4"), { width: 128, height: 96, frames: 8, audio: true, codec: H264 });

test("a marked range gives the CLI's curves, and a point opens in the viewer", async ({ studio, page }) => {
  const path = clip();
  await studio.open(path);
  await page.getByRole("button", { name: "Rate–distortion" }).click();
  await page.getByRole("checkbox", { name: "SelfC for codecs" }).uncheck();
  await expect(page.getByRole("button", { name: "Measure the curves" })).toBeDisabled();
  await studio.unfold();
  await page.getByRole("checkbox", { name: "Lanczos ×2" }).check();
  await page.getByLabel("QPs").fill("27 37");
  for (const key of ["ArrowRight", "ArrowRight", "i"]) await page.getByRole("slider", { name: "Playhead" }).press(key);
  await expect(page.getByText("frames 2–7")).toBeVisible();
  await expect(page.getByText(/This takes roughly \d+ s/)).toBeVisible();
  await page.getByRole("button", { name: "Measure the curves" }).click();

  const room = page.getByRole("region", { name: "Rate–distortion" });
  await expect(room.getByRole("status")).toContainText(/[1-3] of 4 points/, { timeout: 120_000 });
  await studio.finished();
  await studio.expectAccessible();
  const report = JSON.parse(readFileSync(await studio.export("Curves (JSON)", scratch), "utf8"));
  await expect(room.getByRole("status")).toHaveText(`${report.summary} ${report.verdict.sample}`);
  await expect(room.getByRole("table")).toContainText(Math.abs(report.comparisons[0].bdPsnr).toFixed(2));

  const flags = "--model lanczos --scale 2 --qp 27,37 --frames 2-7 --json".split(" ");
  for (const [index, expected] of JSON.parse((await rescale(["eval", path, ...flags])).stdout).results.entries()) {
    expect(Math.abs(report.results[index].bytes / expected.bytes - 1)).toBeLessThan(0.01);
    expect(Math.abs(report.results[index].psnrY - expected.psnrY)).toBeLessThan(0.05);
  }
  const csv = await studio.export("Curves (CSV)", scratch);
  const svg = await studio.export("Curves (SVG)", scratch);
  expect(readFileSync(csv, "utf8").trim().split("\n")).toHaveLength(1 + report.results.length);
  expect(readFileSync(svg, "utf8").match(/<circle/g)).toHaveLength(report.results.length);

  await test.step("no point lies under another, and the wheel zooms", async () => {
    const points = room.getByRole("button", { name: "Open it in the viewer" });
    await expect(points).toHaveCount(report.results.length);
    for (const point of await points.all()) await point.click({ trial: true });
    await points.first().hover();
    await page.mouse.wheel(0, -100);
    await expect.poll(() => points.count()).toBeLessThan(report.results.length);
    await room.getByRole("button", { name: "Show all bitrates" }).click();
    await expect(points).toHaveCount(report.results.length);
  });

  await studio.choose("Metric", "msSsimY");
  await expect(room).toContainText("too small for MS-SSIM-Y");
  await studio.choose("Metric", "ssimY");
  await room.getByRole("button", { name: "Lanczos ×2 at QP 37" }).click();
  await studio.showsFrame(2);
  await expect(page.getByLabel("Model", { exact: true })).toHaveValue("lanczos-x2");
  await expect(page.getByLabel("QP")).toHaveValue("37");
});

test("points that coincide share a button, which offers each", async ({ studio, page }) => {
  await studio.visit("/#job=files&backend=wasm");
  await studio.open(makeClip(join(scratch, "short.mp4"), { width: 64, height: 48, frames: 2, codec: H264 }));
  await page.getByRole("button", { name: "Rate–distortion" }).click();
  await page.getByRole("checkbox", { name: "SelfC for codecs" }).uncheck();
  await studio.unfold();
  await page.getByRole("checkbox", { name: "Live" }).check();
  await studio.choose("Codec", "h264");
  await page.getByLabel("QPs").fill("20 44");
  await page.getByRole("button", { name: "Measure the curves" }).click();
  await expect(page.locator(".summary")).toContainText("By Y-plane PSNR", { timeout: 120_000 });
  await page.getByRole("button", { name: /Live.* at QP 44.*Full size at QP 44.*Choose one/s }).click();
  await studio.expectAccessible();
  await page.screenshot({ path: test.info().outputPath("points.png") });
  await page.locator(".curve-chart .menu").getByRole("button", { name: "Live" }).click();
  await expect(page.getByLabel("Model", { exact: true })).toHaveValue("live");
  await expect(page.getByLabel("QP")).toHaveValue("44");
});

test("fit to size refuses what cannot be, and otherwise fills the size and says why", async ({ studio, page }) => {
  const path = clip();
  await studio.open(path);
  await page.getByRole("button", { name: "Fit to a size" }).click();
  await expect(page.getByRole("img", { name: "Frame 0: source", exact: true })).toBeVisible();
  await expect(page.getByRole("slider", { name: "A/B slider" })).toBeHidden();
  await studio.choose("Codec", "h264");
  await studio.choose("Audio", "copy");
  await page.getByLabel("File size").fill("1 KB");
  await page.getByLabel("File size").press("Enter");
  await expect(page.getByRole("alert")).toContainText("city.mp4 cannot be made 1.00 KB", { timeout: 120_000 });

  const bar = page.locator(".view-bar");
  const heights = await bar.evaluateHandle((element) => {
    const seen = new Set([element.clientHeight]);
    new ResizeObserver(() => seen.add(element.clientHeight)).observe(element);
    return seen;
  });
  await page.getByLabel("File size").fill("9 KB");
  await expect(page.getByRole("alert")).toHaveCount(0);
  await page.getByRole("button", { name: "Make it fit" }).click();
  await expect(page.getByText(/It scores \S+ dB of Y-plane PSNR in any player/)).toBeVisible({ timeout: 300_000 });
  await studio.finished();
  // The long names of its tasks do not wrap the bar, which would move the viewer.
  expect(await heights.evaluate((seen) => seen.size)).toBe(1);
  const warnsOnLeaving = () => page.evaluate(() => !dispatchEvent(new Event("beforeunload", { cancelable: true })));
  expect(await warnsOnLeaving()).toBe(true);
  const asked = page.waitForEvent("dialog").then((dialog) => dialog.dismiss().then(() => dialog.message()));
  await studio.drop(path, "other.mp4");
  expect(await asked).toContain("The fitted file is not saved");
  let downloads = 0;
  page.on("download", () => downloads++);
  const file = await studio.download(() => page.getByRole("button", { name: /^Save the .* file/ }).dblclick(), scratch);
  await expect.poll(warnsOnLeaving).toBe(false);
  expect(statSync(file).size).toBeGreaterThanOrEqual(8100);
  expect(statSync(file).size).toBeLessThanOrEqual(9000);
  expect(probe(file)).toMatchObject({ video: { codec_name: "h264" }, audio: { hashes: probe(path).audio.hashes } });

  // The file does not outlive its settings.
  const offers = page.getByRole("button", { name: /^(Save the .* file|Score it)$/ });
  const enter = async (label, text) => {
    await page.getByLabel(label, { exact: true }).fill(text);
    await page.getByLabel(label, { exact: true }).blur();
  };
  const changes = [
    [(value) => enter("From", value), "0.1", ""],
    [(value) => enter("File size", value), "10 KB", "9 KB"],
    [(value) => studio.choose("Audio", value), "none", "copy"],
    [(value) => studio.choose("Codec", value), "hevc", "h264"],
    [(value) => page.getByRole("checkbox", { name: "location" }).setChecked(value), true, false],
  ];
  for (const [set, other, own] of changes) {
    await set(other);
    await expect(page.getByText("made with earlier settings")).toBeVisible();
    await expect(offers).toHaveCount(0);
    await expect(page.locator("#exports button", { hasText: "Small video" })).toBeDisabled();
    await studio.finished();
    await set(own);
    await expect(offers).toHaveCount(2);
  }
  expect(downloads).toBe(1);
  await offers.last().click();
  expect(readFileSync(await studio.export("Small video", scratch))).toEqual(readFileSync(file));
});

test("a fit reaches a VMAF, and its effort sets the preset", async ({ studio, page }) => {
  await studio.open(clip());
  await page.getByRole("button", { name: "Fit to a size" }).click();
  await studio.choose("Codec", "h264");
  await studio.choose("Effort", "best");
  await expect(page.getByLabel("Preset")).toHaveValue("veryslow");
  await studio.choose("Effort", "fast");
  await studio.choose("Fit to", "vmaf");
  await page.getByLabel("Target VMAF").fill("930");
  await page.getByLabel("Target VMAF").press("Enter");
  await expect(page.getByRole("alert")).toContainText("Target VMAF must be from 1 to 100");
  await page.getByLabel("Target VMAF").fill("90");
  await page.getByRole("button", { name: "Make it fit" }).click();
  const verdict = page.getByText(/It scores \S+ points of VMAF in any player/);
  await expect(verdict).toBeVisible({ timeout: 300_000 });
  const score = Number(/scores (\S+) points/.exec(await verdict.textContent())[1]);
  expect(Math.abs(score - 90.5)).toBeLessThanOrEqual(1);
});
