// Nothing leaves the machine, and nothing is written outside our own folders. docs/privacy.md lists those.

import { once } from "node:events";
import { mkdirSync, readdirSync, realpathSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "@playwright/test";
import { chromiumOptions } from "../scripts/tools.js";
import { H264, makeClip, ROOT, scratchFolder } from "../testing/media.ts";
import { traceNode } from "../testing/trace.ts";
import { Studio } from "./studio.ts";

const scratch = realpathSync(scratchFolder(test.afterAll));
const [cwd, HOME, TMPDIR] = ["work", "home", "tmp"].map((name) => join(scratch, name));
for (const folder of [cwd, HOME, TMPDIR, join(cwd, "out")]) mkdirSync(folder);
const clip = makeClip(join(cwd, "clip.mp4"), { width: 48, height: 32, frames: 3, audio: true, codec: H264 });
makeClip(join(cwd, "other.mp4"), { width: 48, height: 32, frames: 3, codec: H264 });

// Chromium asks its maker about the fields of any page's forms.
test.use({ launchOptions: chromiumOptions(["--disable-features=AutofillServerCommunication"]) });

const CLI = join(ROOT, "lib/cli.js");
const OWN_FOLDERS = [`${cwd}/out/`, `${TMPDIR}/.rescale-`, `${HOME}/.cache/rescale-studio/`];
/** The kernel's files hold nothing afterwards. */
const isOurs = (path) =>
  /^\/(dev\/null$|dev\/(dri|nvidia)|proc\/)/.test(path) ||
  path === `${HOME}/.cache` ||
  OWN_FOLDERS.some((folder) => `${path}/`.startsWith(folder));
/** Port 53 is a look-up of a name, which a local resolver would pass on. */
const isLoopback = ({ host, port }) => /^((::ffff:)?127\.|::1$)/.test(host) && port !== 53;

let traces = 0;
/** With nothing of our environment: ORT_DISABLE_TELEMETRY would quieten onnxruntime, and so would CI. */
const trace = (args, PATH = process.env.PATH) =>
  traceNode(args, join(scratch, `${traces++}.log`), { cwd, env: { HOME, TMPDIR, PATH } });

function expectPrivate({ written, reached, bound }) {
  expect.soft([...reached, ...bound].filter((address) => !isLoopback(address))).toEqual([]);
  expect.soft(written.filter((path) => !isOurs(path))).toEqual([]);
  expect.soft(readdirSync(TMPDIR)).toEqual([]);
}

async function run(args, PATH?) {
  const seen = await trace(args, PATH).ended;
  expect(seen.status, seen.stderr).toBe(0);
  expectPrivate(seen);
  return seen;
}

const rescale = (command, PATH?) => run([CLI, ...command.split(" ")], PATH);
const loaded = (library) => expect.arrayContaining([expect.stringMatching(library)]);

test("the commands, on onnxruntime-node", async () => {
  const down = await rescale("down clip.mp4 out/small.mp4 --model selfc-codec --backend native");
  expect(down.opened).toEqual(loaded(/libonnxruntime/));
  expect(down.written).toContain(join(cwd, "out/small.mp4"));
  for (const command of [
    "models",
    "down clip.mp4 other.mp4 out/several --model live",
    "down clip.mp4 out/default.mp4",
    "up out/small.mp4 out/frames/",
    "eval clip.mp4 --qp 30 --metric vmaf --csv out/scores.csv --html out/report.html",
    "compare clip.mp4 out/small.mp4 other.mp4",
    `pack ${join(ROOT, "models/ristn/up.onnx")} out/packed.zip`,
  ])
    await test.step(command, () => rescale(command));
});

test("onnxruntime-web, Dawn and ffmpeg.wasm", async () => {
  const down = (backend) => `down clip.mp4 out/${backend}.mp4 --model selfc-codec --backend ${backend}`;
  expect((await rescale(down("wasm"), "")).opened).toEqual(loaded(/ffmpeg-core\.wasm/));
  for (const backend of ["webgpu", "ort-webgpu"])
    expect((await rescale(down(backend))).opened).toEqual(loaded(/dawn\.node/));
});

test("the library", async () => {
  const script = `
    const { restore, shrink } = await import(${JSON.stringify(pathToFileURL(join(ROOT, "lib/index.js")))});
    await restore((await shrink("clip.mp4", "out/library.mp4", { model: "selfc-codec" })).file, "out/library.mkv");`;
  expect((await run(["--input-type=module", "-e", script])).opened).toEqual(loaded(/libonnxruntime/));
});

/** Notes each request, and passes none on. */
async function recorder() {
  const asked = [];
  const server = createServer(({ url }, response) => asked.push(url) && response.writeHead(502).end());
  server.on("connect", ({ url }, socket) => asked.push(url) && socket.destroy());
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  return { asked, url: `http://127.0.0.1:${server.address().port}` };
}

test("the trace shows a connection that a child process makes", async () => {
  const { url } = await recorder();
  const script = `require("node:child_process").spawnSync("ffprobe", ["${url}"])`;
  const { reached } = await trace(["-e", script]).ended;
  expect(reached).toContainEqual({ host: "127.0.0.1", port: Number(new URL(url).port) });
});

test("a playlist that names a server makes no connection", async () => {
  const { url } = await recorder();
  writeFileSync(join(cwd, "list.m3u8"), `#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\n${url}/0.ts\n#EXT-X-ENDLIST\n`);
  expect(await trace([CLI, "down", "list.m3u8", "out/list.mp4"]).ended).toMatchObject({ status: 1, reached: [] });
});

/** The browser's own traffic is not ours, so a proxy hears only this context's: its pages, workers and service worker. */
async function visit(browser, command, use) {
  const server = trace([CLI, ...command.split(" "), "--port", "0"]);
  const proxy = await recorder();
  const [url] = /http:\S+/.exec((await once(server.stdout, "data"))[0]);
  const context = await browser.newContext({ proxy: { server: proxy.url, bypass: "localhost" } });
  try {
    const page = await context.newPage();
    await page.goto(url);
    await use(page);
    // This shows that the proxy would hear.
    await page.evaluate(() => fetch("http://elsewhere.test/").catch(() => {}));
    expect(proxy.asked).toEqual(["http://elsewhere.test/"]);
  } finally {
    await context.close();
    server.stop();
  }
  const seen = await server.ended;
  expect(seen.bound.length).toBeGreaterThan(0);
  expectPrivate(seen);
}

test("the studio and its server", ({ browser }) =>
  visit(browser, "studio", async (page) => {
    const studio = new Studio(page);
    await studio.open(clip);
    await studio.finished();
    await studio.open(await studio.export("Small video", scratch));
    await studio.showsFrame(0);
  }));

test("the player and its server", ({ browser }) =>
  visit(browser, "play clip.mp4", (page) => page.waitForFunction(() => customElements.get("rescale-video"))));
