// A ladder in real hls.js and Shaka Player, with and without our player.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { chromiumOptions, WEBGPU_CANVAS } from "../scripts/tools.js";
import { host } from "../testing/host.ts";
import { ROOT, scratchFolder } from "../testing/media.ts";
import { FPS, makeLadder, RUNGS } from "./ladder.ts";
import { lossOf, PAGE, psnr, SIZE } from "./player.ts";

test.use({ launchOptions: chromiumOptions(WEBGPU_CANVAS) });
test.setTimeout(120_000);

const scratch = scratchFolder(test.afterAll);
const at = (name) => join(scratch, name);
const requests = [];
let site = null;
let ladder = null;

test.beforeAll(async () => {
  writeFileSync(at("index.html"), PAGE);
  ladder = await makeLadder(scratch);
  const libraries = ["hls.js", "shaka-player"].map((name) => join(ROOT, "node_modules", name, "dist"));
  site = await host([scratch, at("site"), ...libraries], ({ url, headers }) => void requests.push(headers.host + url));
});
test.afterAll(() => site.close());
test.beforeEach(({ page }) => {
  requests.length = 0;
  return page.goto(site.url);
});

const fetched = (part) => requests.filter((url) => url.includes(part)).map((url) => url.replace(/^[^/]*/, ""));

/** Each gives `own`, the page's video, and `switchTo`, which takes a rung's place from the top. */
const PLAYERS = {
  "hls.js": {
    script: "hls.min.js",
    async start(restores) {
      window.player = new Hls({ startLevel: 2 });
      if (restores) window.restoration = restoreVideo(own, { stream: player });
      player.on(Hls.Events.ERROR, (_, { fatal, details }) => fatal && events.push(details));
      player.attachMedia(own);
      player.loadSource("site/master.m3u8");
      window.switchTo = (rung) => (player.currentLevel = 2 - rung);
      window.showSubtitles = () => (player.subtitleTrack = 0);
      window.capped = () => player.autoLevelCapping === 1;
    },
  },
  Shaka: {
    script: "shaka-player.compiled.js",
    async start(restores) {
      window.player = new shaka.Player();
      if (restores) window.restoration = restoreVideo(own, { stream: player });
      player.addEventListener("error", ({ detail }) => events.push(detail.code));
      player.configure("abr.enabled", false);
      await player.attach(own);
      await player.load("site/master.m3u8");
      const tracks = player.getVariantTracks().sort((a, b) => b.bandwidth - a.bandwidth);
      window.switchTo = (rung) => player.selectVariantTrack(tracks[rung], true);
      window.showSubtitles = () => player.selectTextTrack(player.getTextTracks()[0]);
      window.capped = () => player.getConfiguration().abr.restrictions.maxBandwidth === tracks[1].bandwidth;
    },
  },
};

async function start(page, name, restores) {
  await page.addScriptTag({ url: PLAYERS[name].script });
  await page.evaluate(() => {
    window.own = document.body.appendChild(
      Object.assign(document.createElement("video"), { muted: true, width: 384, height: 288 }),
    );
  });
  await page.evaluate(PLAYERS[name].start, restores);
  await page.waitForFunction(() => own.readyState >= 2);
}

/** Seeks once the new rung has replaced the old one in the buffer. The player's own seek can overtake that, so callers retry. */
async function showFrame(page, rung, frame) {
  const time = (frame + 0.1) / FPS;
  await page.evaluate(
    async ([rung, time]) => {
      const isWhole = () => own.buffered.length > 0 && own.buffered.end(own.buffered.length - 1) > 5.9;
      const seek = (to) => new Promise((done) => Object.assign(own, { currentTime: to, onseeked: done }));
      await seek(time + 0.02);
      if (window.rung !== rung) {
        await until(isWhole);
        const appended = new Promise((done) => (window.onAppend = done));
        window.rung = rung;
        switchTo(rung);
        await appended;
        await until(isWhole);
      }
      const presented = new Promise((done) => own.requestVideoFrameCallback(done));
      await seek(time);
      await presented;
    },
    [rung, time],
  );
}

function tellOfAppends(page) {
  return page.evaluate(() => {
    const { appendBuffer } = SourceBuffer.prototype;
    SourceBuffer.prototype.appendBuffer = function (data) {
      const text = new TextDecoder("latin1").decode(data);
      if (text.includes("avcC")) this.isVideo = true;
      if (this.isVideo && text.includes("moof"))
        this.addEventListener("updateend", () => window.onAppend?.(), { once: true });
      appendBuffer.call(this, data);
    };
  });
}

/** Keeps every picture that is drawn, in `drawn`. */
const keepDrawn = (page) =>
  page.evaluate(() => {
    const { draw } = GPURenderPassEncoder.prototype;
    window.drawn = [];
    GPURenderPassEncoder.prototype.draw = function (count) {
      draw.call(this, count);
      queueMicrotask(() => drawn.push(pixels(restoration)));
    };
  });

for (const name of Object.keys(PLAYERS)) {
  test(`unmodified ${name} plays, seeks and switches, with sound and subtitles, and fetches no weights`, async ({
    page,
  }) => {
    await tellOfAppends(page);
    await start(page, name, false);
    await page.evaluate(() => showSubtitles());
    for (const [rung, frame] of [
      [1, 10],
      [0, 4],
      [2, 13],
    ]) {
      const height = () => showFrame(page, rung, frame).then(() => page.evaluate(() => own.videoHeight));
      await expect.poll(height).toBe(Number.parseInt(RUNGS[rung], 10));
    }
    await page.evaluate(() => own.play().then(() => until(() => own.ended)));
    const { duration, sound, cues } = await page.evaluate(() => ({
      duration: own.duration,
      sound: own.webkitAudioDecodedByteCount,
      cues: [...own.textTracks].flatMap(({ cues }) =>
        [...(cues ?? [])].map(({ text, startTime }) => [text, startTime]),
      ),
    }));
    expect(duration).toBeCloseTo(6, 1);
    expect(sound).toBeGreaterThan(0);
    expect(cues).toContainEqual(["Hello", 0]);
    expect(await page.evaluate(() => events)).toEqual([]);
    expect(fetched("rescale-weights").concat(fetched("rescale.json"))).toEqual([]);
  });

  test(`under the page's own ${name}, each frame gets the weights of its rung and stretch`, async ({ page }) => {
    await tellOfAppends(page);
    await keepDrawn(page);
    await start(page, name, true);
    const canvas = page.locator("canvas");
    for (const [rung, frame] of [
      [2, 6],
      [2, 7],
      [1, 7],
      [0, 14],
      [0, 15],
      [1, 0],
      [2, 0],
    ]) {
      const wanted = ladder.restored[rung][frame];
      const still = () => page.evaluate(() => (restoration.state.restoring ? drawn.at(-1) : []));
      await expect(async () => {
        await showFrame(page, rung, frame);
        await expect.poll(async () => psnr(wanted, await still()), { timeout: 5000 }).toBeGreaterThan(42);
      }, `${RUNGS[rung]}, frame ${frame}`).toPass({ timeout: 30_000 });
      const shown = await still();
      expect(Math.abs(lossOf(shown, { source: [ladder.source[frame]], restored: [wanted] }))).toBeLessThan(0.15);
      expect(await canvas.evaluate(({ width, height }) => ({ width, height }))).toEqual(SIZE);
      expect((await canvas.boundingBox()).width).toBeCloseTo(384, 0);
    }

    // While it plays, with a switch to a rung of the same size, and then to one of another.
    const pictures = await page.evaluate(async () => {
      for (const [time, rung] of [
        [2.1, 1],
        [3.1, 0],
      ])
        void until(() => own.currentTime > time).then(() => switchTo(rung));
      await own.play();
      await until(() => own.ended);
      return Promise.all(drawn);
    });
    const likeness = pictures.map((shown) => Math.max(...ladder.restored.flat().map((frame) => psnr(frame, shown))));
    expect(likeness.length).toBeGreaterThan(8);
    expect(Math.min(...likeness)).toBeGreaterThan(42);

    await page.evaluate(() => own.play().then(() => until(capped)));
    await page.evaluate(() => (restoration.enabled = false));
    expect(await page.evaluate(() => capped())).toBe(false);
  });
}

const STREAM = 'src="site/master.m3u8"';
const stateOf = (page) => page.evaluate(() => video.restoration.state);

test("the element loads hls.js only for a stream, and only the weights of what is watched", async ({ page }) => {
  await page.evaluate(() => show('src="v1.mp4" plain'));
  expect(fetched("hls")).toEqual([]);
  await page.evaluate((source) => show(source), STREAM);
  expect(fetched("hls")).toEqual(["/hls.js"]);
  expect((await stateOf(page)).exit).toBe("full");
  const shown = await page.evaluate(() => pixels());
  const rung = ladder.restored.findIndex(([first]) => psnr(first, shown) > 42);
  expect(fetched("rescale-weights")).toEqual([ladder.weights[rung][0]]);

  await page.evaluate(() => Object.assign(video, { src: "title.mp4", plain: true }).play());
  expect(await page.evaluate(() => [video.hls, video.currentSrc.split("/").pop()])).toEqual([null, "title.mp4"]);
});

test("late, missing or damaged weights and sidecars never stall playback, and the state names the cause", async ({
  page,
}) => {
  const sidecar = readFileSync(at("site/master.rescale.json"), "utf8");
  const master = readFileSync(at("site/master.m3u8"), "utf8");
  const elsewhere = `${site.url.replace("localhost", "other.localhost")}/site/`;
  for (const [files, answer, message] of [
    ["*.bin", undefined, "not restored yet"],
    ["*.bin", { status: 404 }, "HTTP 404"],
    ["*.bin", { body: "other bytes" }, "are damaged"],
    ["*.json", { body: sidecar.slice(0, 500) }, "the sidecar is damaged"],
    ["*.json", { body: sidecar + " ".repeat(8e6) }, "larger than 8 MB"],
    ["*.json", { body: sidecar.replace('"format":1', '"format":2') }, "a newer player"],
    ["*.json", { status: 302, headers: { Location: `${elsewhere}master.rescale.json` } }, "could not be fetched"],
    ["master.m3u8", { body: master.replace('URI="master', `URI="${elsewhere}master`) }, "another host"],
  ]) {
    await page.route(`**/${files}`, (route) => answer && route.fulfill(answer));
    await page.evaluate((source) => void show(`autoplay ${source}`), STREAM);
    await page.waitForFunction(() => video.currentTime > 0.4);
    await expect.poll(async () => (await stateOf(page)).message).toContain(message);
    await expect(page.locator("canvas")).toBeHidden();
    await page.unrouteAll({ behavior: "ignoreErrors" });
  }

  await page.route("**/master.m3u8", (route) => route.fulfill({ body: master.replace(/^(?=\d+p)/gm, elsewhere) }));
  await page.evaluate((source) => show(source), STREAM);
  expect(await stateOf(page)).toMatchObject({ reason: "bad-stream", message: expect.stringContaining("another host") });
  await page.route("**/master.m3u8", (route) => route.fulfill({ body: "<html>" }));
  await page.evaluate((source) => show(source), STREAM);
  expect((await stateOf(page)).reason).toBe("bad-stream");
  expect(requests.filter((url) => url.startsWith("other."))).toEqual([]);
});

test("the ladder's page shows its switch and status without scrolling, for a portrait clip too, and its report", async ({
  page,
}) => {
  await page.setViewportSize({ width: 1000, height: 500 });
  await page.goto(`${site.url}/site/`);
  await expect(page.getByRole("status")).toHaveText("The video is restored.");
  await expect(page.getByRole("row")).toHaveCount(1 + RUNGS.length);
  await page.locator("rescale-video").evaluate((video) => Object.assign(video, { width: 540, height: 1920 }));
  for (const size of [page.viewportSize(), { width: 390, height: 700 }]) {
    await page.setViewportSize(size);
    for (const part of [page.getByLabel("Restore"), page.getByRole("status"), page.locator("video")])
      await expect(part).toBeInViewport({ ratio: 1 });
  }
});
