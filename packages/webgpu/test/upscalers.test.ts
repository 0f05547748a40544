// The families of upscalers that people have, as both of PyTorch's exporters write them.

import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { largestDifference, noise, ROOT } from "../../../testing/media.ts";
import { packAt } from "../../../testing/networks.ts";
import { framesOf, signal, startCpuBackend } from "../../../testing/pipeline.ts";
import { readOnnx } from "../../core/src/model/onnx.ts";
import { rgbaFormat } from "../../core/src/video/frame.ts";
import { planGraph } from "../src/graph/plan.ts";
import { startWithKernel } from "./kernel-choice.ts";

const SIZE = { width: 38, height: 22 };

/** What follows a shuffle, a norm, another sum or the input, so that no convolution can take it over. */
const UNFUSED = {
  compact: ["Add"],
  span: ["Sub", "Mul", "Div", "Add"],
  esrgan: ["AddScaled"],
  realplksr: ["Add", "Add"],
  espcn: [],
  fsrcnn: [],
};

const backends = [await startWithKernel("registers 4×8"), await startCpuBackend()];
afterAll(() => {
  for (const backend of backends) backend[Symbol.dispose]();
});

async function enlarged(backend, onnx) {
  const network = await backend.load(onnx);
  using small = backend.upload([noise(4 * SIZE.width * SIZE.height, 1)], rgbaFormat(SIZE));
  using large = await network.run(small, signal);
  return await framesOf(backend, large);
}

describe.each(["legacy", "dynamo"])("from the %s exporter", (exporter) => {
  test.each(Object.keys(UNFUSED))("%s is fused, and within one level of onnxruntime", async (family) => {
    const { files } = await packAt(join(ROOT, "testing/upscalers", `${family}.${exporter}.onnx`));
    const onnx = files["up.onnx"];
    const [ours, theirs] = await Promise.all(backends.map((backend) => enlarged(backend, onnx)));
    expect(largestDifference(ours, theirs)).toBeLessThanOrEqual(1);
    const { steps } = planGraph(readOnnx(onnx));
    expect(steps.flatMap(({ kind, op }) => (kind === "map" ? op : []))).toEqual(UNFUSED[family]);
  });
});
