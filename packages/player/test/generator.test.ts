// Networks that the player has never seen, from a package's folder to their pixels.

import { createHash } from "node:crypto";
import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import ort from "onnxruntime-node";
import { afterAll, expect, test } from "vitest";
import { largestDifference, noise, ROOT, scratchFolder } from "../../../testing/media.ts";
import { compileOnnx } from "../../../testing/onnx.ts";
import { applyChange } from "../../core/src/model/graph-weights.ts";
import { readOnnx } from "../../core/src/model/onnx.ts";
import { forWholeClip, packWeights } from "../../core/src/model/weight-change.ts";
import { readPlayerPackages } from "../src/generator/package.ts";
import { loadNetwork } from "../src/gpu/exits.ts";
import { encode } from "../src/gpu/kernel.ts";
import { bufferBytesOf } from "../src/gpu/network.ts";
import { fromDigits } from "../src/packed-weights.ts";
import { networkAt } from "../src/plan.ts";
import { startDevice } from "./device.ts";

const scratch = scratchFolder(afterAll);
const device = await startDevice();
afterAll(() => device.destroy());

const LIVE = join(ROOT, "models/live");
const CELLS = { width: 11, height: 9 };
const AREA = CELLS.width * CELLS.height;
/** Six planes, with room for a correction. */
const INPUT = noise(6 * AREA, 7).map((value) => 48 + value * 0.6);

const tensor = (name, dims, values) => `float[${dims}] ${name} = {${[...values].map((value) => value.toFixed(9))}}`;

/** The weights `NAME_w` and the biases `NAME_b`. They are not rounded as the trainer's are. */
function seeded(name, outputs, inputs, side, size = 1) {
  const fan = inputs * side * side;
  const draw = (count, seed) => Array.from(noise(count, seed), (value) => (size * (value / 128 - 1)) / Math.sqrt(fan));
  const seed = name.charCodeAt(0);
  return [
    tensor(`${name}_w`, [outputs, inputs, side, side], draw(outputs * fan, seed)),
    tensor(`${name}_b`, [outputs], draw(outputs, seed + 100)),
  ];
}

/** `nodes` lead from `cells` to `result`. */
const graphOf = (constants, nodes) => `<ir_version: 8, opset_import: ["" : 18]>
  up (float[2, 3, h, w] input) => (float[2, 3, h, w] output)
  <int64[4] joined = {1, 6, 0, 0}, int64[4] split = {2, 3, 0, 0}, int64[8] around = {0, 0, 1, 1, 0, 0, 1, 1},
    ${constants.flat()}> {
    cells = Reshape(input, joined)
    ${nodes}
    output = Reshape(result, split)
  }`;

const SAME = "<pads = [1, 1, 1, 1]>";
/** Five channels: each of four lumas less its neighbour on the left, and U less its mean. */
const SPARSE = Array.from({ length: 5 * 6 * 9 }, (_, at) => {
  const tap = at % 9;
  const output = Math.floor(at / 54);
  if (Math.floor(at / 9) % 6 !== output) return 0;
  return output < 4 ? 3 * (Number(tap === 4) - Number(tap === 3)) : 4 * (Number(tap === 4) - 1 / 9);
});

const SHIFT = "float shift = {-0.0625}";

const NETWORKS = {
  "a fixed filter, 12 channels, one block and slopes of 0.3 and 2": graphOf(
    [
      [tensor("f_w", [5, 6, 3, 3], SPARSE), tensor("f_b", [5], [0, 0.5, 0, 0, -0.25])],
      seeded("a", 12, 5, 3),
      seeded("b", 12, 12, 1),
      seeded("c", 12, 12, 3),
      seeded("d", 6, 12, 1, 0.3),
    ],
    `padded = Pad<mode = "edge">(cells, around)
    f = Conv(padded, f_w, f_b)
    a = Conv${SAME}(f, a_w, a_b)
    b = Conv(a, b_w, b_b)
    bent = LeakyRelu<alpha = 0.3>(b)
    c = Conv${SAME}(bent, c_w, c_b)
    sum = Add(c, a)
    steep = LeakyRelu<alpha = 2.0>(sum)
    d = Conv(steep, d_w, d_b)
    result = Add(cells, d)`,
  ),
  "two branches, a kernel of 5×5, a ReLU, a constant and a long skip": graphOf(
    [
      seeded("a", 4, 6, 3),
      seeded("b", 4, 6, 3),
      seeded("c", 4, 4, 5),
      seeded("d", 4, 4, 1),
      seeded("e", 6, 4, 3, 0.3),
      SHIFT,
    ],
    `padded = Pad<mode = "edge">(cells, around)
    a = Conv(padded, a_w, a_b)
    positive = Relu(a)
    b = Conv${SAME}(cells, b_w)
    both = Add(a, b)
    c = Conv<pads = [2, 2, 2, 2]>(both, c_w, c_b)
    bent = LeakyRelu<alpha = 0.125>(c)
    lowered = Add(shift, bent)
    steep = LeakyRelu<alpha = 8.0>(lowered)
    d = Conv(steep, d_w, d_b)
    skipped = Add(positive, d)
    e = Conv${SAME}(skipped, e_w, e_b)
    result = Add(e, cells)`,
  ),
};

const ONE_CONV = [seeded("a", 6, 6, 3), SHIFT];
const FAULTS = [
  ['Sigmoid node "odd", the generator does not know', "[odd] result = Sigmoid(cells)"],
  ['Conv node "odd", its dilations must be 1', "[odd] result = Conv<dilations = [2, 2]>(cells, a_w)"],
  ['Conv node "odd", it must keep the frame\'s size', "[odd] result = Conv(cells, a_w)"],
  ['Pad node "odd", a Pad can only repeat the edge', '[odd] result = Pad<mode = "reflect">(cells, around)'],
  ['Add node "result", its input a_b is not computed from the cells', "result = Add(cells, a_b)"],
  ['Add node "result", a constant can only be added to a Conv', "result = Add(cells, shift)"],
  ['Reshape node "output", the last Conv overwrites the cells', `result = Conv${SAME}(cells, a_w)`],
];

const compiled = compileOnnx([...Object.values(NETWORKS), ...FAULTS.map(([, nodes]) => graphOf(ONE_CONV, nodes))]);

/** A folder of models that holds this graph as version 2, with these tensors open to adapting. */
function modelsWith(onnx, tensors = []) {
  const sha256 = createHash("sha256").update(onnx).digest("hex");
  const models = join(scratch, `${sha256}-${tensors.length}`);
  const manifest = JSON.parse(readFileSync(join(LIVE, "model.json"), "utf8"));
  manifest.version = 2;
  manifest.graphs = { up: { file: "up.onnx", sha256 }, step: manifest.graphs.step };
  manifest.adaptation = tensors.length > 0 ? { ...manifest.adaptation, tensors } : undefined;
  mkdirSync(join(models, "next"), { recursive: true });
  writeFileSync(join(models, "next/up.onnx"), onnx);
  writeFileSync(join(models, "next/model.json"), JSON.stringify(manifest));
  return models;
}

async function runOnnx(onnx) {
  const session = await ort.InferenceSession.create(onnx);
  const floats = Float32Array.from(INPUT, (value) => value / 255);
  const { output } = await session.run({ input: new ort.Tensor(floats, [2, 3, CELLS.height, CELLS.width]) });
  await session.release();
  return Uint8ClampedArray.from(output.data, (value) => 255 * value);
}

/** At the full exit. */
async function runKernels(network) {
  const loaded = await loadNetwork(device, network, CELLS, `const CELLS = vec2i(${CELLS.width}, ${CELLS.height});`);
  const byteOf = (sample) => 8 * (sample % AREA) + Math.floor(sample / AREA);
  const cells = new Uint8Array(8 * AREA);
  for (const [sample, value] of INPUT.entries()) cells[byteOf(sample)] = value;
  device.queue.writeBuffer(loaded.cells, 0, cells);
  loaded.seek(network, 0);
  const encoder = device.createCommandEncoder();
  encode(encoder, loaded.exits.at(-1).dispatches);
  const readable = device.createBuffer({
    size: cells.length,
    usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST,
  });
  encoder.copyBufferToBuffer(loaded.cells, 0, readable, 0, cells.length);
  device.queue.submit([encoder.finish()]);
  await readable.mapAsync(GPUMapMode.READ);
  const result = new Uint8Array(readable.getMappedRange());
  return INPUT.map((_, sample) => result[byteOf(sample)]);
}

const shareThatDiffers = (first, second) => first.filter((value, at) => value !== second[at]).length / first.length;

/** The kernels store their tensors as halves, which moves a few values across a rounding. */
function expectSamePixels(ours, theirs) {
  expect(largestDifference(ours, theirs)).toBeLessThanOrEqual(1);
  expect(shareThatDiffers(ours, theirs)).toBeLessThan(0.02);
}

test.each(Object.keys(NETWORKS).map((name, index) => [name, compiled[index]]))(
  "the kernels for %s give onnxruntime's pixels, with constant weights and with changing ones",
  async (name, onnx) => {
    const [shipped] = await readPlayerPackages(modelsWith(onnx));
    const network = networkAt(1, shipped);
    const expected = await runOnnx(onnx);
    expect(shareThatDiffers(expected, INPUT)).toBeGreaterThan(0.8);
    expect(Boolean(network.layers[0].stencil)).toBe(name.includes("fixed filter"));
    expectSamePixels(await runKernels(network), expected);
    expectSamePixels(await runKernels({ ...network, changeAt: () => ({ levels: [], step: 1 }) }), expected);
  },
);

test("a tag's change reaches the tensors that model.json lists, in its order and with its gains", async () => {
  const onnx = readFileSync(join(LIVE, "up.onnx"));
  const { constants } = readOnnx(onnx);
  const gains = { "network.blocks.1.second.weight": 0.25, "network.edges.bias": 2, "network.first.bias": 1 };
  const tensors = Object.entries(gains).map(([name, gain]) => {
    const { offset, values } = constants.get(name);
    return { offset, count: values.length, gain };
  });
  const [shipped] = await readPlayerPackages(modelsWith(onnx, tensors));
  const [{ adaptable }] = shipped.ranges;
  const change = { levels: Int8Array.from(noise(adaptable, 3), (value) => (value % 9) - 4), step: 1 / 32 };
  const expected = await runOnnx(applyChange(onnx, tensors, change));
  expect(shareThatDiffers(expected, await runOnnx(onnx))).toBeGreaterThan(0.5);
  expectSamePixels(await runKernels(networkAt(1, shipped, { weights: packWeights(forWholeClip(change)) })), expected);
});

test("a second version is only a new folder, and packages that work in RGB are left out", async () => {
  const models = modelsWith(compiled[1]);
  for (const id of ["live", "cleanup"]) cpSync(join(ROOT, "models", id), join(models, id), { recursive: true });
  const packages = await readPlayerPackages(models);
  expect(packages.map(({ model, ranges }) => [model.id, model.version, ranges.map(({ upTo }) => upTo)])).toEqual([
    ["live", 2, [4]],
    ["live", 1, [1.2, 1.75, 2.5, 4]],
  ]);
});

const [SECOND, FIRST] = await readPlayerPackages(join(ROOT, "models"));

test("version 1 takes six kernels, two buffers of features and no weight outside the packed form", () => {
  for (const { layers, channels } of FIRST.ranges) expect([layers.length, channels]).toEqual([6, [6, 16, 16]]);
  expect(FIRST.weights.others).toEqual({});
});

test("version 2 takes 6 or 13 kernels, fits any GPU's bindings at 4K, and holds its ranges' shared weights once", () => {
  for (const range of SECOND.ranges) {
    expect([range.lightLayers, range.layers.length]).toEqual([6, 13]);
    expect(Math.max(...bufferBytesOf(range, { width: 1920, height: 1080 }))).toBeLessThanOrEqual(128 * 2 ** 20);
  }
  expect(fromDigits(SECOND.weights).length).toBeLessThan(1.02 * networkAt(1, SECOND).weights.length);
});

test("the build fails if a light exit is not the start of its full one", async () => {
  const models = join(scratch, "mixed");
  cpSync(join(ROOT, "models/live-2"), join(models, "live-2"), { recursive: true });
  cpSync(join(models, "live-2/light-to-1.2.onnx"), join(models, "live-2/light.onnx"));
  await expect(readPlayerPackages(models)).rejects.toThrow("light.onnx: its layers are not the first of the full");
});

test.each(FAULTS.map(([fault], index) => [fault, compiled[Object.keys(NETWORKS).length + index]]))(
  "the build fails at the %s",
  (fault, onnx) => expect(readPlayerPackages(modelsWith(onnx))).rejects.toThrow(`up.onnx: at the ${fault}`),
);

test("the build fails if model.json lists weights that are not a tensor", async () => {
  const models = modelsWith(compiled[0], [{ offset: 4, count: 2, gain: 1 }]);
  await expect(readPlayerPackages(models)).rejects.toThrow(
    "2 adaptable weights at byte 4, which are not one raw tensor",
  );
});
