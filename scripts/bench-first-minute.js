// Times the studio from a click or a drop to its first restored picture and its verdict, on WASM in a new browser.
// It needs the studio to be served, and ffmpeg.
//   node scripts/bench-first-minute.js [URL] [FOLDER FOR SCREENSHOTS] [PATTERN OF THE ROWS TO TIME]

import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { chromium } from "@playwright/test";
import { ROOT } from "./install.js";
import { chromiumOptions } from "./tools.js";

const [url = "http://localhost:5173", screenshots, wanted = ""] = process.argv.slice(2);
const folder = mkdtempSync(join(tmpdir(), "rescale-bench-"));
process.on("exit", () => rmSync(folder, { recursive: true }));
const ffmpeg = (...args) => execFileSync("ffmpeg", ["-v", "error", ...args.map(String)], { cwd: folder });

function makeMinute() {
  const coding = ["-s", "1920x1080", "-c:v", "libx264", "-preset", "veryfast", "-b:v", "16M"];
  ffmpeg("-i", join(ROOT, "public/demo-city.mp4"), ...coding, "once.mp4");
  ffmpeg("-stream_loop", -1, "-i", "once.mp4", "-t", 60, "-c", "copy", "minute.mp4");
  return join(folder, "minute.mp4");
}

async function time(name, prepare) {
  if (!new RegExp(wanted).test(name)) return;
  const browser = await chromium.launch(chromiumOptions());
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  page.setDefaultTimeout(300_000);
  await page.goto(`${url}/#backend=wasm`);
  await page.waitForFunction(() => localStorage.length > 0);
  const start = await prepare(page);
  const since = performance.now();
  const secondsUntil = async (selector) => {
    await page.waitForFunction((own) => document.querySelector(own), selector, { polling: 50 });
    return `${((performance.now() - since) / 1000).toFixed(1)} s`;
  };
  await start();
  const times = [await secondsUntil('.viewer [data-ready="true"]'), await secondsUntil(".headline")];
  console.log(`| ${name} | ${times.join(" | ")} | ${await page.locator(".headline").textContent()} |`);
  if (screenshots) await page.screenshot({ path: join(screenshots, `${name.split(" ")[0]}.png`) });
  await browser.close();
}

console.log("| Start | First restored picture | Verdict | It says |\n| --- | --- | --- | --- |");
for (const name of ["MIMO-VRN", "SelfC", "TVRN", "Adapting"])
  await time(`${name} example`, (page) => () => page.getByRole("button", { name }).click());
await time("One minute of 1080p", (page) => {
  const clip = makeMinute();
  return () => page.locator("input[type=file]").first().setInputFiles(clip);
});
