import { afterAll, expect, test } from "vitest";
import { largestDifference, noise } from "../../../testing/media.ts";
import { compileOnnx } from "../../../testing/onnx.ts";
import { framesOf, signal, startBackend } from "../../../testing/pipeline.ts";
import { rgbaFormat } from "../../core/src/video/frame.ts";

/** Each makes `y` from `x`, which is four frames. */
const GRAPHS = {
  "functions of one value":
    "a = Sub(x, half) b = Tanh(a) c = Exp(b) d = Sqrt(c) e = Sigmoid(d) f = Relu(a) g = LeakyRelu<alpha = 0.2>(a) h = Mul(e, g) i = Add(h, f) j = Add(i, fifth) y = Clip(j, fifth, most)",
  "broadcasts of frames, channels and pixels":
    "a = Mul(x, by_frame) b = ReduceMean(x, one) c = Add(b, half) d = Div(a, c) e = ReduceMean(x, pixels) y = Mul(e, d)",
  "a convolution whose result is broadcast":
    "a = ReduceMean(x, pixels) b = Conv(a, mix) c = Mul(x, b) d = ReduceMean(x, one) e = Conv(c, mix) y = Sub(d, e)",
  "channels joined and cut across their planes":
    "a = Mul(x, x) b = Concat<axis = 1>(x, a, x) c = Slice(b, one, eight, one, two) d, e = Split<axis = 1>(c, sizes) y = Gather<axis = 1>(e, order)",
  "frames picked, joined and split": "a = Gather(x, order) b = Concat<axis = 0>(a, x) c, y = Split<num_outputs = 2>(b)",
  "frames stacked as channels":
    "a = Reshape(x, stacked) b = Softmax<axis = 1>(a) c = Reshape(b, apart) d = Div(c, fifth) y = Mul(d, x)",
  "sums over channels and rows":
    "a = ReduceSum(x, two) b = ReduceSum(a, one) c = Sqrt(b) d = Div(x, c) y = Div(d, fifth)",
  "a warp that reaches past the edges":
    "a = Gather<axis = 1>(x, pair) b = Sub(a, half) c = Div(b, fifth) d = Div(c, fifth) y = rescale.Warp(x, d)",
  "enlarging and halving": "a = rescale.Enlarge(x) b = rescale.Enlarge(a) y = rescale.Halve(b)",
  "the first pixel": "a = Slice(x, zeros, ones, all_but_channels) b = Sqrt(a) y = Mul(x, b)",
  "a sine, and one slope for all channels":
    "a = Div(x, fifth) b = Div(a, fifth) c = Sub(half, b) d = Sin(c) e = PRelu(d, fifth) f = Mul(e, half) y = Add(f, fifth)",
  "a convolution of channels that lie apart, twice and in other lanes in each frame":
    "a = Reshape(x, stacked) b = Sqrt(a) c = Reshape(b, apart) d = Concat<axis = 1>(c, x) e = Gather<axis = 1>(d, twice) f = Conv(e, mix) g = Tanh(f) y = Add(c, g)",
  "a convolution that updates a broadcast tensor, in other frames":
    "a = Conv(x, mix) b = Reshape(a, stacked) c = ReduceMean(x, one) d = Gather(c, one) e = Sub(d, b) y = Reshape(e, apart)",
  "a blur's pseudo-inverse, and the blur":
    "a = rescale.Undegrade3(x, inverses, most) b = rescale.Degrade3(a, blurs, most) c = Div(b, fifth) d = Div(c, fifth) e = Sin(d) y = Mul(e, e)",
  "pooling to a grid of 32": "y = rescale.AdaptiveMean32(x)",
};

/** Two filters of taps for each distance, of which the graph takes the second. */
const table = (name, rows, columns, gain) =>
  `float[2, 1, ${rows}, ${columns}] ${name} = {${Array.from(noise(2 * rows * columns, 5), (value, i) =>
    (((value - 100) * gain) / (1 + (i % columns) + (Math.floor(i / columns) % rows)) ** 2).toFixed(7),
  )}}`;

const CONSTANTS = `${table("inverses", 38, 38, 0.02)}, ${table("blurs", 1, 16, 0.008)}, int64[3] twice = {2, 4, 2},
  float half = {0.5}, float fifth = {0.2}, float most = {0.8}, float[4, 1, 1, 1] by_frame = {1, 0.5, 0.8, 2},
  float[3, 3, 1, 1] mix = {0.1, 0.2, 0.3, 0.4, -0.5, 0.6, 0.7, 0.1, -0.2}, int64[1] one = {1}, int64[1] two = {2},
  int64[1] eight = {8}, int64[2] pixels = {2, -1}, int64[2] sizes = {1, 3}, int64[3] order = {-1, 0, 1},
  int64[2] pair = {2, 0}, int64[3] zeros = {0, 0, 0}, int64[3] ones = {1, 1, 1}, int64[3] all_but_channels = {0, 2, 3},
  int64[4] stacked = {1, 12, 0, 0}, int64[4] apart = {4, 3, 0, 0}`;

const compiled = compileOnnx(
  Object.values(GRAPHS).map(
    (nodes) => `<ir_version: 10, opset_import: ["" : 18, "rescale" : 1]>
      graph (float[4, 3, h, w] x) => (float[f, 3, rows, columns] y) <${CONSTANTS}> { ${nodes} }`,
  ),
);
const gpu = await startBackend("webgpu");
const cpu = await startBackend("wasm");
afterAll(() => gpu[Symbol.dispose]());

test.each(Object.keys(GRAPHS).map((name, index) => [name, index]))(
  "%s: WGSL gives what onnxruntime does",
  async (_, index) => {
    const size = { width: 37, height: 11 };
    const frames = [1, 2, 3, 4].map((seed) => noise(4 * size.width * size.height, seed));
    const results = [];
    for (const backend of [cpu, gpu]) {
      const network = await backend.load(new Uint8Array(compiled[index]));
      results.push(await framesOf(backend, await network.run(backend.upload(frames, rgbaFormat(size)), signal)));
    }
    expect(new Set(results[0][0]).size).toBeGreaterThan(50);
    expect(largestDifference(...results)).toBeLessThanOrEqual(1);
  },
);
