import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { PYTHON } from "../../../scripts/python.js";
import { largestDifference, noise, ROOT } from "../../../testing/media.ts";
import { framesOf, signal, startBackend } from "../../../testing/pipeline.ts";
import { rgbaFormat } from "../../core/src/video/frame.ts";
import { nodeRuntimes } from "../../rescale/src/node/backends.ts";
import { WebGpuBackend } from "../src/backend.ts";
import { CONV_TILES, tilesFor } from "../src/graph/kernels/conv.ts";

const weights = (name, dims, gain) =>
  `float[${dims}] ${name} = {${Array.from(
    noise(
      dims.reduce((a, b) => a * b),
      dims[0],
    ),
    (value) => ((value - 128) * gain).toFixed(6),
  )}}`;

// 18 channels fill every tile and leave a rest. One convolution pads with zeros, and one repeats the edges.
const GRAPH = `<ir_version: 10, opset_import: ["" : 18, "rescale" : 1]>
  graph (float[2, 3, h, w] x) => (float[2, 3, h, w] y)
  <${weights("w1", [18, 3, 3, 3], 0.003)}, ${weights("b1", [18], 0.002)}, ${weights("w2", [18, 18, 1, 1], 0.003)},
    ${weights("w3", [3, 18, 3, 3], 0.0005)}, int64[8] pads = {0, 0, 1, 1, 0, 0, 1, 1}> {
    a = Conv<pads = [1, 1, 1, 1]>(x, w1, b1) b = Relu(a) c = Conv(b, w2) d = Add(b, c)
    e = Pad<mode = "edge">(d, pads) f = Conv(e, w3) y = Sub(x, f)
  }`;
const [compiled] = JSON.parse(
  execFileSync(PYTHON, [join(ROOT, "testing/compile_onnx.py")], { input: JSON.stringify([GRAPH]) }),
);

async function run(backend) {
  const size = { width: 37, height: 11 };
  const frames = [1, 2].map((seed) => noise(4 * size.width * size.height, seed));
  const network = await backend.load(new Uint8Array(Buffer.from(compiled, "base64")));
  return framesOf(backend, await network.run(backend.upload(frames, rgbaFormat(size)), signal));
}

const expected = await run(await startBackend("wasm"));
const start = async (cache) => WebGpuBackend.create(await nodeRuntimes(true).findAdapter(), cache);

test.each(Object.keys(CONV_TILES))("the kernel %s gives what onnxruntime does", async (name) => {
  using backend = await start({ get: async () => name });
  expect(largestDifference(await run(backend), expected)).toBeLessThanOrEqual(1);
  expect(await backend.convTile()).toBe(name);
});

test("a device without subgroups is offered every kernel but the one that needs them", () => {
  expect(tilesFor({ features: new Set() })).toEqual(Object.keys(CONV_TILES).filter((name) => !/^subgroup/.test(name)));
});

test("without a usable note, the kernels are timed, and the choice is noted for this adapter", async () => {
  const noted = [];
  using backend = await start({ get: async () => "constructor", set: async (...note) => noted.push(note) });
  const name = await backend.convTile();
  expect(Object.keys(CONV_TILES)).toContain(name);
  expect(noted).toEqual([[expect.stringContaining(backend.device), name]]);
});
