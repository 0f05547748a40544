import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { rescale } from "../testing/cli.ts";
import { decodeRgba, ffmpeg, H264, makeClip, probe, scratchFolder } from "../testing/media.ts";
import { test } from "./studio.ts";

const scratch = scratchFolder(test.afterAll);
const width = 96;
const height = 64;
const at = (name) => join(scratch, name);
const frameOf = (path, frame) => decodeRgba(path).slice(4 * width * height * frame, 4 * width * height * (frame + 1));
const textOf = (path) => readFileSync(path, "utf8");
const RIGHT = 1400;

/** Runs the command that a report holds. */
async function reproduce(page, html) {
  const command = await page.evaluate(
    (text) =>
      /^rescale .*/m.exec(
        [...new DOMParser().parseFromString(text, "text/html").querySelectorAll("pre, code")]
          .map((one) => one.textContent)
          .join("\n"),
      )[0],
    html,
  );
  return JSON.parse((await rescale([...command.split(" ").slice(1), "--json"], { cwd: scratch })).stdout);
}

test("files are aligned, scored, charted, shown and reported", async ({ studio, page }) => {
  const source = makeClip(at("source.mp4"), { width, height, frames: 8, codec: H264 });
  ffmpeg("-i", source, "-vf", "trim=start_frame=2,setpts=PTS-STARTPTS", ...H264, "-crf", 24, at("late.mp4"));
  ffmpeg("-i", source, "-vf", "scale=48:32", ...H264, "-crf", 24, at("small.mp4"));
  writeFileSync(at("empty.mp4"), "");
  writeFileSync(at("large.mp4"), Buffer.alloc(100_000, "text"));
  await page.getByRole("button", { name: "Compare files" }).click();
  await page.waitForFunction(() => localStorage["rescale-settings"]?.includes("job=files"));
  await page.reload();
  await studio.dropAll([at("large.mp4"), at("late.mp4"), source, at("empty.mp4"), at("small.mp4")]);
  await expect(page.getByRole("banner")).toContainText("source.mp4");
  await expect(page.getByRole("alert")).toContainText(/large\.mp4.*empty\.mp4 is empty/, { timeout: 60_000 });
  await expect(page.locator(".verdict")).toContainText(/By Y-plane PSNR on the 6 frames .* late.mp4 is best/, {
    timeout: 60_000,
  });
  await expect(page.getByTestId("late.mp4")).toContainText(/kbit\/s.*covers only frames 2 to 7/);
  await expect(page.getByTestId("small.mp4")).toContainText("was enlarged to 96×64");
  await expect(page.getByRole("figure", { name: "PSNR-Y" }).locator(".line")).toHaveCount(2);
  await studio.expectAccessible();

  await test.step("the offset field shows the one in use", async () => {
    const offset = page.locator(".file", { hasText: "late.mp4" }).getByLabel("Offset");
    const enter = (text) => offset.fill(text).then(() => offset.press("Enter"));
    await expect(offset).toHaveValue("-2");
    await studio.choose("Right side", { label: "late.mp4" });
    await expect(page.getByText("It has no such frame")).toBeVisible();
    await enter("50");
    await expect(page.getByRole("alert")).toContainText("shares no frame with the source");
    await expect(offset).toHaveValue("-2");
    await enter("1");
    await expect(page.getByTestId("late.mp4")).toContainText("covers only frames 0 to 4");
    await enter("");
    await expect(offset).toHaveValue("-2");
  });

  await test.step("with VMAF, the report's command gives the same figures", async () => {
    await page.getByLabel("Measure VMAF").check();
    await expect(page.locator(".verdict")).toContainText("By VMAF", { timeout: 60_000 });
    await expect(page.getByRole("figure", { name: "VMAF" }).locator(".line")).toHaveCount(2);
    const { results } = JSON.parse(textOf(await studio.export("Scores (JSON)", scratch)));
    const html = textOf(await studio.export("Report (HTML)", scratch));
    expect(html).toContain("data:image/png");
    const again = await reproduce(page, html);
    expect(again.results.map(({ bytes, offset }) => [bytes, offset])).toEqual(
      results.map(({ bytes, offset }) => [bytes, offset]),
    );
    for (const [index, { vmaf }] of results.entries()) expect(again.results[index].vmaf).toBeCloseTo(vmaf, 1);
  });

  await page.getByRole("button", { name: "Flicker" }).click();
  await expect(page.getByRole("img", { name: "small.mp4: row" })).toHaveAttribute("height", "8");

  await page.getByRole("button", { name: "Rate–distortion" }).click();
  await studio.choose("Metric", "vmaf");
  await expect(page.getByRole("img", { name: "VMAF against bitrate" })).toHaveAttribute("src", /late\.mp4.*small\.mp4/);
  await test.step("curves stand beside the files, in the chart and in the report", async () => {
    await page.getByRole("checkbox", { name: /SelfC/, checked: true }).click();
    await page.getByLabel("Ladder").fill("32p");
    await studio.choose("Codec", "h264");
    await page.getByLabel("QPs").fill("24, 36");
    await page.getByRole("button", { name: "Measure the curves" }).click();
    await expect(page.locator(".summary")).toContainText("By VMAF", { timeout: 120_000 });
    expect(textOf(await studio.export("Report (HTML)", scratch))).toMatch(/late\.mp4.*--qp 24,36.*--metric vmaf/s);
    await page.getByRole("checkbox", { name: "Full size" }).uncheck();
    const svg = textOf(await studio.export("Curves (SVG)", scratch));
    expect([svg.match(/<circle/g).length, /late\.mp4.*small\.mp4/s.test(svg)]).toEqual([2, true]);
    const [header, ...rows] = textOf(await studio.export("Curves (CSV)", scratch))
      .trim()
      .split("\n")
      .map((row) => row.replaceAll(/"[^"]*"/g, "").split(","));
    const labels = rows.map((row) => row[header.indexOf("label")]);
    expect(labels).toEqual(["Lanczos ×2", "Lanczos ×2", "late.mp4", "small.mp4"]);
  });
  await page.getByRole("button", { name: "Compare", exact: true }).click();
  await page.getByRole("button", { name: "Remove late.mp4" }).click();
  await expect(page.getByLabel("Right side").locator("option:checked")).toHaveText("small.mp4");
});

test("files are listed best first, and one can take the source's place", async ({ studio, page }) => {
  const source = makeClip(at("first.mp4"), { width, height, frames: 2, codec: H264 });
  for (const crf of [40, 20]) ffmpeg("-i", source, ...H264, "-crf", crf, at(crf > 30 ? "a.mp4" : "b.mp4"));
  await studio.visit("/#job=files");
  await studio.dropAll([at("a.mp4"), at("b.mp4"), source]);
  await expect(page.locator(".file h2")).toHaveText(["b.mp4", "a.mp4"], { timeout: 60_000 });
  await page.getByRole("button", { name: "Make b.mp4 the source" }).click();
  await expect(page.getByRole("banner")).toContainText("b.mp4");
  await expect(page.locator(".file h2")).toHaveText(["first.mp4", "a.mp4"], { timeout: 60_000 });
});

test("the viewer shows the frame that is scored", async ({ studio, page }) => {
  await studio.visit("/#job=files");
  await studio.open(makeClip(at("rgb.mkv"), { width, height, frames: 3 }));
  const negative = makeClip(at("negative.mkv"), { width, height, frames: 6, filter: "negate" });
  await studio.dropAll([negative], RIGHT);
  await expect(page.getByTestId("negative.mkv")).toContainText("does not look like the source", { timeout: 60_000 });
  await page.getByLabel("Offset").fill("3");
  await page.getByRole("button", { name: "Next frame" }).click();
  await expect
    .poll(() => studio.leftPicture({ label: "negative.mkv" }, 1, width, height))
    .toEqual(frameOf(negative, 4));
});

test("slips, bars, namesakes and a cut-off file are handled as by the CLI", async ({ studio, page }) => {
  const source = makeClip(at("whole.mp4"), { width, height, frames: 10, codec: H264 });
  const filter = "select='not(between(n,4,5))',setpts=N/FRAME_RATE/TB,pad=iw:ih+16:0:8";
  ffmpeg("-i", source, "-vf", filter, ...H264, "-crf", 20, at("lossy.mp4"));
  ffmpeg("-i", source, ...H264, "-g", 1, "-movflags", "faststart", at("intra.mp4"));
  const whole = readFileSync(at("intra.mp4"));
  writeFileSync(at("cut.mp4"), whole.subarray(0, 0.8 * whole.length));
  await studio.visit("/#job=files");
  await studio.open(source);
  for (const file of ["lossy.mp4", "cut.mp4"]) await studio.dropAll([[at(file), "out.mp4"]], RIGHT);
  await expect(page.locator(".verdict")).toContainText("out.mp4 (2) is not ranked", { timeout: 90_000 });
  await expect(page.getByTestId("out.mp4")).toContainText(/has bars.*lost the source's frames 4 to 5/);
  const [ours, cut] = JSON.parse(textOf(await studio.export("Scores (JSON)", scratch))).results;
  const [byCli] = JSON.parse((await rescale(["compare", source, at("lossy.mp4"), "--json"])).stdout).results;
  expect(ours.psnrPlanes).toEqual(byCli.psnrPlanes);
  expect(cut.bytes).toBeLessThan(0.8 * whole.length);
});

test("a round trip has VMAF and a report, and its export is scored as played and as restored", async ({
  studio,
  page,
}) => {
  await studio.visit("/#model=selfc-codec&codec=h264&backend=wasm");
  await studio.open(makeClip(at("clip.mp4"), { width, height, frames: 3, codec: H264 }));
  await studio.finished();
  const means = page.getByRole("table", { name: "Clip means" });
  await expect(means).not.toContainText("VMAF");
  await studio.choose("Judge by", "vmaf");
  await studio.finished();
  await expect(means).toContainText(/VMAF \d+\.\d\d/);
  await expect(page.getByText("An ordinary player shows")).toContainText("VMAF");
  const [ours] = JSON.parse(textOf(await studio.export("Scores (JSON)", scratch))).results;
  const again = await reproduce(page, textOf(await studio.export("Report (HTML)", scratch)));
  expect([again.metric, again.results[0].name, again.results[0].codec]).toEqual(["vmaf", ours.name, ours.codec]);

  await studio.dropAll([[await studio.export("Small video", scratch), "ours.mp4"]], RIGHT);
  await expect(page.getByTestId("ours.mp4, as played")).toContainText(ours.played.vmaf.toFixed(2), { timeout: 60_000 });
  await expect(page.getByTestId("ours.mp4, restored")).toContainText(ours.vmaf.toFixed(2), { timeout: 60_000 });
});

test("a compared file gets adapted weights, after a cancel too, and a cropped one is refused", async ({
  studio,
  page,
}) => {
  const source = makeClip(at("master.mp4"), { width, height, frames: 4, codec: H264 });
  ffmpeg("-i", source, "-vf", "scale=60:32", ...H264, "-crf", 28, at("rung.mp4"));
  ffmpeg("-i", source, "-vf", "crop=80:48:8:8", ...H264, "-crf", 28, at("cropped.mp4"));
  await page.getByRole("button", { name: "Compare files" }).click();
  await studio.dropAll([source, at("rung.mp4"), at("cropped.mp4")]);
  await studio.choose("Effort", "fast");
  const buttonOf = (file, name) => page.locator(".file", { hasText: file }).getByRole("button", { name });
  await buttonOf("cropped.mp4", "Add adapted weights").click();
  await expect(page.getByRole("alert")).toContainText("its picture is cropped", { timeout: 60_000 });

  await buttonOf("rung.mp4", "Add adapted weights").click();
  await page.getByRole("button", { name: "Cancel" }).click();
  await page.getByRole("button", { name: "Resume" }).click();
  const saved = await studio.download(() => buttonOf("rung.mp4", "Save it").click({ timeout: 300_000 }), scratch);
  await expect(page.locator(".file", { hasText: "rung.mp4" })).toContainText(/bytes than the best plain encode/);
  await studio.expectAccessible();
  expect(saved).toMatch(/rung\.adapted\.mp4$/);
  expect(probe(saved).video.hashes).toEqual(probe(at("rung.mp4")).video.hashes);
  expect((await rescale(["up", saved, at("rung.mkv")])).stdout).toContain(`${width}×${height}`);
});
