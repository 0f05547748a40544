import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { rescale } from "../testing/cli.ts";
import { decodeRgba, H264, largestDifference, makeClip, probe, scratchFolder } from "../testing/media.ts";
import { Studio, test } from "./studio.ts";

const scratch = scratchFolder(test.afterAll);
const width = 96;
const height = 64;
const frames = 8;
const frameOf = (video, frame) => video.subarray(frame * 4 * width * height, (frame + 1) * 4 * width * height);

test("on WebGPU a clip goes through HEVC to slider, charts and an export that plays and restores itself", async ({
  studio,
  page,
  context,
}) => {
  const clip = makeClip(join(scratch, "city.mp4"), { width, height, frames, audio: true, codec: H264 });
  await studio.open(clip);
  await studio.choose("Backend", "webgpu");
  await studio.choose("Model", "mimo-vrn");
  await page.getByLabel("QP").fill("22");
  await expect(page.getByText("which lossy coding destroys")).toBeVisible();
  await studio.finished();
  await expect(page.getByTestId("backend")).toContainText("WebGPU (WGSL)");

  const report = JSON.parse(readFileSync(await studio.export("Scores (JSON)", scratch), "utf8"));
  const [ours] = report.results;

  await test.step("the scores are the CLI's, and the table and CSV hold them", async () => {
    expect(report.backend.name).toBe("webgpu");
    const expected = JSON.parse(
      (await rescale(["eval", clip, "--model", "mimo-vrn", "--qp", 22, "--equal-bytes", "--json"])).stdout,
    ).results;
    expect(report.results.map(({ model }) => model)).toEqual(["mimo-vrn", "lanczos", "full-size"]);
    for (const [index, { psnrY, bytes }] of report.results.entries()) {
      expect(Math.abs(psnrY - expected[index].psnrY)).toBeLessThan(0.05);
      expect(Math.abs(bytes / expected[index].bytes - 1)).toBeLessThan(0.01);
      await expect(page.getByRole("table")).toContainText(psnrY.toFixed(2));
    }
    const rows = readFileSync(await studio.export("Scores (CSV)", scratch), "utf8")
      .trim()
      .split("\n");
    expect(rows).toHaveLength(1 + 3 * frames);
    expect(rows[1]).toContain(`city.mp4,mimo-vrn,4,hevc,x265,22,veryfast,420,,0,0,${ours.frames[0].psnrY},`);
  });

  await test.step("a click on a chart seeks", async () => {
    const chart = page.getByRole("figure", { name: "PSNR-Y" });
    await expect(chart.locator(".line")).toHaveCount(3);
    const plot = await chart.locator(".plot").boundingBox();
    await page.mouse.click(plot.x + (plot.width * 6.5) / frames, plot.y + plot.height / 2);
    await studio.showsFrame(6);
    await expect(chart).toContainText(ours.frames[6].psnrY.toFixed(2));
    await expect(page.getByRole("figure", { name: "SSIM-Y" })).toContainText(ours.frames[6].ssimY.toFixed(4));
  });

  const small = await studio.export("Small video", scratch);
  const restored = decodeRgba(await studio.export("Restored video (MKV)", scratch));

  await test.step("the slider shows the source on its left and the restored frame on its right", async () => {
    // ffmpeg's own way to RGB sites 4:2:0 chroma half a pixel off, so the CLI gives the source's pixels.
    const source = join(scratch, "source.mkv");
    await rescale(["down", clip, source, "--model", "lanczos", "--scale", 1]);
    await page.getByRole("button", { name: "1:1" }).click();
    const viewer = await page.getByRole("region", { name: "Comparison" }).boundingBox();
    for (const [x, video, tolerance] of [
      [0.2, restored, 0],
      [0.8, decodeRgba(source), 1],
    ]) {
      await page.getByRole("slider", { name: "A/B slider" }).hover();
      await page.mouse.down();
      await page.mouse.move(viewer.x + x * viewer.width, viewer.y + viewer.height / 2);
      await page.mouse.up();
      expect(largestDifference(await studio.pixels(width, height), frameOf(video, 6))).toBeLessThanOrEqual(tolerance);
    }
  });

  await test.step("the export is HEVC with the source's audio, and plays in ffplay", async () => {
    const { video, audio } = probe(small);
    expect(video).toMatchObject({ codec_name: "hevc", width: 24, height: 16, bytes: ours.bytes });
    expect(audio.hashes).toEqual(probe(clip).audio.hashes);
    const env = { ...process.env, SDL_VIDEODRIVER: "dummy", SDL_AUDIODRIVER: "dummy" };
    const { status, stderr } = spawnSync("ffplay", ["-autoexit", "-nostats", "-vf", "showinfo", small], {
      env,
      encoding: "utf8",
    });
    expect(status).toBe(0);
    expect(stderr).toMatch(/n: +0 pts.* s:24x16/);
    expect(stderr).not.toMatch(/error|invalid/i);
  });

  await test.step("dropped on a newly opened page, it restores itself on each backend", async () => {
    await page.close();
    const fresh = new Studio(await context.newPage());
    await fresh.visit();
    await fresh.open(small);
    await expect(fresh.page.getByRole("banner")).toContainText("96×64 · 8 frames");
    for (const backend of ["webgpu", "ort-webgpu", "wasm"]) {
      await fresh.choose("Backend", backend);
      await fresh.finished();
      const again = await fresh.export("Restored video (MKV)", scratch);
      expect(largestDifference(decodeRgba(again), restored)).toBeLessThanOrEqual(backend === "webgpu" ? 0 : 1);
      expect(probe(again).audio.hashes).toEqual(probe(clip).audio.hashes);
    }
  });
});
