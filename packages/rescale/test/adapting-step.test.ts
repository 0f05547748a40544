import { expect, test } from "vitest";
import { largestDifference, noise } from "../../../testing/media.ts";
import { modelNamed, signal, startBackend } from "../../../testing/pipeline.ts";
import { onnxRuntime } from "../../onnx/src/runtime.ts";
import { nodeRuntimes } from "../src/node/backends.ts";

test("a step of adapting is the same on onnxruntime's WebGPU as on WASM", async () => {
  const { adaptable } = (await modelNamed("live")).restorer;
  const rows = adaptable.batch * adaptable.patch;
  const columns = adaptable.patch;
  const tensor = (channels, seed) => ({
    data: Float32Array.from(noise(channels * rows * columns, seed), (byte) => 0.4 + byte / 2000),
    dims: [1, channels, rows, columns],
  });
  const dims = [adaptable.weights];
  const inputs = {
    input: tensor(6, 1),
    source: tensor(6, 2),
    importance: tensor(1, 3),
    weights: { data: await adaptable.readWeights(), dims },
    momentum: { data: new Float32Array(adaptable.weights), dims },
  };
  using wasm = await startBackend("wasm");
  using trainer = onnxRuntime(await nodeRuntimes(true).ortWebgpu(), "ort-webgpu", 1);
  const [expected, onGpu] = await Promise.all(
    [wasm, { trainer }].map(
      async (backend) => (await (await adaptable.loadStep(backend)).compute(inputs, signal)).step.data,
    ),
  );
  expect(Math.max(...expected)).toBeGreaterThan(0.1);
  expect(largestDifference(onGpu, expected)).toBeLessThan(0.01);
});
