import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { rescale } from "../testing/cli.ts";
import { H264, makeClip, probe, scratchFolder } from "../testing/media.ts";
import { test } from "./studio.ts";

const scratch = scratchFolder(test.afterAll);
const width = 64;
const height = 32;
const frames = 8;

test("tvrn marks its frames, shows them over time, and chains into one file that restores itself", async ({
  studio,
  page,
}) => {
  const clip = makeClip(join(scratch, "clip.mp4"), { width, height, frames, codec: H264 });
  await studio.visit("/#model=tvrn");
  await studio.open(clip);
  await studio.finished();

  const { results } = JSON.parse(readFileSync(await studio.export("Scores (JSON)", scratch), "utf8"));
  expect(results.map(({ model }) => model)).toEqual(["tvrn", "blend", "minterpolate", "full-size"]);
  const expected = JSON.parse(
    (await rescale(["eval", clip, "--model", "tvrn", "--qp", 27, "--equal-bytes", "--json"])).stdout,
  ).results;
  for (const [index, { between, spread, psnrY }] of results.entries()) {
    expect(Math.abs(psnrY - expected[index].psnrY)).toBeLessThan(0.05);
    await expect(page.getByRole("table")).toContainText(`${psnrY.toFixed(2)} ±${spread.toFixed(1)}`);
    if (between) await expect(page.getByRole("table")).toContainText(between.psnrY.toFixed(2));
  }
  const playhead = page.getByRole("slider", { name: "Playhead" });
  await expect(playhead).toHaveAttribute("aria-valuetext", /Frame 0, kept/);
  await playhead.press("ArrowRight");
  await expect(playhead).toHaveAttribute("aria-valuetext", /Frame 1, in between/);
  const restored = await studio.leftPicture("restored", 1, width, height);

  await page.getByRole("button", { name: "Flicker" }).click();
  await page.getByLabel("Row", { exact: true }).fill("5");
  const profile = page.getByRole("img", { name: "Restored: row 5 of frames 0–7" });
  await expect
    .poll(() => profile.evaluate((canvas) => [...canvas.getContext("2d").getImageData(0, 1, 64, 1).data]))
    .toEqual([...restored.subarray(4 * width * 5, 4 * width * 6)]);
  await studio.expectAccessible();

  await studio.choose("Shrink the kept frames with", "live-x2");
  await page.getByLabel("Scale", { exact: true }).fill("4");
  await page.getByLabel("Scale", { exact: true }).press("Enter");
  await expect(page.locator(".small-video")).toContainText("16×8");

  await studio.choose("Compare with a second model", "mimo-vrn");
  await expect(page.getByText(/The second model is MIMO-VRN.*lossy coding destroys/)).toBeVisible();
  await studio.choose("Compare with a second model", "");

  await studio.choose("Shrink the kept frames with", "selfc-codec");
  const small = await studio.export("Small video", scratch);
  expect(probe(small).video).toMatchObject({ width: 32, height: 16, nb_frames: "4" });
  await page.getByRole("button", { name: "Compare", exact: true }).click();
  await studio.finished();
  const chained = await studio.leftPicture("restored", 1, width, height);
  await studio.open(small);
  await studio.finished();
  await playhead.press("ArrowRight");
  expect(await studio.leftPicture("restored", 1, width, height)).toEqual(chained);
});
