import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { PYTHON } from "../../../scripts/python.js";
import { largestDifference, noise, ROOT } from "../../../testing/media.ts";
import { framesOf, signal, startBackend } from "../../../testing/pipeline.ts";
import { rgbaFormat } from "../../core/src/video/frame.ts";
import { CONV_TILES, tilesFor, withWinograd } from "../src/graph/kernels/conv.ts";
import { startWithCache, startWithKernel } from "./kernel-choice.ts";

const weights = (name, dims, gain) =>
  `float[${dims}] ${name} = {${Array.from(
    noise(
      dims.reduce((a, b) => a * b),
      dims[0],
    ),
    (value) => ((value - 128) * gain).toFixed(6),
  )}}`;

// 18 channels fill every tile and leave a rest. One convolution pads with zeros, and one repeats the edges.
const NARROW = `<ir_version: 10, opset_import: ["" : 18, "rescale" : 1]>
  graph (float[2, 3, h, w] x) => (float[2, 3, h, w] y)
  <${weights("w1", [18, 3, 3, 3], 0.003)}, ${weights("b1", [18], 0.002)}, ${weights("w2", [18, 18, 1, 1], 0.003)},
    ${weights("w3", [3, 18, 3, 3], 0.0005)}, int64[8] pads = {0, 0, 1, 1, 0, 0, 1, 1}> {
    a = Conv<pads = [1, 1, 1, 1]>(x, w1, b1) b = Relu(a) c = Conv(b, w2) d = Add(b, c)
    e = Pad<mode = "edge">(d, pads) f = Conv(e, w3) y = Sub(x, f)
  }`;
// Wide enough for Winograd: with a bias, an activation, a sum and both kinds of edge.
const WIDE = `<ir_version: 10, opset_import: ["" : 18, "rescale" : 1]>
  graph (float[2, 3, h, w] x) => (float[2, 3, h, w] y)
  <${weights("w1", [24, 24, 3, 3], 0.001)}, ${weights("b1", [24], 0.002)}, ${weights("w2", [24, 24, 3, 3], 0.001)},
    int64[8] pads = {0, 0, 1, 1, 0, 0, 1, 1}, int64[3] some = {0, 13, 22}> {
    a = Concat<axis = 1>(x, x, x, x, x, x, x, x) b = Sqrt(a) c = Conv<pads = [1, 1, 1, 1]>(b, w2) d = Add(b, c)
    e = Pad<mode = "edge">(d, pads) f = Conv(e, w1, b1) g = Sigmoid(f) y = Gather<axis = 1>(g, some)
  }`;
// The first window fits a workgroup's memory, and the second is taken in parts.
const LARGE = `<ir_version: 10, opset_import: ["" : 18, "rescale" : 1]>
  graph (float[2, 3, h, w] x) => (float[2, 3, h, w] y) <${weights("w1", [4, 3, 5, 2], 0.002)}, ${weights("w2", [3, 4, 7, 7], 0.0005)}> {
    a = Conv<pads = [2, 0, 2, 1]>(x, w1) b = Conv<pads = [3, 3, 3, 3]>(a, w2) y = Add(x, b)
  }`;
const [narrow, wide, large] = JSON.parse(
  execFileSync(PYTHON, [join(ROOT, "testing/compile_onnx.py")], { input: JSON.stringify([NARROW, WIDE, LARGE]) }),
).map((compiled) => new Uint8Array(Buffer.from(compiled, "base64")));

async function run(backend, graph, size) {
  const frames = [1, 2].map((seed) => noise(4 * size.width * size.height, seed));
  const network = await backend.load(graph);
  return framesOf(backend, await network.run(backend.upload(frames, rgbaFormat(size)), signal));
}

const cpu = await startBackend("wasm");
const DIRECT = Object.keys(CONV_TILES).filter((name) => !name.includes(","));

async function expectAgreement(name, graph, ...sizes) {
  using backend = await startWithKernel(name);
  using compile = vi.spyOn(backend.gpu, "compile");
  for (const size of sizes)
    expect(largestDifference(await run(backend, graph, size), await run(cpu, graph, size))).toBeLessThanOrEqual(1);
  expect(await backend.convTile()).toBe(name);
  return new Set(compile.mock.calls.map(([kernel]) => kernel));
}

test.each(DIRECT)("the kernel %s gives what onnxruntime does", async (name) => {
  await expectAgreement(name, narrow, { width: 37, height: 11 });
});

test.each(DIRECT.map(withWinograd))("the kernel %s gives what onnxruntime does", async (name) => {
  // At the larger size, the frames take turns. That is the same for every tile.
  const sizes = [{ width: 37, height: 14 }];
  if (name.startsWith("subgroup")) sizes.push({ width: 821, height: 17 });
  const kernels = await expectAgreement(name, wide, ...sizes);
  expect([kernels.has("conv_terms"), kernels.has("conv3x3")]).toEqual([true, false]);
});

test("large windows give what onnxruntime does, where threads share their inputs", async () => {
  await expectAgreement("workgroup 4×16", large, { width: 37, height: 11 });
});

test("a frame whose terms do not fit a buffer runs without Winograd", async () => {
  using backend = await startWithKernel("registers 4×8, Winograd");
  Object.defineProperty(backend.gpu, "maxBufferBytes", { value: 400_000 });
  const size = { width: 37, height: 14 };
  expect(largestDifference(await run(backend, wide, size), await run(cpu, wide, size))).toBeLessThanOrEqual(1);
});

test("a device without subgroups is offered every kernel but the one that needs them", () => {
  expect(tilesFor({ features: new Set() })).toEqual(DIRECT.filter((name) => !/^subgroup/.test(name)));
});

test("without a usable note, the kernels are timed, and the choice is noted for this adapter", async () => {
  const noted = [];
  using backend = await startWithCache({ get: async () => "constructor", set: async (...note) => noted.push(note) });
  const name = await backend.convTile();
  expect(Object.keys(CONV_TILES)).toContain(name);
  expect(noted.at(-1)).toEqual([expect.stringContaining(backend.device), name]);
});
