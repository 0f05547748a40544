import { join } from "node:path";
import { expect } from "@playwright/test";
import { H264, makeClip, scratchFolder } from "../testing/media.ts";
import { test } from "./studio.ts";

const scratch = scratchFolder(test.afterAll);

test("the fields read values as the CLI does, and say why they refuse one", async ({ studio, page }) => {
  await studio.visit("/#model=lanczos-x2&codec=h264&rate=bitrate");
  await studio.open(makeClip(join(scratch, "clip.mp4"), { width: 64, height: 48, frames: 8, codec: H264 }));
  await studio.unfold();
  async function enter(label, text, shown) {
    const field = page.getByLabel(label, { exact: true });
    await field.fill(text);
    await field.press("Enter");
    await expect(field).toHaveValue(shown);
  }
  await enter("Bitrate", "1.5 Mbps", "1500");
  await enter("Height", "16p", "16");
  await enter("Scale", "2x", "2");
  await enter("From", "00:00:00.1", "0.1");
  await enter("Scale", "1,5", "2");
  await expect(page.getByRole("alert")).toContainText('"1,5" is ambiguous');

  await page.getByText("Rate–distortion", { exact: true }).click();
  await studio.choose("Control", "bitrate");
  const measure = page.getByRole("button", { name: "Measure the curves" });
  await page.getByLabel("kbit/s", { exact: true }).fill("1,5M");
  await expect(page.getByText('"1,5M" is ambiguous')).toBeVisible();
  await expect(measure).toBeDisabled();
  await page.getByLabel("kbit/s", { exact: true }).fill("500, 1.5 Mbps");
  await expect(measure).toBeEnabled();

  await test.step("a trim that takes effect late leaves the user's tab", async () => {
    await page.getByRole("button", { name: "Compare", exact: true }).click();
    await studio.unfold();
    await page.getByRole("button", { name: "Flicker" }).click();
    await enter("From", "0.2", "0.2");
    await expect(page.getByRole("banner")).toContainText("3 frames");
    await expect(page.getByRole("button", { name: "Flicker" })).toHaveAttribute("aria-pressed", "true");
  });
});
