import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { H264, makeClip, probe, scratchFolder } from "../../../testing/media.ts";
import { CpuBackend } from "../../core/src/backend/cpu-backend.ts";
import { RescaleError } from "../../core/src/support/errors.ts";
import { nodeRuntimes } from "../src/node/backends.ts";
import { platform } from "../src/node/platform.ts";
import { Session } from "../src/operations/session.ts";
import { planShrink } from "../src/operations/shrink.ts";
import { cpuProvider, gpuProvider } from "../src/providers.ts";

const scratch = scratchFolder(afterAll);
const clip = makeClip(join(scratch, "clip.mp4"), { width: 32, height: 32, frames: 2, codec: H264 });

/** A session whose only GPU is lost at its first download, and whose native backend is missing. */
function withFaultyGpu(started, notes) {
  const cpu = (name) => async () => {
    started.push(name);
    return { ...(await nodeRuntimes(false).cpu.native()), name };
  };
  async function startGpu() {
    const backend = new CpuBackend(await cpu("webgpu")());
    return Object.assign(backend, {
      download: () => Promise.reject(new RescaleError("backend-lost", "the GPU was lost")),
    });
  }
  const backends = [
    gpuProvider("webgpu", async () => ({ software: false }), startGpu, {}),
    cpuProvider("native", () => Promise.reject(new RescaleError("backend-unavailable", "install it"))),
    cpuProvider("wasm", cpu("wasm")),
  ];
  return new Session({ ...platform(), backends }, (note) => notes.push(note));
}

test("a lost GPU is started again, and then left for a CPU backend that loads, for the next input too", async () => {
  const started = [];
  const notes = [];
  await using session = withFaultyGpu(started, notes);
  const shrink = await planShrink(session, "a.mkv", { model: "selfc-codec" });
  for (const name of ["a.mkv", "b.mkv"]) {
    const { file, backend } = await shrink(clip, join(scratch, name));
    expect([backend, probe(file).video.times.length]).toEqual(["wasm", 2]);
  }
  expect(started).toEqual(["webgpu", "webgpu", "wasm"]);
  expect(notes).toEqual(["the GPU was lost. The work went on with a new backend", "install it"]);
});

test("a backend that is chosen by name never falls back", async () => {
  const started = [];
  await using session = withFaultyGpu(started, []);
  const shrink = await planShrink(session, "c.mkv", { model: "lanczos", backend: "webgpu" });
  await expect(shrink(clip, join(scratch, "c.mkv"))).rejects.toMatchObject({ code: "backend-lost" });
  expect(started).toEqual(["webgpu", "webgpu", "webgpu"]);
});
