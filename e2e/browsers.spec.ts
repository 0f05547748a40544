// The built site and the player in Firefox and WebKit. It needs those two, so it runs only in CI, or by name.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { withSets } from "../packages/player/test/with-sets.ts";
import { host } from "../testing/host.ts";
import { H264, makeClip, probe, ROOT, scratchFolder } from "../testing/media.ts";
import { inBrowser } from "./other-browsers.ts";
import { lossOf, makeForeign, makeSmall, makeUnrestorable, PAGE, psnr, restoredFrames } from "./player.ts";

const scratch = scratchFolder(test.afterAll);

/** In the page: drops a clip, waits for the verdict, and exports the scores and the small video. */
async function fromDropToExport(base64) {
  async function until(find) {
    while (!find()) {
      const fault = document.querySelector("[role=alert]");
      if (fault) throw new Error(fault.textContent);
      await new Promise((go) => setTimeout(go, 100));
    }
    return find();
  }
  await until(() => localStorage["rescale-settings"]);
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))], "clip.mp4"));
  dispatchEvent(Object.defineProperty(new Event("drop"), "dataTransfer", { value: dataTransfer }));
  await until(() => document.querySelector(".headline") && document.querySelector("[data-activity=done]"));
  const saved = [];
  HTMLAnchorElement.prototype.click = function () {
    saved.push(fetch(this.href).then((response) => response.arrayBuffer()));
  };
  for (const [index, label] of ["Scores (JSON)", "Small video"].entries()) {
    const buttons = [...document.querySelectorAll("#exports button")];
    (await until(() => buttons.find((button) => button.textContent.startsWith(label) && !button.disabled))).click();
    await until(() => saved[index]);
  }
  const [report, video] = await Promise.all(saved);
  const { results } = JSON.parse(new TextDecoder().decode(report));
  return { verdict: document.querySelector(".headline").textContent, results, video: [...new Uint8Array(video)] };
}

test("a clip goes from drop to verdict and export in all three browsers, with the same scores", async ({
  page,
  baseURL,
}) => {
  const clip = makeClip(join(scratch, "clip.mp4"), { width: 160, height: 96, frames: 5, audio: true, codec: H264 });
  const url = `${baseURL}/#model=live-x2`;
  const base64 = readFileSync(clip).toString("base64");
  await page.goto(url);
  const outcomes = { chromium: await page.evaluate(fromDropToExport, base64) };
  await page.close();
  for (const name of ["firefox", "webkit"]) {
    outcomes[name] = await test.step(name, () =>
      inBrowser(name, async (driver, evaluate) => {
        await driver.get(url);
        return evaluate(fromDropToExport, base64);
      }),
    );
  }
  for (const [name, { verdict, results, video }] of Object.entries(outcomes)) {
    console.log(`${name}: ${verdict} ${results.map(({ psnrY }) => psnrY.toFixed(3))}`);
    expect(verdict, name).toMatch(/ takes [\d.]+% (fewer|more) bytes than the best plain encode /);
    expect(results, name).toHaveLength(3);
    for (const [index, { psnrY }] of results.entries())
      expect(Math.abs(psnrY - outcomes.chromium.results[index].psnrY), name).toBeLessThan(0.05);
    writeFileSync(join(scratch, "small.mp4"), Uint8Array.from(video));
    expect(probe(join(scratch, "small.mp4")).video, name).toMatchObject({
      codec_name: "hevc",
      width: 80,
      bytes: results[0].bytes,
    });
  }
});

test("the player restores in Firefox, paused and playing, and leaves rotated and HDR video plain", async () => {
  const at = (file) => join(scratch, file);
  const clips = {};
  for (const matrix of ["bt709", "smpte170m"]) clips[matrix] = await makeSmall(scratch, matrix, "camera", matrix);
  clips["bt709.vp9"] = { ...clips.bt709, restored: await restoredFrames(makeForeign(scratch, "bt709")) };
  const { source } = await makeSmall(scratch, "second", "camera", "bt709", "tv", "live@2");
  const stretches = [0, 1].map((set) => ({ start: 2 * set, set }));
  const inSets = await restoredFrames(withSets(at("second.mp4"), at("sets.mp4"), stretches));
  const drawn = await makeSmall(scratch, "drawn", "drawn", "bt709", "tv", "live@2", ["--adapt", "--effort", "fast"]);
  const refused = makeUnrestorable(at("bt709.mp4"), scratch);
  writeFileSync(at("index.html"), PAGE);
  const site = await host([scratch, join(ROOT, "dist")]);
  await inBrowser("firefox", async (driver, evaluate) => {
    await driver.get(site.url);
    for (const [clip, frames] of Object.entries(clips)) {
      const { state, paused, playing } = await evaluate(async (clip) => {
        await show(`src="${clip}.mp4"`);
        const { state } = video.restoration;
        const paused = await pixels();
        if (state.restoring) await video.play().then(() => restored(3));
        return { state, paused, playing: await pixels() };
      }, clip);
      expect(state.message).toBe("The video is restored.");
      const losses = [paused, playing].map((pixels) => lossOf(pixels, frames));
      console.log(`firefox, ${clip}: ${losses.map((loss) => loss.toFixed(3))} dB below`);
      expect(Math.max(...losses)).toBeLessThan(0.15);
    }
    const sought = await evaluate(async () => {
      await show('src="sets.mp4"');
      return await pixelsAt(2.1 / 3);
    });
    expect(Math.abs(lossOf(sought, { source: [source[2]], restored: [inSets[2]] }))).toBeLessThan(0.15);
    // Firefox clips what lies outside of RGB, which the weights have learnt from.
    const pictures = await evaluate(async () => {
      await show('src="drawn.mp4"');
      const { width, height } = video.restoration.canvas;
      const context = Object.assign(document.createElement("canvas"), { width, height }).getContext("2d");
      context.drawImage(video.nativeEl, 0, 0, width, height);
      return [await pixels(), [...context.getImageData(0, 0, width, height).data]];
    });
    const [restored, plain] = pictures.map((picture) => psnr(drawn.source[0], picture));
    expect(restored).toBeGreaterThan(plain);
    for (const file of refused) {
      const reason = await evaluate((file) => show(`src="${file}"`).then(() => video.restoration.state.reason), file);
      expect(reason, file).toBe("unsupported-video");
    }
  }).finally(site.close);
});
