import { join } from "node:path";
import { expect } from "@playwright/test";
import { H264, makeClip, probe, scratchFolder } from "../testing/media.ts";
import { Studio, test } from "./studio.ts";

const scratch = scratchFolder(test.afterAll);
const clip = makeClip(join(scratch, "clip.mp4"), { width: 64, height: 48, frames: 5, codec: H264 });

/** At the next message that it gets, which it never answers. */
const crash = (page, name) =>
  page
    .workers()
    .findLast((worker) => worker.url().includes(name))
    .evaluate(() => {
      self.postMessage = () => {};
      addEventListener("message", () => reportError(new Error("boom")));
    });

test("a crashed worker is started again, and that is said", async ({ page }) => {
  const studio = new Studio(page);
  await studio.visit("/#model=mimo-vrn&codec=lossless");
  await studio.open(clip);
  await studio.finished();
  await crash(page, "onnx.worker");
  await studio.choose("Codec", "h264");
  await studio.finished();
  await expect(page.getByText(/onnxruntime crashed.*went on/)).toBeVisible();

  await crash(page, "engine.worker");
  await page.getByRole("button", { name: "Next frame" }).click();
  await expect(page.getByRole("alert")).toContainText(/engine crashed .*boom.* started this clip again/);
  await studio.finished();
  await expect(page.getByRole("table", { name: "Clip means" })).toContainText("kbit/s");
});

test("a failed download is named in plain words", async ({ browser, baseURL }) => {
  for (const [file, name] of [
    [/ort-wasm.*wasm$/, "onnxruntime"],
    [/ffmpeg-core.*js$/, "ffmpeg.wasm"],
  ]) {
    const page = await browser.newPage({ serviceWorkers: "block" });
    await page.route(file, (route) => route.abort());
    const studio = new Studio(page);
    await studio.visit(baseURL);
    await studio.open(clip);
    await expect(page.getByRole("alert")).toHaveText(
      `${name} could not be loaded: check the connection, and reload the page.`,
    );
    await page.close();
  }
});

test("a full disk is named, and the export succeeds once there is room", async ({ studio, page, baseURL }) => {
  await studio.visit("/#model=lanczos-x4&codec=lossless");
  await studio.open(clip);
  await studio.finished();
  const browser = await page.context().newCDPSession(page);
  await browser.send("Storage.overrideQuotaForOrigin", { origin: baseURL, quotaSize: 1000 });
  await page.getByRole("button", { name: "Export", exact: true }).click();
  await page.getByRole("button", { name: "Restored video (MKV)" }).click();
  await expect(page.getByRole("alert")).toContainText("is full");
  await expect(page.getByRole("table", { name: "Clip means" })).toContainText("kbit/s");

  await browser.send("Storage.overrideQuotaForOrigin", { origin: baseURL });
  expect(probe(await studio.export("Restored video (MKV)", scratch)).video.times).toHaveLength(5);
});
