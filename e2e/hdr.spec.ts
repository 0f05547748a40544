import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { unzipSync } from "fflate";
import { rescale } from "../testing/cli.ts";
import { decodeRgba, H264, largestDifference, makeClip, probe, scratchFolder } from "../testing/media.ts";
import { test } from "./studio.ts";

const scratch = scratchFolder(test.afterAll);
const at = (name) => join(scratch, name);
const size = { width: 128, height: 96, frames: 3 };
const TAGS = ["-color_trc", "arib-std-b67", "-color_primaries", "bt2020", "-colorspace", "bt2020nc"];
const HEVC = ["-c:v", "libx265", "-x265-params", "log-level=error", "-crf", 12, "-pix_fmt", "yuv420p10le"];
const makeHlg = () => makeClip(at("hlg.mp4"), { ...size, codec: [...HEVC, ...TAGS] });

const HLG = { pix_fmt: "yuv420p10le", color_transfer: "arib-std-b67", color_primaries: "bt2020" };
const SDR = { pix_fmt: "yuv420p", color_transfer: "bt709", color_primaries: "bt709" };

test("a 10-bit HLG clip stays so, with the CLI's figures, until the setting says otherwise", async ({
  studio,
  page,
}) => {
  const clip = makeHlg();
  await studio.visit("/#model=live-x2&qp=22");
  await studio.open(clip);
  await expect(page.getByRole("banner")).toContainText("10-bit HLG");
  await studio.finished();

  await test.step("the scores and bytes are the CLI's", async () => {
    const { results } = JSON.parse(readFileSync(await studio.export("Scores (JSON)", scratch), "utf8"));
    const { stdout } = await rescale(["eval", clip, "--model", "live-x2", "--qp", 22, "--equal-bytes", "--json"]);
    const expected = JSON.parse(stdout).results;
    expect(results.map(({ model }) => model)).toEqual(expected.map(({ model }) => model));
    for (const [index, { psnrY, psnrPlanes, bytes }] of results.entries()) {
      expect(Math.abs(psnrY - expected[index].psnrY)).toBeLessThan(0.05);
      expect(Math.abs(psnrPlanes.y - expected[index].psnrPlanes.y)).toBeLessThan(0.05);
      expect(Math.abs(bytes / expected[index].bytes - 1)).toBeLessThan(0.01);
    }
  });

  await test.step("only the viewer and the video with the player are tone-mapped", async () => {
    // In RGB, since a converted 4:2:0 clip has its chroma subsampled again. The CLI rounds twice, and the viewer once.
    await rescale(["down", clip, at("rgb.mkv"), "--model", "lanczos", "--scale", 1]);
    await rescale(["up", at("rgb.mkv"), at("sdr.mkv"), "--sdr"]);
    const shown = await studio.leftPicture("source", 0, size.width, size.height);
    expect(largestDifference(shown, decodeRgba(at("sdr.mkv")).subarray(0, shown.length))).toBeLessThanOrEqual(1);
    await expect(page.getByText("HDR is shown tone-mapped")).toBeVisible();
    expect(probe(await studio.export("Restored video (MP4)", scratch)).video).toMatchObject({ ...HLG, width: 128 });
    writeFileSync(
      at("web.mp4"),
      unzipSync(readFileSync(await studio.export("One video with the player", scratch)))["video.mp4"],
    );
    expect(probe(at("web.mp4")).video).toMatchObject({ ...SDR, codec_name: "h264", color_space: "bt709" });
    await expect(page.getByText("The video with the player is 8-bit SDR")).toBeVisible();
  });

  const small = at("small.mp4");
  writeFileSync(small, readFileSync(await studio.export("Small video", scratch)));
  expect(probe(small).video).toMatchObject({ ...HLG, width: 64 });

  await test.step("another setting makes another export", async () => {
    await studio.choose("Depth", "8-bit SDR");
    await expect(page.getByText("was tone-mapped to 8-bit BT.709")).toBeVisible();
    expect(probe(await studio.export("Small video", scratch)).video).toMatchObject(SDR);
  });

  await test.step("so it does for an export that is dropped, which is not offered to the player", async () => {
    await studio.open(small);
    await expect(page.getByRole("navigation", { name: "View" })).toHaveText("Compare");
    expect(probe(await studio.export("Restored video (MP4)", scratch)).video).toMatchObject(SDR);
    await studio.choose("Depth", "10-bit HLG");
    expect(probe(await studio.export("Restored video (MP4)", scratch)).video).toMatchObject(HLG);
  });
});

test("with the browser's AV1, nothing starts until the user has chosen another codec or SDR", async ({
  studio,
  page,
}) => {
  const clip = makeHlg();
  const button = (name) => page.getByRole("button", { name });
  const question = page.getByText("The AV1 encoder here cannot write 10-bit HLG");
  await studio.visit("/#model=lanczos-x2&codec=av1");
  await studio.open(clip);
  await expect(question).toBeVisible();
  await expect(page.locator(".activity")).toHaveText("Waiting for your choice");
  await expect(page.locator("#exports button:enabled")).toHaveCount(0);
  await studio.expectAccessible();
  await button("Use 8-bit SDR").click();
  expect(probe(await studio.export("Small video", scratch)).video).toMatchObject({ ...SDR, codec_name: "av1" });
  await studio.choose("Depth", "10-bit HLG");

  await test.step("nor does a fit or a sweep", async () => {
    await page.getByText("Fit to a size").click();
    await expect(question).toBeVisible();
    await expect(button("Make it fit")).toBeDisabled();
    await button("Rate–distortion").click();
    await studio.choose("Codec", "av1");
    await expect(button("Measure the curves")).toBeDisabled();
    await button("Use HEVC").click();
    await expect(button("Measure the curves")).toBeEnabled();
  });

  await test.step("nor does the queue, even for the clip before", async () => {
    await studio.dropAll([makeClip(at("a.mp4"), { ...size, codec: H264 }), clip]);
    const queue = page.getByRole("dialog", { name: "Queue" });
    await queue.getByRole("button", { name: "Start" }).click();
    await expect(queue.getByRole("alert")).toContainText("Give the file size");
    await queue.getByLabel("File size").fill("9 KB");
    await queue.getByRole("button", { name: "Start" }).click();
    await expect(queue.getByText("which hlg.mp4 needs")).toBeVisible();
    await expect(queue.getByText("Waiting", { exact: true })).toHaveCount(2);
    await expect(queue.getByRole("button", { name: "Start" })).toBeDisabled();
    await queue.getByRole("button", { name: "Use HEVC" }).click();
    await expect(queue.getByRole("button", { name: "Start" })).toBeEnabled();
  });
});
