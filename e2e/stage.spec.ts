// The restored picture stays on its video: each layout looks as it does with the plain video.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { PNG } from "pngjs";
import { chromiumOptions, WEBGPU_CANVAS } from "../scripts/tools.js";
import { rescale } from "../testing/cli.ts";
import { host } from "../testing/host.ts";
import { ffmpeg, H264, ROOT, scratchFolder } from "../testing/media.ts";
import { PAGE } from "./player.ts";

test.use({ launchOptions: chromiumOptions(WEBGPU_CANVAS), viewport: { width: 480, height: 400 } });

const scratch = scratchFolder(test.afterAll);
const at = (name) => join(scratch, name);

/** The styles of the panel and of the video, and how far the panel is scrolled. Each comes while the last is restored. */
const LAYOUTS = {
  "in a scrolling panel": ["height: 200px; overflow: auto", ""],
  "scrolled halfway out": ["height: 200px; overflow: auto", "", 130],
  "scrolled away": ["height: 200px; overflow: auto", "", 400],
  "in a scrolled flex panel": [
    "height: 200px; overflow: auto; display: flex; flex-direction: column",
    "flex: none",
    130,
  ],
  hidden: ["", "visibility: hidden"],
  "in a hidden panel": ["visibility: hidden", ""],
  "not displayed": ["", "display: none"],
  "moved by its neighbour": ["padding-top: 33px; text-align: right", ""],
  "turned and mirrored": ["", "transform: rotate(20deg) scaleX(-1); transform-origin: 70% 20%; translate: 40px"],
  "in a turned and shrunk panel": ["rotate: 160deg; scale: 0.7; height: 300px; overflow: hidden", "margin-left: 50px"],
  "covering, from the top left": ["", "width: 160px; object-fit: cover; object-position: left top"],
  "contained, at the right": ["", "width: 400px; object-position: right 10px top 0; background: navy"],
  filling: ["", "width: 400px; object-fit: fill"],
  "at its own size": ["", "object-fit: none; object-position: 20px 75%"],
  "rounded, with a border": ["", "border-radius: 60px; border: 9px solid gray; padding: 12px; object-fit: cover"],
  "resized, and faint": ["", "width: 320px; height: 240px; opacity: 0.5; transition: all 9s step-start"],
  fixed: ["height: 200px; overflow: auto", "position: fixed; right: 10px; bottom: 10px", 50],
};

/** The share of the pixels that clearly differ. */
function mismatch(first, second) {
  const [one, other] = [first, second].map((png) => PNG.sync.read(png).data);
  let count = 0;
  for (let at = 0; at < one.length; at += 4)
    if ([0, 1, 2].some((own) => Math.abs(one[at + own] - other[at + own]) > 48)) count++;
  return count / (one.length / 4);
}

test("the picture follows scrolling, transforms, object-fit, rounded corners and resizing", async ({ page }) => {
  const quarters = "color=red:128x96,drawbox=64:0:64:48:lime:fill,drawbox=0:48:40:48:blue:fill,boxblur=2";
  ffmpeg("-f", "lavfi", "-i", quarters, "-frames:v", 2, ...H264, at("source.mp4"));
  await rescale(["down", at("source.mp4"), at("small.mp4"), "--model", "live@1", "--codec", "h264", "--qp", 10]);
  writeFileSync(at("index.html"), PAGE);
  const site = await host([scratch, join(ROOT, "dist")]);
  await page.goto(site.url);

  for (const element of ["video", "rescale-video"]) {
    await page.evaluate(async (element) => {
      const text = "<p style='height: 60px; margin: 0; flex: none'>An article</p>";
      document.body.innerHTML = `<div>${text}<${element} src="small.mp4"></${element}>${text.repeat(8)}</div>${text}`;
      window.video = document.querySelector(element);
      window.restoration = video.restoration ?? restoreVideo(video);
      await until(() => restoration.state.restoring);
    }, element);
    for (const [name, layout] of Object.entries(LAYOUTS)) {
      await page.evaluate(async ([ofPanel, ofVideo, scroll = 0]) => {
        const panel = video.parentElement;
        panel.style.cssText = ofPanel;
        video.style.cssText = `width: 256px; height: 192px; ${ofVideo.replaceAll(video.nativeEl ? "object-" : "\0", "--media-object-")}`;
        panel.scrollTop = scroll;
        for (const _ of [1, 2]) await new Promise(requestAnimationFrame);
      }, layout);
      expect(await page.evaluate(() => restoration.state.restoring), name).toBe(true);
      const restored = await page.screenshot();
      await page.evaluate(() => (restoration.enabled = false));
      expect.soft(mismatch(restored, await page.screenshot()), `${element} ${name}`).toBeLessThan(0.003);
      await page.evaluate(() => until(() => Object.assign(restoration, { enabled: true }).state.restoring));
    }
  }
  site.close();
});
