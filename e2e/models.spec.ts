import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { H264, makeClip, scratchFolder } from "../testing/media.ts";
import { packageFiles, zipped } from "../testing/packages.ts";
import { test } from "./studio.ts";

const scratch = scratchFolder(test.afterAll);

test("a dropped package outlasts a reload, runs against another model, and can be removed", async ({
  studio,
  page,
}) => {
  const picker = page.getByRole("dialog", { name: "All models" });
  const name = "<b>Mine</b> (compact)";
  writeFileSync(join(scratch, "mine.zip"), zipped(packageFiles("mimo-vrn", { id: "mine", name: "<b>Mine</b>" })));
  await studio.drop(join(scratch, "mine.zip"));
  await expect(picker).toContainText(name, { timeout: 60_000 });

  await page.reload();
  await studio.open(makeClip(join(scratch, "clip.mp4"), { width: 48, height: 32, frames: 4, codec: H264 }));
  await page.getByRole("button", { name: "About the models" }).click();
  await expect(picker.getByRole("row", { name })).toContainText(/dB.*21\.6 \/ 35\.8.*about \d+ s/);
  await studio.expectAccessible();
  await picker.getByRole("button", { name: `Use ${name}` }).click();
  await studio.choose("Compare with a second model", "lstm-vrn");
  await studio.finished();

  await test.step("both are in the viewer, the charts and the report", async () => {
    await expect(page.getByLabel("Left side")).toHaveValue("rival");
    await expect(page.getByRole("figure", { name: "PSNR-Y" }).locator(".line")).toHaveCount(5);
    const { results } = JSON.parse(readFileSync(await studio.export("Scores (JSON)", scratch), "utf8"));
    expect(results.map(({ model }) => model)).toEqual(["mine", "lanczos", "bicubic", "full-size", "lstm-vrn"]);
    expect(await studio.leftPicture("rival", 0, 48, 32)).not.toEqual(await studio.leftPicture("restored", 0, 48, 32));
  });

  await page.getByRole("button", { name: "What is hidden" }).click();
  await expect(page.locator('.hidden-panel [data-ready="true"]')).toHaveCount(4);
  await studio.expectAccessible();

  await page.getByRole("button", { name: "About the models" }).click();
  await picker.getByRole("button", { name: `Remove ${name}` }).click();
  await expect(picker.getByRole("rowheader", { name })).toHaveCount(0);
  await expect(picker).toContainText(`Removed ${name}`);
  await page.keyboard.press("Escape");
  await expect(page.getByLabel("Model", { exact: true })).toHaveValue("live");
});

test("a second version stands beside the first, which stays chosen, and the report tells them apart", async ({
  studio,
  page,
}) => {
  await studio.visit("/#model=mimo-vrn-c@1&codec=lossless");
  await studio.open(makeClip(join(scratch, "clip.mp4"), { width: 48, height: 32, frames: 4, codec: H264 }));
  writeFileSync(join(scratch, "second.zip"), zipped(packageFiles("mimo-vrn-c", { version: 2 })));
  await studio.drop(join(scratch, "second.zip"));
  const picker = page.getByRole("dialog", { name: "All models" });
  await expect(picker.getByRole("button", { name: "Use MIMO-VRN-C (compact) v2" })).toBeEnabled({ timeout: 60_000 });
  await expect(picker.getByRole("button", { name: "In use: MIMO-VRN-C (compact) v1" })).toBeDisabled();
  await test.step("other old versions are listed only on request", async () => {
    await expect(picker.getByRole("button", { name: "Use LSTM-VRN" })).toHaveCount(1);
    await picker.getByLabel("List older versions too").check();
    await expect(picker.getByRole("button", { name: "Use LSTM-VRN" })).toHaveCount(2);
  });
  await page.keyboard.press("Escape");
  await expect(page.getByLabel("Model", { exact: true })).toHaveValue("mimo-vrn-c@1");
  await studio.choose("Compare with a second model", "mimo-vrn-c");
  await studio.finished();
  const { results } = JSON.parse(readFileSync(await studio.export("Scores (JSON)", scratch), "utf8"));
  expect(results.map(({ name }) => name)).toEqual([
    "mimo-vrn-c@1",
    "lanczos-x4",
    "bicubic-x4",
    "full-size",
    "mimo-vrn-c@2",
  ]);
});

test("live learns the clip, shows its gain, and stops when told", async ({ studio, page }) => {
  await studio.visit("/#model=live-x2&codec=h264&backend=wasm&adapt=true");
  await studio.open(makeClip(join(scratch, "live.mp4"), { width: 192, height: 128, frames: 4, codec: H264 }));
  await expect(page.getByRole("img", { name: "The gain so far" })).toBeVisible({ timeout: 120_000 });
  await page.getByRole("button", { name: "Stop here" }).click();
  await studio.finished();
  await expect(page.getByText(/The file carries|worth (their|its) bytes/)).toBeVisible();
  await page.getByRole("button", { name: "Continue adapting" }).click();
  await expect(page.getByRole("button", { name: "Stop here" })).toBeVisible({ timeout: 120_000 });
});
