// The studio on WASM in a new browser, from a click or a drop to its first restored picture and its verdict.

import { join } from "node:path";
import type { Page } from "@playwright/test";
import type { Setup } from "./benchmark.ts";
import { serveFolder } from "./site.ts";
import { formatSeconds, heading, row } from "./table.ts";
import { ROOT } from "./workbench.ts";

const EXAMPLES = ["MIMO-VRN", "SelfC", "TVRN", "Adapting"];
const PICTURE = '.viewer [data-ready="true"]';
const VERDICT = ".headline";

export async function* firstMinute(setup: Setup): AsyncIterable<string> {
  const { bench, clips, isWanted, screenshots, short } = setup;
  using site = await serveFolder(join(ROOT, "dist"));

  async function time(name: string, start: (page: Page) => Promise<void>): Promise<string> {
    await using browser = await setup.startBrowser({ software: false });
    const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
    page.setDefaultTimeout(300_000);
    await page.goto(`${site.url}#backend=wasm`);
    await page.waitForFunction(() => localStorage.length > 0);
    const since = performance.now();
    await start(page);
    const times: string[] = [];
    for (const selector of [PICTURE, VERDICT]) {
      await page.waitForFunction((own) => document.querySelector(own), selector, { polling: 50 });
      times.push(formatSeconds((performance.now() - since) / 1000));
    }
    if (screenshots) await page.screenshot({ path: join(screenshots, `${name.split(" ")[0]}.png`) });
    return row(name, ...times, await page.locator(VERDICT).innerText());
  }

  function makeMinute(): string {
    const coding = ["-s", "1920x1080", "-c:v", "libx264", "-preset", "veryfast", "-b:v", "16M"];
    bench.ffmpeg("-i", clips[0], ...coding, "once.mp4");
    bench.ffmpeg("-stream_loop", -1, "-i", "once.mp4", "-t", 60, "-c", "copy", "minute.mp4");
    return bench.at("minute.mp4");
  }

  yield heading("Start", "First restored picture", "Verdict", "It says");
  for (const example of short ? ["TVRN"] : EXAMPLES) {
    const name = `${example} example`;
    if (isWanted(name)) yield await time(name, (page) => page.getByRole("button", { name: example }).click());
  }
  const name = short ? "A tiny clip" : "One minute of 1080p";
  if (!isWanted(name)) return;
  const clip = short ? clips[0] : makeMinute();
  yield await time(name, (page) => page.locator("input[type=file]").first().setInputFiles(clip));
}
