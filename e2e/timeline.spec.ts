import { join } from "node:path";
import { expect } from "@playwright/test";
import { H264, makeClip, probe, scratchFolder } from "../testing/media.ts";
import { test } from "./studio.ts";

const scratch = scratchFolder(test.afterAll);

test("a long clip starts on a sample, whose charts zoom and hide lines; it plays with sound, and exports whole", async ({
  studio,
  page,
}) => {
  await page.addInitScript(() => {
    window.Audio = new Proxy(Audio, { construct: (Own) => Object.assign(window, { sound: new Own() }).sound });
  });
  await page.reload();
  await studio.visit("/#model=lanczos-x2&codec=h264");
  // Thirty frames in fifteen seconds.
  await studio.open(
    makeClip(join(scratch, "long.mp4"), {
      width: 48,
      height: 32,
      frames: 30,
      audio: true,
      filter: "setpts=N/2/TB",
      codec: H264,
    }),
  );
  await studio.finished();
  await expect(page.getByRole("region", { name: "Verdict" })).toContainText("Result on a sample");
  await expect(page.getByRole("button", { name: /Whole clip about \d/ })).toBeVisible();

  const chart = page.getByRole("figure", { name: "PSNR-Y" });
  await expect(page.locator(".worst")).toBeVisible();
  await chart.getByRole("button", { name: "Full size" }).click();
  await expect(chart.locator('.line[d=""]')).toHaveCount(1);
  await expect(chart.locator("svg")).toHaveAttribute("viewBox", /^0 \S+ 10 /);
  await page.getByRole("slider", { name: "Playhead" }).hover();
  await page.mouse.wheel(0, 1000);
  await expect(chart.locator("svg")).toHaveAttribute("viewBox", /^0 \S+ 30 /);

  await page.keyboard.press("Space");
  await page.waitForFunction(() => !sound.paused && sound.currentTime > 0);
  await page.keyboard.press("End");
  await page.waitForFunction(() => sound.paused);
  await expect(page.getByText("Outside the sample")).toBeVisible();
  await page.getByRole("button", { name: "Sample here" }).click();
  await studio.showsFrame(29);
  expect(probe(await studio.export("Small video", scratch)).video.times).toHaveLength(30);
  await studio.finished();
  await expect(page.getByRole("region", { name: "Verdict" })).toContainText(/Result on a sample.*bytes/);

  await page.getByRole("button", { name: "Whole clip" }).click();
  await page.getByRole("button", { name: "Cancel" }).click();
  await page.getByRole("button", { name: "Back to a sample" }).click();
  await expect(page.getByRole("region", { name: "Verdict" })).toContainText(/Result on a sample.*bytes/);
});
