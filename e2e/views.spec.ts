import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { decodeRgba, H264, largestDifference, makeClip, probe, scratchFolder } from "../testing/media.ts";
import { test } from "./studio.ts";

const scratch = scratchFolder(test.afterAll);
const width = 48;
const height = 32;
const clip = () => makeClip(join(scratch, "clip.mp4"), { width, height, frames: 6, codec: H264 });

test.use({ colorScheme: "dark", permissions: ["clipboard-read", "clipboard-write"] });

test("every view shows the two sides' own pixels", async ({ studio, page }) => {
  await studio.visit("/#model=bicubic-x4&codec=lossless");
  await studio.open(clip());
  await studio.finished();
  const playhead = page.getByRole("slider", { name: "Playhead" });
  const [{ frames }] = JSON.parse(readFileSync(await studio.export("Scores (JSON)", scratch), "utf8")).results;
  const worst = frames.toSorted((a, b) => a.psnrY - b.psnrY)[0].frame;
  await playhead.press(worst === 0 ? "End" : "Home");
  await playhead.press("w");
  const restored = await studio.leftPicture("restored", worst, width, height);
  const source = await studio.leftPicture("source", worst, width, height);
  const shown = async (name) => {
    await expect(page.getByRole("img", { name })).toHaveAttribute("data-ready", "true");
    return studio.pixels(width, height);
  };

  await playhead.press("t");
  expect(await shown(": source")).toEqual(source);
  await playhead.press("t");
  expect(await shown(": restored")).toEqual(restored);

  await playhead.press("v");
  const amplified = source.map((level, i) => (i % 4 === 3 ? 255 : Math.min(255, 8 * Math.abs(level - restored[i]))));
  expect(await shown(": difference")).toEqual(amplified);

  await test.step("the readout and the PNG hold what is on screen", async () => {
    const box = await page.locator(".viewer canvas").boundingBox();
    await page.mouse.move(box.x + box.width / 2 + 3, box.y + box.height / 2 + 3);
    const [x, y, ...levels] = (await page.getByTestId("readout").innerText()).match(/\d+/g).map(Number);
    expect(largestDifference([x, y], [width / 2 + 3, height / 2 + 3])).toBeLessThanOrEqual(1);
    const at = 4 * (y * width + x);
    expect(levels).toEqual([...source.slice(at, at + 3), ...restored.slice(at, at + 3)]);

    const png = await studio.download(() => playhead.press("p"), scratch);
    expect(png).toContain(`clip.frame-${worst}.png`);
    expect(probe(png).video.width).toBe(box.width);
    expect(Buffer.from(decodeRgba(png)).includes(amplified.slice(0, 4 * width))).toBe(true);
  });

  await playhead.press("v");
  expect(await shown(": ssim")).not.toEqual(amplified);
  await studio.choose("Comparison view", "beside");
  await expect(page.locator('.viewer [data-ready="true"]')).toHaveCount(2);
  await studio.expectAccessible();

  await test.step("a loop stays inside the marked range", async () => {
    for (const key of ["Home", "ArrowRight", "i", "ArrowRight", "o", "l", "Space"]) await playhead.press(key);
    const seen = await playhead.evaluate(
      (element) =>
        new Promise((done) => {
          const frames = [];
          new MutationObserver(() => frames.push(element.ariaValueNow) === 6 && done(frames)).observe(element, {
            attributeFilter: ["aria-valuenow"],
          });
        }),
    );
    expect([...new Set(seen)].sort()).toEqual(["1", "2"]);
  });

  await page.setViewportSize({ width: 390, height: 800 });
  await studio.expectAccessible();
});

test("settings outlast a reload, travel in a link, and are named where they cannot", async ({ studio, page }) => {
  await studio.visit("/#model=lanczos-x2&codec=lossless&qp=99&rival=<b>gone</b>&later=1");
  await expect(page.getByRole("alert")).toContainText("were left out: qp=99, rival=<b>gone</b>.");
  await studio.visit("/#model=selfc-codec%2Btvrn&qp=30.25");
  await expect(page.getByRole("alert")).toContainText("were left out: model=selfc-codec+tvrn.");
  await studio.visit("/#model=tvrn+selfc-codec&qp=30.25");
  await page.waitForFunction(() => /model=tvrn%2Bselfc-codec.*qp=30.25/.test(localStorage["rescale-settings"]));
  await studio.visit("/#model=lanczos-x2&codec=lossless");
  await studio.open(clip());
  await studio.choose("Backend", "wasm");
  await studio.choose("Model", "bicubic-x4");

  await page.reload();
  await studio.open(clip());
  await expect(page.getByLabel("Backend")).toHaveValue("wasm");
  await page.getByRole("button", { name: "Copy a link" }).click();
  expect(new URL(await page.evaluate(() => navigator.clipboard.readText())).hash).toBe(
    "#model=bicubic-x4&codec=lossless&qp=27&preset=veryfast&chroma=420&tune=none&rate=qp",
  );
});
