// Our servers answer this computer alone, and no name steers the terminal.

import { once } from "node:events";
import { copyFileSync, writeFileSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { createServer } from "vite";
import { afterAll, expect, onTestFinished, test, vi } from "vitest";
import { rescale } from "../../../testing/cli.ts";
import { H264, makeClip, ROOT, scratchFolder } from "../../../testing/media.ts";
import { ProgressLine } from "../src/progress.ts";

const cwd = scratchFolder(afterAll);
const NAME = process.platform === "win32" ? "a\u009b2J\u202e.mp4" : "a\x1b]0;title\x07\r\n\u009b2J\x7f\u202e.mp4";
const CONTROL = /(?!\n)[\p{Cc}\u202e]/u;
const clip = makeClip(join(cwd, "clip.mp4"), { width: 32, height: 32, frames: 2, codec: H264 });
copyFileSync(clip, join(cwd, NAME));

async function expectOnlyLoopback(port) {
  async function statusFor(host) {
    const [response] = await once(get({ host: "localhost", port, headers: { host }, agent: false }), "response");
    return response.resume().statusCode;
  }
  for (const host of ["localhost", `localhost:${port}`, `127.0.0.1:${port}`, `[::1]:${port}`])
    expect(await statusFor(host), host).toBe(200);
  for (const host of ["example.test", `localhost.example.test:${port}`, "127.0.0.1.example.test", "192.0.2.1"])
    expect(await statusFor(host), host).toBe(403);
}

test("play answers only to loopback names, and prints the file's name as text", async () => {
  const running = rescale(["play", NAME, "--port", 0], { cwd });
  onTestFinished(() => void running.child.kill());
  const line = String((await once(running.child.stdout, "data"))[0]);
  expect(line).not.toMatch(CONTROL);
  await expectOnlyLoopback(/localhost:(\d+)/.exec(line)[1]);
});

test.each([
  ["live-1.adapted.hevc.mp4", undefined],
  ["cleanup-1.h264.mp4", "this video needs cleanup, version 1"],
])("play says whether the player will restore %s", async (name, obstacle) => {
  const running = rescale(["play", join(ROOT, "testing/exports", name), "--port", 0]);
  await once(running.child.stdout, "data");
  running.child.kill();
  expect(/the plain video plays\..*\((.*)\)/.exec((await running).stderr)?.[1]).toBe(obstacle);
});

test("the dev server answers only to loopback names", async () => {
  const server = await createServer({
    configFile: join(ROOT, "vite.config.ts"),
    root: join(ROOT, "apps/studio"),
    cacheDir: join(cwd, "vite"),
    optimizeDeps: { noDiscovery: true },
    server: { port: 0, watch: null, preTransformRequests: false },
  });
  onTestFinished(() => server.close());
  await server.listen();
  await expectOnlyLoopback(server.httpServer.address().port);
});

test("no result, table, error or JSON holds a name's control characters", async () => {
  writeFileSync(join(cwd, `empty ${NAME}`), "");
  for (const args of [
    ["down", NAME, `empty ${NAME}`, "out", "--model", "lanczos", "--codec", "lossless"],
    ["compare", NAME, NAME],
  ]) {
    const { stdout, stderr } = await rescale(args, { cwd });
    expect(stdout).toContain("2J");
    expect(stdout + stderr).not.toMatch(CONTROL);
  }
  for (const args of [
    ["compare", NAME, "clip.mp4"],
    ["eval", NAME, "--model", "full-size"],
  ]) {
    const { stdout } = await rescale([...args, "--json"], { cwd });
    expect(stdout).not.toMatch(CONTROL);
    expect(JSON.parse(stdout).clip.name).toBe(NAME);
  }
});

test("nor does a line of progress", () => {
  onTestFinished(() => void vi.restoreAllMocks());
  const line = new ProgressLine();
  const write = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  vi.spyOn(performance, "now").mockReturnValue(performance.now() + 60_000);
  line.show({ task: `Scoring: ${NAME}`, done: 1, total: 2 });
  expect(write.mock.calls).toEqual([[expect.stringMatching(/Scoring: a[^\p{Cc}\u202e]*\.mp4 · 1\/2 frames/u)]]);
});
