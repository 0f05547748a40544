import { afterAll, expect, test, vi } from "vitest";
import { startBackend } from "../../../testing/pipeline.ts";
import { Executor } from "../src/graph/executor.ts";
import { CONV_TILES, tilesFor } from "../src/graph/kernels/conv.ts";
import { chooseTile } from "../src/tuning.ts";

// The first kernel that runs at all is the fastest.
vi.mock("../src/stopwatch.ts", () => ({ speedsOf: async (_gpu, works) => works.map((_, place) => -place) }));

const backend = await startBackend("webgpu");
afterAll(() => backend[Symbol.dispose]());

function rejecting(isRejected) {
  return vi.spyOn(Executor.prototype, "run").mockImplementation(async function () {
    if (isRejected(this.tile)) throw new Error("the driver rejects this kernel");
    return { [Symbol.dispose]() {} };
  });
}

test("a kernel that the driver rejects is passed over", async () => {
  const [first, second] = tilesFor(backend.gpu.device);
  using _ = rejecting((tile) => tile === CONV_TILES[first]);
  expect(await chooseTile(backend.gpu, "any", false)).toBe(second);
});

test("if it rejects them all, its reason is the error", async () => {
  using _ = rejecting(() => true);
  await expect(chooseTile(backend.gpu, "any", false)).rejects.toThrow("the driver rejects this kernel");
});
