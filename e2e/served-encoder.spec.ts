// The studio as `rescale studio` serves it on a computer that has ffmpeg.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { test as base, expect } from "@playwright/test";
import { rescale } from "../testing/cli.ts";
import { H264, makeClip, probe, ROOT, scratchFolder } from "../testing/media.ts";
import { Studio } from "./studio.ts";

const scratch = scratchFolder(base.afterAll);
const clip = () => makeClip(join(scratch, "clip.mp4"), { width: 96, height: 64, frames: 6, audio: true, codec: H264 });

const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
  async server({}, use) {
    const TMPDIR = mkdtempSync(join(scratch, "tmp-"));
    const child = spawn(process.execPath, [join(ROOT, "lib/cli.js"), "studio", "--port", "0"], {
      env: { ...process.env, TMPDIR },
    });
    const [url] = /http:\S+/.exec((await once(child.stdout, "data"))[0]);
    const encoders = () =>
      String(execFileSync("ps", ["-A", "-ww", "-o", "args"])).match(RegExp(`^ffmpeg.*${TMPDIR}`, "gm"));
    await use({ url, child, isIdle: () => readdirSync(TMPDIR).length === 0 && !encoders(), encoders });
    child.kill();
  },
});

/** Orders an encode from the page, and sends no frame. Gives the first answer, or the reason that there is none. */
function order(page, change = {}, token?) {
  const format = { width: 64, height: 64, layout: "yuv420p", depth: 8, matrix: "bt709", fullRange: false };
  const whole = {
    encoding: { codec: "h264", preset: "fast", chroma: "420", rate: { mode: "qp", value: 30 }, ...change.encoding },
    video: {
      format: { ...format, ...change.format },
      timing: { timescale: 25, start: 0, runs: [[9, 1]] },
      pixelAspect: [1, 1],
    },
  };
  return page.evaluate(
    async ([whole, given]) => {
      const token = given ?? (await (await fetch("/encoder", { method: "POST" })).json()).token;
      const socket = new WebSocket(`ws://${location.host}/encoder?token=${token}`);
      Object.assign(window, { socket });
      socket.onopen = () => {
        for (const message of [JSON.stringify(whole), new Uint8Array(6144)]) socket.send(message);
      };
      return new Promise((answer) => {
        socket.onmessage = ({ data }) => answer(data);
        socket.onerror = () => answer("refused");
      });
    },
    [whole, token],
  );
}

test("it writes the CLI's stream, fits in two passes, and says when its server has gone", async ({ page, server }) => {
  const studio = new Studio(page);
  const path = clip();
  await studio.visit(`${server.url}#model=full-size&codec=hevc&backend=wasm`);
  await studio.open(path);
  await studio.finished();
  await expect(page.getByTestId("backend")).toContainText("this computer's ffmpeg");
  const small = await studio.export("Small video", scratch);
  await rescale(["down", path, join(scratch, "cli.mp4"), "--model", "full-size", "--qp", 27, "--preset", "veryfast"]);
  expect(probe(small).video.hashes).toEqual(probe(join(scratch, "cli.mp4")).video.hashes);
  const restored = probe(await studio.export("Restored video (MP4)", scratch));
  expect([restored.video.times.length, restored.audio.hashes]).toEqual([6, probe(path).audio.hashes]);

  await page.getByRole("button", { name: "Fit to a size" }).click();
  await studio.choose("Codec", "h264");
  await studio.choose("Audio", "none");
  await studio.choose("Effort", "fast");
  await page.getByLabel("File size").fill("4 KB");
  await page.getByRole("button", { name: "Make it fit" }).click();
  const save = page.getByRole("button", { name: /^Save the .* file/ });
  expect(statSync(await studio.download(() => save.click({ timeout: 120_000 }), scratch)).size).toBeLessThan(4001);
  await expect.poll(server.isIdle).toBe(true);

  server.child.kill();
  await page.getByRole("button", { name: "Try a model" }).click();
  await expect(page.getByRole("alert")).toContainText("server has stopped");
});

test("the server takes only a valid encode, from its own page, and leaves nothing when either side stops", async ({
  page,
  request,
  server,
}) => {
  await page.goto(server.url);
  expect(await order(page, {}, "another")).toBe("refused");
  expect(await order(page, { encoding: { params: "dump-yuv=x" } })).toContain("is invalid at encoding");
  expect(await order(page, { format: { transfer: "bt709,null" } })).toContain("is invalid at video.format.transfer");
  expect(await order(page, { format: { width: 32 } })).toContain("has not the size");
  const askAs = (origin) => request.post(`${server.url}encoder`, { headers: { origin } });
  expect((await askAs("http://localhost:1")).status()).toBe(403);

  // The test's other server is another origin, and even the token is of no use to it.
  const { token } = await (await askAs(new URL(server.url).origin)).json();
  await page.goto("/");
  const outcome = await page.evaluate(
    (url) => new Promise((tell) => Object.assign(new WebSocket(url), { onopen: tell, onerror: () => tell("refused") })),
    `${server.url.replace("http", "ws")}encoder?token=${token}`,
  );
  expect(outcome).toBe("refused");

  for (const stop of [() => page.reload(), () => server.child.kill("SIGINT")]) {
    await page.goto(server.url);
    expect(await order(page)).toContain("taken");
    await expect.poll(server.encoders).toHaveLength(1);
    await stop();
    await expect.poll(server.isIdle).toBe(true);
  }
});
