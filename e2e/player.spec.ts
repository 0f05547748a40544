import { once } from "node:events";
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "@playwright/test";
import { unzipSync } from "fflate";
import { withSets } from "../packages/player/test/with-sets.ts";
import { chromiumOptions, WEBGPU_CANVAS } from "../scripts/tools.js";
import { rescale } from "../testing/cli.ts";
import { host } from "../testing/host.ts";
import { ffmpeg, H264, makeClip, probe, ROOT, scratchFolder } from "../testing/media.ts";
import { lossOf, makeForeign, makeSmall, PAGE, restoredFrames, SIZE } from "./player.ts";
import { Studio } from "./studio.ts";

test.use({ launchOptions: chromiumOptions(WEBGPU_CANVAS) });
test.setTimeout(120_000);

/** A software adapter takes a while over version 2's kernels. */
const COMPILING = { timeout: 90_000 };

const scratch = scratchFolder(test.afterAll);
const at = (name) => join(scratch, name);
const requests = [];
let site = null;
let usual = null;
let second = null;

test.beforeAll(async () => {
  writeFileSync(at("index.html"), PAGE);
  usual = await makeSmall(scratch, "usual", "camera");
  second = await makeSmall(scratch, "second", "camera", "bt709", "tv", "live@2");
  site = await host([scratch, join(ROOT, "dist")], (request, response) => {
    requests.push(request);
    if (request.url.endsWith("?cors")) response.setHeader("Access-Control-Allow-Origin", "*");
    if (request.url.endsWith("?whole")) delete request.headers.range;
  });
});
test.afterAll(() => site.close());

const show = (page, attributes) => page.evaluate((own) => show(own).then(() => video.restoration.state), attributes);
const lossOn = async (page, frames) => lossOf(await page.evaluate(() => pixels()), frames);

/** The browser's own picture is in view, and moves. */
async function expectPlain(page, reason) {
  await page.evaluate(() => video.play());
  await page.waitForFunction((own) => video.restoration.state.reason === own && events.includes(own), reason);
  await page.evaluate(
    () => new Promise((shown) => video.requestVideoFrameCallback(() => video.requestVideoFrameCallback(shown))),
  );
  await expect(page.locator("canvas")).toBeHidden();
  await expect(page.locator("video")).toHaveCSS("object-position", "50% 50%");
}

test("the player is one small file, without the large libraries", () => {
  const code = readFileSync(join(ROOT, "dist/rescale-player.js"));
  expect(gzipSync(code).length).toBeLessThanOrEqual(200_000);
  expect(String(code)).not.toMatch(/onnxruntime|ffmpeg-core|SharedArrayBuffer\(|hlsManifestLoaded/);
  expect(String(code).match(/\bimport\s*[({"][^)]*/g)).toEqual(["import(`./hls.js`"]);
});

test("its canvas scores as rescale up does, paused and playing, whatever the content and its colours", async ({
  page,
}) => {
  await page.goto(site.url);
  for (const kind of [
    ["camera", "smpte170m", "tv"],
    ["camera", "bt709", "pc"],
    ["drawn", "bt709", "tv"],
    ["drawn", "smpte170m", "pc"],
  ]) {
    const frames = await makeSmall(scratch, kind.join("-"), ...kind);
    expect((await show(page, `src="${kind.join("-")}.mp4"`)).message).toBe("The video is restored.");
    const paused = await lossOn(page, frames);
    await page.evaluate(() => video.play().then(() => restored(3)));
    const playing = await lossOn(page, frames);
    console.log(`${kind}: ${paused.toFixed(3)} dB below when paused, ${playing.toFixed(3)} dB when playing`);
    expect(Math.max(Math.abs(paused), Math.abs(playing)), `${kind}`).toBeLessThan(0.15);
  }
});

test("version 2 plays at the light exit where the full one is too slow, and a paused frame gets the full one", async ({
  page,
}) => {
  const small = withSets(at("second.mp4"), at("adapted.mp4"), [{ start: 0, set: 0 }]);
  const full = { ...second, restored: await restoredFrames(small) };
  const light = { ...second, restored: await restoredFrames(small, "--exit", "light") };
  expect(Math.abs(lossOf(light.restored[0], full))).toBeGreaterThan(0.5);
  await page.goto(site.url);
  expect((await show(page, 'src="adapted.mp4"')).exit).toBe("full");
  const state = await page.evaluate(async () => {
    const { dispatchWorkgroups } = GPUComputePassEncoder.prototype;
    const { onSubmittedWorkDone } = GPUQueue.prototype;
    let dispatches = 0;
    GPUComputePassEncoder.prototype.dispatchWorkgroups = function (...counts) {
      dispatches = this.count = (this.count ?? 0) + 1;
      dispatchWorkgroups.apply(this, counts);
    };
    GPUQueue.prototype.onSubmittedWorkDone = function () {
      const delay = dispatches > 8 ? 700 : 0;
      return onSubmittedWorkDone.call(this).then(() => new Promise((done) => setTimeout(done, delay)));
    };
    let reported = null;
    video.addEventListener("restorationchange", ({ detail }) => (reported = detail));
    await video.play();
    await until(() => reported?.exit === "light");
    await restored(2);
    return reported;
  });
  expect(state).toMatchObject({ restoring: true, reason: null, message: expect.stringContaining("light exit") });
  const playing = await lossOn(page, light);
  await page.evaluate(() => video.pause() ?? until(() => video.restoration.state.exit === "full"));
  const paused = await lossOn(page, full);
  console.log(`version 2: ${paused.toFixed(3)} dB below when paused, ${playing.toFixed(3)} dB at the light exit`);
  expect(Math.max(Math.abs(paused), Math.abs(playing))).toBeLessThan(0.15);
});

test("after a seek, a frame gets its own set of weights, and nothing is compiled or allocated", async ({ page }) => {
  const stretches = [0, 1, 0].map((set, index) => ({ start: 2 * index, set }));
  await page.goto(site.url);
  for (const [name, { source }] of Object.entries({ usual, second })) {
    const restored = await restoredFrames(withSets(at(`${name}.mp4`), at(`${name}-sets.mp4`), stretches));
    await show(page, `src="${name}-sets.mp4"`);
    await page.evaluate(() => countCalls([GPUDevice, "createBuffer", "createTexture", "createShaderModule"]));
    for (const frame of [3, 1, 2, 4]) {
      const sought = await page.evaluate((time) => pixelsAt(time), (frame + 0.1) / 3);
      const loss = lossOf(sought, { source: [source[frame]], restored: [restored[frame]] });
      console.log(`${name}, frame ${frame}: ${loss.toFixed(3)} dB below`);
      expect(Math.abs(loss), `${name}, frame ${frame}`).toBeLessThan(0.15);
    }
    expect(await page.evaluate(() => calls)).toEqual({});
  }
});

test("another encoder's file is stretched and coloured as our tag says", async ({ page }) => {
  const frames = { ...usual, restored: await restoredFrames(makeForeign(scratch, "usual")) };
  await page.goto(site.url);
  expect((await show(page, 'src="usual.vp9.mp4"')).exit).toBe("full");
  const paused = await lossOn(page, frames);
  await page.evaluate(() => video.play().then(() => restored(3)));
  const playing = await lossOn(page, frames);
  console.log(`VP9: ${paused.toFixed(3)} dB below when paused, ${playing.toFixed(3)} dB when playing`);
  expect(Math.max(Math.abs(paused), Math.abs(playing))).toBeLessThan(0.15);
});

test("its range is right where the decoder changes it, as on macOS, or misnames it, as in Safari", async ({ page }) => {
  const full = await makeSmall(scratch, "full", "camera", "bt709", "pc");
  const squeeze = ["-vf", "scale=in_range=pc:out_range=tv", "-pix_fmt", "yuv420p", "-color_range", "tv", "-qp", 0];
  ffmpeg("-i", at("full.mp4"), ...squeeze, at("squeezed.mp4"));
  expect(probe(at("squeezed.mp4")).format.tags.comment).toContain('"fullRange":true');
  await page.goto(site.url);
  await show(page, 'src="squeezed.mp4"');
  expect(Math.abs(await lossOn(page, full))).toBeLessThan(0.15);

  ffmpeg("-i", at("second.mp4"), "-c", "copy", "-map_metadata", -1, at("untagged.mp4"));
  await page.evaluate(() => void Object.defineProperty(VideoColorSpace.prototype, "fullRange", { value: true }));
  await show(page, 'scale="2" src="untagged.mp4"');
  expect(Math.abs(await lossOn(page, second))).toBeLessThan(0.15);
});

test("a frame takes nine dispatches, one draw, and no read-back, allocation or compilation", async ({ page }) => {
  await page.goto(site.url);
  await show(page, 'src="usual.mp4"');
  const { counted, restoration } = await page.evaluate(async () => {
    await video.play().then(() => restored(2));
    countCalls(
      [GPUComputePassEncoder, "dispatchWorkgroups"],
      [GPURenderPassEncoder, "draw"],
      [GPUBuffer, "mapAsync"],
      [VideoFrame, "copyTo"],
      [GPUDevice, "createBuffer", "createTexture", "createShaderModule", "createComputePipelineAsync"],
    );
    await until(() => calls.draw >= 3);
    const { framesRestored, framesSkipped, gpuMilliseconds } = video.restoration;
    return { counted: calls, restoration: { framesRestored, framesSkipped, gpuMilliseconds } };
  });
  expect(counted).toEqual({ dispatchWorkgroups: 9 * counted.draw, draw: counted.draw });
  expect(restoration.framesRestored).toBeGreaterThan(3);
  expect(restoration.framesSkipped).toBeGreaterThanOrEqual(0);
  expect(restoration.gpuMilliseconds).toBeGreaterThan(0);
});

test("it behaves as a video does: events, keys, captions, the switch, full screen and another source", async ({
  page,
}) => {
  writeFileSync(at("words.vtt"), "WEBVTT\n\n00:00.000 --> 00:09.000\nHello\n");
  await page.goto(site.url);
  await show(page, '><source src="usual.mp4"><track default src="words.vtt"');
  const video = page.locator("video");
  const canvas = page.locator("canvas");
  expect(await canvas.boundingBox()).toEqual(await video.boundingBox());
  await page.waitForFunction(() => video.textTracks[0].cues?.[0]?.text === "Hello");

  await page.evaluate(() => {
    video.onplay = () => events.push("play");
    video.focus();
  });
  await page.keyboard.press("Space");
  await page.waitForFunction(() => !video.paused && events.includes("play"));
  await page.evaluate(() => video.setAttribute("plain", ""));
  await expectPlain(page, "switched-off");
  await page.evaluate(() => Object.assign(video, { plain: false }).pause());
  await expect(canvas).toBeVisible();
  await page.evaluate(() => video.removeAttribute("controls"));
  const captioned = await video.screenshot({ path: test.info().outputPath("captions.png") });
  await page.evaluate(() => Object.assign(video.textTracks[0], { mode: "hidden" }).mode);
  expect(captioned.equals(await video.screenshot())).toBe(false);

  await page.evaluate(() => video.nativeEl.requestFullscreen());
  await expect.poll(async () => (await canvas.boundingBox()).height).toBe(page.viewportSize().height);
  await page.screenshot({ path: test.info().outputPath("full-screen.png") });
  await page.evaluate(() => document.exitFullscreen());
  await expect.poll(() => canvas.boundingBox()).toEqual({ x: 8, y: 8, width: 384, height: 288 });

  await page.evaluate(() => video.setAttribute("src", "usual.source.mp4"));
  await page.waitForFunction(() => video.videoWidth === 128 && video.restoration.state.restoring, null, COMPILING);
});

test("a function restores a stream without a tag in the page's own video, and leaves it as it was", async ({
  page,
}) => {
  ffmpeg(
    "-i",
    at("second.mp4"),
    "-c",
    "copy",
    "-map_metadata",
    -1,
    "-movflags",
    "empty_moov+default_base_moof+frag_keyframe",
    at("stream.mp4"),
  );
  await page.goto(site.url);
  const [restored, before, after] = await page.evaluate(async () => {
    const own = document.body.appendChild(document.createElement("video"));
    const source = new MediaSource();
    own.src = URL.createObjectURL(source);
    const before = document.body.innerHTML;
    const restoration = restoreVideo(own, { scale: 2 });
    await until(() => source.readyState === "open");
    const buffer = source.addSourceBuffer('video/mp4; codecs="avc1.64000a"');
    buffer.appendBuffer(await (await fetch("stream.mp4")).arrayBuffer());
    await until(() => own.buffered.length > 0);
    own.currentTime = 1;
    await until(() => restoration.state.restoring);
    const restored = await pixels(restoration);
    restoration.detach();
    return [restored, before, document.body.innerHTML];
  });
  expect(Math.abs(lossOf(restored, second))).toBeLessThan(0.15);
  expect(after).toBe(before);
});

test("it reads the tag from a part of the file, at its start or its end, and from a host that has no ranges", async ({
  page,
}) => {
  const noise = ["-f", "lavfi", "-i", "anoisesrc=d=20", "-c:v", "copy", "-b:a", "256k"];
  ffmpeg("-i", at("usual.mp4"), ...noise, "-movflags", "+faststart", at("front.mp4"));
  ffmpeg("-i", at("front.mp4"), "-c", "copy", at("back.mp4"));
  await page.goto(site.url);
  for (const name of ["front.mp4", "back.mp4", "back.mp4?whole"]) {
    requests.length = 0;
    await show(page, `src="${name}"`);
    await expect(page.locator("canvas")).toHaveAttribute("width", String(SIZE.width));
    if (name.includes("?")) continue;
    const ranges = requests.flatMap(({ headers }) => (headers["sec-fetch-dest"] === "empty" ? headers.range : []));
    const bytes = ranges.map((range) => range.match(/\d+/g)).reduce((sum, [from, to]) => sum + (to - from + 1), 0);
    expect(bytes).toBeLessThan(readFileSync(at(name)).length / 3);
  }
});

test("the plain video plays without WebGPU", async ({ page }) => {
  await page.addInitScript(() => delete Navigator.prototype.gpu);
  await page.goto(site.url);
  await show(page, 'src="usual.mp4"');
  await expectPlain(page, "no-webgpu");
});

test("the plain video plays on when the device is lost, and the next play gets a new one", async ({ page }) => {
  await page.goto(site.url);
  await show(page, 'src="usual.mp4"');
  await page.evaluate(async () => {
    await video.play().then(() => restored(2));
    video.restoration.canvas.getContext("webgpu").getConfiguration().device.destroy();
  });
  await expectPlain(page, "device-lost");
  await page.evaluate(() => video.pause() ?? video.play());
  await expect(page.locator("canvas")).toBeVisible();
});

test("a source from another origin plays plainly and is not fetched, unless it has CORS", async ({ page }) => {
  await page.goto(site.url);
  const other = site.url.replace("localhost", "other.localhost");
  requests.length = 0;
  await show(page, `src="${other}/usual.mp4"`);
  await expectPlain(page, "cross-origin");
  expect(requests.filter(({ headers }) => headers["sec-fetch-dest"] === "empty")).toEqual([]);
  await show(page, `crossorigin src="${other}/usual.mp4?cors"`);
  expect(Math.abs(await lossOn(page, usual))).toBeLessThan(0.15);
});

test("the export of a model that is not real-time plays plainly", async ({ page }) => {
  copyFileSync(join(ROOT, "testing/exports/cleanup-1.h264.mp4"), at("cleanup.mp4"));
  await page.goto(site.url);
  expect((await show(page, 'src="cleanup.mp4"')).message).toContain("cleanup");
  await expectPlain(page, "unsupported-model");
});

test("on a GPU that cannot keep up the plain video plays, and a paused frame is restored", async ({ page }) => {
  await page.goto(site.url);
  await show(page, 'src="usual.mp4"');
  await page.evaluate(async () => {
    await video.play().then(() => restored(2));
    const { onSubmittedWorkDone } = GPUQueue.prototype;
    GPUQueue.prototype.onSubmittedWorkDone = function () {
      return onSubmittedWorkDone.call(this).then(() => new Promise((done) => setTimeout(done, 2500)));
    };
  });
  await expectPlain(page, "too-slow");
  expect(await page.evaluate(() => video.restoration.framesSkipped)).toBeGreaterThan(0);
  await page.evaluate(() => video.pause());
  await expect(page.locator("canvas")).toBeVisible();
  expect(Math.abs(await lossOn(page, usual))).toBeLessThan(0.15);
});

async function expectRestoringPage(page, url) {
  await page.goto(url);
  await expect(page.getByRole("status")).toHaveText("The video is restored.", COMPILING);
  await page.getByLabel("Restore").uncheck();
  await expect(page.getByRole("status")).toHaveText("Restoring is switched off.");
}

test("rescale play serves the page, and refuses what is no video", async ({ page }) => {
  const name = '.<b>a&"b #1%.mp4';
  copyFileSync(at("usual.mp4"), at(name));
  const { child } = rescale(["play", at(name), "--port", 0]);
  try {
    const [url] = /http\S+/.exec((await once(child.stdout, "data")).join());
    await expectRestoringPage(page, url);
    await expect(page.getByRole("heading")).toHaveText(name.slice(0, -4));
    expect((await page.request.get(`${url}usual.mp4`)).status()).toBe(404);
  } finally {
    child.kill();
  }
  expect(await rescale(["play", at("index.html")])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("not a video"),
  });
});

test("the studio's single video with the player works from a static host, and its video plays when it is dropped", async ({
  page,
}) => {
  const studio = new Studio(page);
  await studio.visit("/#model=live-x2&backend=wasm&codec=av1");
  await studio.open(makeClip(at("clip.mp4"), { ...SIZE, frames: 3, codec: H264 }));
  await studio.finished();
  const files = unzipSync(readFileSync(await studio.export("One video with the player", scratch)));
  expect(Object.keys(files).sort()).toEqual(["index.html", "rescale-player.js", "video.mp4"]);
  const folder = at("unpacked");
  mkdirSync(folder);
  for (const [name, bytes] of Object.entries(files)) writeFileSync(join(folder, name), bytes);
  expect(probe(join(folder, "video.mp4")).video.codec_name).toBe("h264");

  await studio.open(join(folder, "video.mp4"));
  await page.waitForFunction(
    () => document.querySelector("rescale-video")?.restoration?.framesRestored > 0,
    null,
    COMPILING,
  );
  const unpacked = await host([folder]);
  await expectRestoringPage(page, unpacked.url);
  unpacked.close();
});

test("it restores another program's encode as rescale up does, though that is stretched and names no colours", async ({
  page,
}) => {
  const source = at("usual.source.mp4");
  const unnamed = "setparams=colorspace=unknown:color_primaries=unknown:color_trc=unknown";
  const flags = ["-colorspace", "unknown", "-color_primaries", "unknown", "-color_trc", "unknown", "-crf", 20];
  ffmpeg("-i", source, "-vf", `scale=80:48,setsar=1,${unnamed}`, ...flags, at("theirs.mp4"));
  await rescale(["adapt", source, at("theirs.mp4"), at("theirs.adapted.mp4"), "--effort", "fast"]);
  const frames = { source: usual.source, restored: await restoredFrames(at("theirs.adapted.mp4")) };
  await page.goto(site.url);
  expect((await show(page, 'src="theirs.adapted.mp4"')).message).toBe("The video is restored.");
  await page.waitForFunction(() => video.restoration.state.exit === "full", null, COMPILING);
  const loss = await lossOn(page, frames);
  console.log(`a foreign encode: ${loss.toFixed(3)} dB below`);
  expect(Math.abs(loss)).toBeLessThan(0.15);
});
