// On a simulated GPU and clock, so nothing here depends on this machine's speed.

import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { findAdapter } from "../src/adapter.ts";
import { Pacer } from "../src/pacer.ts";
import { speedsOf } from "../src/stopwatch.ts";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

/** It is seen to be done only on a tick, as in Firefox. */
function simulatedGpu(tick) {
  let busyUntil = 0;
  const gpu = {
    waits: 0,
    idle: 0,
    backlog: () => Math.max(0, busyUntil - performance.now()),
    submit(milliseconds) {
      gpu.idle += Math.max(0, performance.now() - busyUntil);
      busyUntil = performance.now() + gpu.backlog() + milliseconds;
    },
    finish() {
      gpu.waits++;
      const seen = tick * (1 + Math.floor((performance.now() + gpu.backlog()) / tick));
      return new Promise((resolve) => setTimeout(resolve, seen - performance.now()));
    },
  };
  return gpu;
}

const simulate = async (work) => (await Promise.all([work, vi.runAllTimersAsync()]))[0];

/** A group is 50 submissions, as at 1080p. Gives the longest that a cancel would have taken. */
async function runGroup(gpu, pacer, millisecondsEach) {
  let longest = 0;
  for (let submission = 0; submission < 50; submission++) {
    await pacer.admit(1);
    gpu.submit(millisecondsEach);
    longest = Math.max(longest, gpu.backlog());
  }
  const read = gpu.finish();
  pacer.mark(read);
  await read;
  return longest;
}

test.each([1, 5, 20])("after the first, a group of 50 submissions of %i ms waits once", async (milliseconds) => {
  const gpu = simulatedGpu(100);
  const pacer = new Pacer({ onSubmittedWorkDone: gpu.finish }, 1);
  await simulate(runGroup(gpu, pacer, milliseconds));
  gpu.waits = 0;
  for (let group = 0; group < 3; group++) await simulate(runGroup(gpu, pacer, milliseconds));
  expect(gpu.waits).toBe(3);
});

test("a slow GPU is never idle inside a group, and never far from a cancel", async () => {
  const gpu = simulatedGpu(100);
  const pacer = new Pacer({ onSubmittedWorkDone: gpu.finish }, 1);
  expect(await simulate(runGroup(gpu, pacer, 400))).toBeLessThanOrEqual(4400);
  expect(gpu.idle).toBe(0);
});

test.each([1, 100])("kernels are told apart when a wait takes %i ms", async (tick) => {
  const gpu = simulatedGpu(tick);
  const milliseconds = [0.4, 0.13, 0.1, 0.2];
  const works = milliseconds.map((each) => (amount) => gpu.submit(each * amount));
  const speeds = await simulate(speedsOf(gpu, works));
  for (const [index, speed] of speeds.entries()) expect((speed * milliseconds[index]) / 1000).toBeGreaterThan(0.8);
  expect(speeds.indexOf(Math.max(...speeds))).toBe(2);
});

test("the fastest work is found, though its first run at each amount is slow, and so is the next", async () => {
  const gpu = simulatedGpu(1);
  const runs = new Map();
  function faster(amount) {
    runs.set(amount, (runs.get(amount) ?? 0) + 1);
    gpu.submit(3 * amount * (runs.get(amount) <= 2 ? 2.1 : 1));
  }
  const speeds = await simulate(speedsOf(gpu, [(amount) => gpu.submit(5 * amount), faster]));
  expect(speeds[1]).toBeGreaterThan(speeds[0]);
});

test("adapters without a name are told apart by what they can do", async () => {
  const info = { vendor: "", architecture: "", description: "" };
  const nameless = (features, maxBufferSize) =>
    findAdapter({ requestAdapter: async () => ({ info, features: new Set(features), limits: { maxBufferSize } }) });
  const found = await Promise.all([nameless([], 1), nameless([], 2), nameless(["shader-f16"], 1), nameless([], 1)]);
  expect(found.map(({ identity }) => identity === found[0].identity)).toEqual([true, false, false, true]);
  expect(found[0].description).toBe("GPU");
});
