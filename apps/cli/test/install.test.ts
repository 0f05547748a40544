// The package as a user installs it, with the programs in examples/.

import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify, stripVTControlCharacters } from "node:util";
import { chromium } from "@playwright/test";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import playwright from "../../../playwright.config.ts";
import { H264, makeClip, probe, ROOT, scratchFolder } from "../../../testing/media.ts";

const INSTALL_TIMEOUT = 900_000;

const scratch = scratchFolder(afterAll);
const clip = join(scratch, "clip.mp4");
beforeAll(() => void makeClip(clip, { width: 64, height: 48, frames: 3, codec: H264 }));

/** Vitest's NODE_ENV would change what Vite builds, and onnxruntime-node would download CUDA, which nothing uses. */
const env = { ...process.env, NODE_ENV: undefined, ONNXRUNTIME_NODE_INSTALL: "skip" };

/** A program that does not exit by itself runs into the test's timeout. */
const run = (cwd, command, ...args) => promisify(execFile)(command, args, { cwd, env });
const install = (cwd, source) => run(cwd, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", source);
const widthsOf = (cwd, ...files) => files.map((file) => probe(join(cwd, file)).video.width);

/** Starts an installed server until the test ends, and gives the URL that it prints. */
async function serve(cwd, program, ...args) {
  const server = spawn(join(cwd, "node_modules/.bin", program), [...args, "--port", "0"], { cwd, env });
  onTestFinished(() => server.kill());
  for (;;) {
    const url = /http\S+/.exec(stripVTControlCharacters(String(await once(server.stdout, "data"))));
    if (url) return url[0];
  }
}

function testCliAndScript(cwd) {
  test("the CLI shrinks, restores and serves the studio", async () => {
    await run(cwd, "npx", "--no", "rescale", "down", clip, "down.mp4", "--model", "selfc-codec");
    await run(cwd, "npx", "--no", "rescale", "up", "down.mp4", "up.mp4");
    expect(widthsOf(cwd, "down.mp4", "up.mp4")).toEqual([32, 64]);

    const page = await fetch(await serve(cwd, "rescale", "studio"));
    expect(await page.text()).toContain("<title>Rescale Studio");
    expect(page.headers.get("Cross-Origin-Embedder-Policy")).toBe("require-corp");
  });

  test("a script shrinks and restores, and gets an error's code", async () => {
    const roundTrip = () => run(cwd, process.execPath, "node/round-trip.js", clip);
    expect((await roundTrip()).stdout).toMatch(/by selfc-codec@\d+\nrestored.mp4: 3 frames of 64×48/);
    expect(widthsOf(cwd, "small.mp4", "restored.mp4")).toEqual([32, 64]);
    await expect(roundTrip()).rejects.toMatchObject({ code: 1, stderr: expect.stringContaining("output-exists: ") });
  });
}

describe("from a tarball", () => {
  const cwd = join(scratch, "tarball");
  beforeAll(async () => {
    await run(ROOT, "npm", "pack", "--pack-destination", scratch);
    const tarball = readdirSync(scratch).find((name) => name.endsWith(".tgz"));
    cpSync(join(ROOT, "examples"), cwd, { recursive: true });
    await install(cwd, join(scratch, tarball));
  }, INSTALL_TIMEOUT);

  testCliAndScript(cwd);

  test("a script lists and compares models", async () => {
    const { stdout } = await run(cwd, process.execPath, "node/compare-models.js", clip);
    expect(stdout).toMatch(/^selfc-codec@\d+ against lanczos-x2: -?\d+\.\d\d dB/m);
    expect(stdout).toMatch(/^cleanup@\d+ against full-size: -?\d+\.\d\d dB/m);
  });

  test("the declarations accept the examples, and refuse a wrong option", async () => {
    await run(cwd, "npm", "run", "check");
    const wrong = 'import { shrink } from "rescale-studio";\nawait shrink("a.mp4", "b.mp4", { codec: "gif" });';
    writeFileSync(join(cwd, "node/wrong.ts"), wrong);
    await expect(run(cwd, "npm", "run", "check")).rejects.toMatchObject({
      stdout: expect.stringMatching(/wrong\.ts.*"gif"/),
    });
  });

  async function buildAndPreview() {
    await run(cwd, "npm", "run", "build");
    return serve(cwd, "vite", "preview", "web");
  }

  test.each([
    ["built by Vite", buildAndPreview],
    ["on Vite's dev server", () => serve(cwd, "vite", "web")],
  ])("the web app, %s, shrinks, restores and scores a file", async (_, start) => {
    const url = await start();
    const browser = await chromium.launch(playwright.use.launchOptions);
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    const faults = [];
    page.on("pageerror", ({ message }) => faults.push(message));
    page.on("response", (response) => response.status() >= 400 && faults.push(response.url()));
    await page.goto(url);

    await page.getByLabel("Choose a short clip").setInputFiles(clip);
    const status = page.getByRole("status");
    const hasEnded = async () => faults.length > 0 || /^(Done|Failed)/.test(await status.textContent());
    await expect.poll(hasEnded, { timeout: 180_000, interval: 250 }).toBe(true);
    expect([await status.textContent(), ...faults]).toEqual(["Done"]);

    const [small, restored, scored] = await page.getByRole("listitem").allTextContents();
    expect(small).toMatch(/^small.mp4: \d+ bytes, by [a-z-]+@\d+/);
    expect(restored).toBe("restored.mp4: 3 frames of 64×48");
    expect(await page.locator("video").evaluate((video) => video.videoWidth)).toBe(64);

    const inNode = await run(cwd, "npx", "--no", "rescale", "eval", clip, "--qp", "27", "--json");
    const [{ name, psnrY }] = JSON.parse(inNode.stdout).results;
    const [shownName, shownScore] = scored.split(": ");
    expect(shownName).toBe(name);
    // The two builds of x265 differ a little.
    expect(Number.parseFloat(shownScore)).toBeCloseTo(psnrY, 0);
  });
});

describe("from the last commit's git URL", () => {
  const cwd = join(scratch, "git");
  beforeAll(async () => {
    mkdirSync(cwd);
    writeFileSync(join(cwd, "package.json"), '{ "type": "module" }');
    cpSync(join(ROOT, "examples/node"), join(cwd, "node"), { recursive: true });
    await install(cwd, `git+${pathToFileURL(ROOT)}`);
  }, INSTALL_TIMEOUT);

  testCliAndScript(cwd);
});
