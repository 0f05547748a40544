import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect } from "@playwright/test";
import { unzipSync } from "fflate";
import { H264, makeClip, probe, psnrOfLuma, scratchFolder } from "../testing/media.ts";
import { test } from "./studio.ts";

const scratch = scratchFolder(test.afterAll);

test("the export for the web is a ladder, goes on after a cancel, its learning can be stopped, and its rungs are on the chart", async ({
  page,
  studio,
}) => {
  const clip = makeClip(join(scratch, "clip.mp4"), { width: 64, height: 64, frames: 4, audio: true, codec: H264 });
  await studio.visit("/#job=fit&backend=wasm");
  await page.reload();
  await studio.open(clip);
  await page.getByRole("button", { name: "Export", exact: true }).click();
  await page.getByRole("button", { name: "Export for the web" }).click();
  await expect(page.locator(".activity")).toContainText("Adapting", { timeout: 300_000 });
  await page.getByRole("button", { name: "Cancel" }).click();
  const stops = await page.evaluateHandle(() => {
    const clicked = new Set();
    new MutationObserver(() => {
      const stop = document.querySelector<HTMLElement>(".learning button");
      if (stop) clicked.add(stop);
      stop?.click();
    }).observe(document.body, { childList: true, subtree: true });
    return clicked;
  });
  const zip = await studio.download(() => page.getByRole("button", { name: "Resume" }).click(), scratch);
  expect(await stops.evaluate(({ size }) => size)).toBeGreaterThan(0);

  const files = unzipSync(readFileSync(zip));
  expect(Object.keys(files)).toEqual(expect.arrayContaining(["index.html", "rescale-player.js", "hls.js"]));
  for (const [name, bytes] of Object.entries(files)) {
    mkdirSync(dirname(join(scratch, name)), { recursive: true });
    writeFileSync(join(scratch, name), bytes);
  }
  const { rungs, verdict } = JSON.parse(readFileSync(join(scratch, "report.json"), "utf8"));
  expect(probe(join(scratch, "master.m3u8")).audio.codec_name).toBe("aac");
  expect(psnrOfLuma(join(scratch, rungs[0].playlist), clip)).toBeCloseTo(rungs[0].played.psnrPlaneY, 1);

  const panel = page.getByRole("region", { name: "Rate–distortion" });
  await expect(panel.getByRole("status")).toContainText(verdict[0]);
  const chart = decodeURIComponent(await panel.getByRole("img").getAttribute("src"));
  expect(chart.match(/>\d+p</g)).toEqual(rungs.map(({ height }) => `>${height}p<`));
  await page.screenshot({ path: test.info().outputPath("rungs.png") });
});
