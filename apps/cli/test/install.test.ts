import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { H264, makeClip, probe, ROOT, scratchFolder } from "../../../testing/media.ts";

const scratch = scratchFolder(afterAll);
const run = promisify(execFile);

async function tarball() {
  await run("npm", ["pack", "--pack-destination", scratch], { cwd: ROOT });
  return join(
    scratch,
    readdirSync(scratch).find((name) => name.endsWith(".tgz")),
  );
}

test.each([
  ["a tarball", tarball],
  ["the last commit's git URL", () => `git+${pathToFileURL(ROOT)}`],
])("installed from %s, it shrinks, restores and serves the studio", { timeout: 900_000 }, async (name, source) => {
  const cwd = join(scratch, name);
  mkdirSync(cwd);
  writeFileSync(join(cwd, "package.json"), "{}");
  await run("npm", ["install", await source()], { cwd });

  makeClip(join(cwd, "clip.mp4"), { width: 48, height: 32, frames: 3, codec: H264 });
  await run("npx", ["--no", "rescale", "down", "clip.mp4", "small.mp4"], { cwd });
  await run("npx", ["--no", "rescale", "up", "small.mp4", "restored.mp4"], { cwd });
  expect(["small.mp4", "restored.mp4"].map((file) => probe(join(cwd, file)).video.width)).toEqual([24, 48]);

  const server = spawn(join(cwd, "node_modules/.bin/rescale"), ["studio", "--port", "0"]);
  onTestFinished(() => server.kill());
  const page = await fetch(/http\S+/.exec(await once(server.stdout, "data"))[0]);
  expect(await page.text()).toContain("<title>Rescale Studio");
  expect(page.headers.get("Cross-Origin-Embedder-Policy")).toBe("require-corp");
});
