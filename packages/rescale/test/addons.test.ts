import { join } from "node:path";
import { afterAll, expect, test, vi } from "vitest";
import { rescale } from "../../../testing/cli.ts";
import { H264, makeClip, scratchFolder } from "../../../testing/media.ts";
import { whyNoNativeBackend } from "../src/node/addons.ts";

const scratch = scratchFolder(afterAll);
afterAll(() => vi.unstubAllEnvs());

test("an addon that does not load gives its reason: once under auto, and as the error of a backend by name", async () => {
  const clip = makeClip(join(scratch, "clip.mp4"), { width: 32, height: 32, frames: 1, codec: H264 });
  const up = (...options) => rescale(["up", clip, join(scratch, "up.y4m"), "--model", "cleanup", ...options]);
  vi.stubEnv("NODE_OPTIONS", "--no-addons");
  vi.stubEnv("VK_ICD_FILENAMES", "a driver");
  const named = await up("--backend", "webgpu");
  expect(named.status).not.toBe(0);
  expect(named.stderr).toMatch(/Dawn does not load: .*addons is disabled/);
  const { status, stderr } = await up();
  expect(status).toBe(0);
  expect(stderr.match(/\w+ does not load.*addons is disabled/g)).toEqual([
    expect.stringMatching(/^Dawn/),
    expect.stringMatching(/^backend/),
  ]);
});

test.each([
  ["darwin-x64", "MODULE_NOT_FOUND", /^the native backend has no build for Intel Macs/],
  ["linux-x64", "MODULE_NOT_FOUND", /does not load here: the cause$/],
  ["linux-x64", "ERR_MODULE_NOT_FOUND", /is not installed.*npm install/],
])("onnxruntime-node's absence on %s, with %s, has its own cause", (system, code, message) => {
  const error = Object.assign(new Error("the cause\nRequire stack:\n- binding.js"), { code });
  expect(whyNoNativeBackend(error, system)).toMatch(message);
});
