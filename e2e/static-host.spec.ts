import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "@playwright/test";
import { host } from "../testing/host.ts";
import { H264, makeClip, probe, ROOT, scratchFolder } from "../testing/media.ts";
import { Studio } from "./studio.ts";

const scratch = scratchFolder(test.afterAll);
const TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".mjs": "text/javascript",
  ".css": "text/css",
  ".wasm": "application/wasm",
};

test("from a sub-path of a host without headers, the site starts small, encodes, and then works offline", async ({
  page,
}) => {
  const served = new Map();
  const server = createServer(async ({ url }, response) => {
    const name = /^\/a\/b\/([^?]*)/.exec(url)?.[1].replace(/^$/, "index.html");
    const body = name && (await readFile(join(ROOT, "dist", name)).catch(() => undefined));
    if (body) served.set(name, body);
    response.writeHead(body ? 200 : 404, { "Content-Type": TYPES[extname(name ?? "")] ?? "" }).end(body);
  });
  await once(server.listen(0, "localhost"), "listening");
  const studio = new Studio(page);
  await studio.visit(`http://localhost:${server.address().port}/a/b/`);
  await page.waitForFunction(() => localStorage.length > 0);
  expect([...served.values()].reduce((sum, body) => sum + gzipSync(body).length, 0)).toBeLessThan(300_000);

  const clip = makeClip(join(scratch, "clip.mp4"), { width: 48, height: 32, frames: 2, codec: H264 });
  await studio.open(clip);
  await studio.finished();

  server.close().closeAllConnections();
  await page.reload();
  await studio.open(clip);
  await studio.finished();
  expect(probe(await studio.export("Small video", scratch)).video.codec_name).toBe("hevc");
});

test("a tab keeps its files when another tab gets a new release", async ({ page, context }) => {
  let isReleased = false;
  const site = await host([join(ROOT, "dist")], ({ url }, response) => {
    if (!isReleased || !url.startsWith("/assets/")) return false;
    response.writeHead(404).end();
    return true;
  });
  await new Studio(page).visit(site.url);
  const asset = await page.evaluate(() => document.querySelector("script").src);
  // Both tabs must be quiet. Under DevTools, a request that restarts the old worker as it stops keeps the new one waiting
  // for five minutes. So the studio ends its start first, and the other tab shows a file that asks for nothing.
  await page.waitForFunction(() => localStorage.length > 0);
  await page.waitForLoadState("networkidle");
  const other = await context.newPage();
  await other.goto(`${site.url}/icon.svg`, { waitUntil: "networkidle" });
  isReleased = true;
  await other.evaluate(async () => {
    const changed = new Promise((resolve) => navigator.serviceWorker.addEventListener("controllerchange", resolve));
    await navigator.serviceWorker.register("service-worker.js?next");
    await changed;
  });
  expect(await page.evaluate(async (url) => (await fetch(url, { cache: "no-store" })).status, asset)).toBe(200);
  site.close();
});

test("the studio's own server answers any range, and lives on", async ({ request }) => {
  const get = (range) => request.get("/icon.svg", { headers: range ? { range } : {} });
  const whole = await (await get()).text();
  for (const range of ["bytes=5-2", "bytes=999999-"]) expect((await get(range)).status()).toBe(416);
  expect(await (await get("bytes=0-0")).text()).toBe(whole[0]);
  expect(await (await get("bytes=-4")).text()).toBe(whole.slice(-4));
  expect((await request.get("/missing")).status()).toBe(404);
});
