import { join } from "node:path";
import { expect } from "@playwright/test";
import { rescale } from "../testing/cli.ts";
import { decodeRgba, H264, largestDifference, makeClip, probe, scratchFolder } from "../testing/media.ts";
import { test } from "./studio.ts";

const scratch = scratchFolder(test.afterAll);

test("the upscale job follows the blur, and exports the CLI's pixels with the audio", async ({ studio, page }) => {
  const clip = makeClip(join(scratch, "small.mp4"), { width: 48, height: 32, frames: 3, audio: true, codec: H264 });
  await page.getByRole("button", { name: "Upscale" }).click();
  await studio.open(clip);
  await expect(page.getByRole("banner")).toContainText("192×128");
  await expect(page.getByLabel("Left side").locator("option")).toHaveText(["Upscaled", "Lanczos"]);
  await expect(page.getByRole("table", { name: "Clip means" })).toBeHidden();

  await studio.choose("Model", "md-avsr");
  await expect(page.getByRole("banner")).toContainText("144×96");
  await expect(page.getByRole("button", { name: /Suggested for this clip: \d/ })).toBeDisabled();
  await studio.finished();
  const suggested = await studio.leftPicture("restored", 0, 144, 96);
  await page.getByLabel("Blur σ").fill("2.8");
  await expect.poll(async () => largestDifference(await studio.pixels(144, 96), suggested)).toBeGreaterThan(5);
  await studio.finished();
  await studio.expectAccessible();

  const exported = await studio.export("Upscaled video (MKV)", scratch);
  await rescale(["up", clip, `${clip}.mkv`, "--model", "md-avsr", "--blur", 2.8]);
  expect(largestDifference(decodeRgba(exported), decodeRgba(`${clip}.mkv`))).toBeLessThanOrEqual(1);
  expect(probe(exported).audio.hashes).toEqual(probe(clip).audio.hashes);

  await test.step("the next clip does not inherit the blur", async () => {
    await studio.open(clip, "next.mp4");
    await expect(page.getByRole("button", { name: /Suggested for this clip: \d/ })).toBeDisabled();
    await expect(page.getByLabel("Blur σ")).not.toHaveValue("2.8");
  });

  await page.getByRole("button", { name: "Try a model" }).click();
  await expect(page.getByRole("table", { name: "Clip means" })).toBeVisible();
});
