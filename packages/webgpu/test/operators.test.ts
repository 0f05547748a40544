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
  "SiLU and Mish of values far from 0":
    "a = Sub(x, half) b = Mul(a, many) c = Sigmoid(b) d = Mul(c, b) e = Mish(b) f = Sub(e, d) y = Add(f, half)",
  "a slope for each channel, and a scaled sum": `a = Sub(x, half) b = PRelu(a, slopes) c = Mul(b, most) y = Add(c, x)`,
  "both orders of DepthToSpace":
    'a = Reshape(x, stacked) b = DepthToSpace<blocksize = 2>(a) c = DepthToSpace<blocksize = 2, mode = "CRD">(a) d = Mul(b, c) e = SpaceToDepth<blocksize = 2>(d) y = Reshape(e, apart)',
  "a reflection up to even sides, a pixel unshuffle and a crop": `s = Shape<start = 2>(x) odd = Mod(s, two)
    pads = Concat<axis = 0>(zeros, zeros, odd) a = Pad<mode = "reflect">(x, pads) even = Add(s, odd) halves = Div(even, two)
    rows, columns = Split<num_outputs = 2>(halves) cells = Concat<axis = 0>(one, twelve, rows, two, columns, two)
    b = Reshape(a, cells) c = Transpose<perm = [0, 1, 3, 5, 2, 4]>(b) flat = Concat<axis = 0>(rest, three, halves)
    d = Reshape(c, flat) y = Slice(d, one, rest, three)`,
  "channels last, flipped": `a = Transpose<perm = [0, 2, 3, 1]>(x) b = Slice(a, rest, least, two, rest) c = Mul(b, colours)
    y = Transpose<perm = [0, 3, 1, 2]>(c)`,
  "nearest pixels at odd scales": "y = Resize(x, , stretched)",
  "a bilinear enlargement between the corners, to a size": `s = Shape(x) size = Mul(s, larger)
    y = Resize<mode = "linear", coordinate_transformation_mode = "align_corners">(x, , , size)`,
  "a bicubic enlargement": 'y = Resize<mode = "cubic">(x, , stretched)',
  "a bicubic enlargement of what lies inside":
    'y = Resize<mode = "cubic", cubic_coeff_a = -0.5, exclude_outside = 1>(x, , stretched)',
  "a strided, dilated convolution with uneven padding":
    "a = Conv<strides = [2, 3], dilations = [1, 2], pads = [0, 3, 2, 1]>(x, oblong) y = Add(a, half)",
  "zeros and edges as padding": `a = Pad(x, around) b = Conv<pads = [1, 0, 0, 1]>(a, mix) c = Pad<mode = "edge">(b, around)
    d = Conv(c, mix) e = Conv<auto_pad = "SAME_LOWER">(d, square) y = Add(e, half)`,
  "grouped convolutions, of channels that lie apart": `a = Concat<axis = 1>(x, x, x, x) b = Conv<group = 12, pads = [1, 1, 1, 1]>(a, depthwise)
    c = PRelu(b, twelve_slopes) d = Add(a, c) e = Conv<group = 3, pads = [1, 1, 1, 1]>(d, grouped) f = Reshape(e, sixteen) y = Add(f, half)`,
  "transposed convolutions, with a row to crop": `a = ConvTranspose<strides = [2, 2], pads = [1, 0, 0, 2], output_padding = [0, 1]>(x, oblong, colours)
    b = ConvTranspose<strides = [3, 3], group = 3>(a, each) y = Mul(b, most)`,
  "instance norm": "a = InstanceNormalization(x, colours, colours) y = Mul(a, fifth)",
};

/** Two filters of taps for each distance, of which the graph takes the second. */
const table = (name, rows, columns, gain) =>
  `float[2, 1, ${rows}, ${columns}] ${name} = {${Array.from(noise(2 * rows * columns, 5), (value, i) =>
    (((value - 100) * gain) / (1 + (i % columns) + (Math.floor(i / columns) % rows)) ** 2).toFixed(7),
  )}}`;

const weights = (name, dims, gain) =>
  `float[${dims}] ${name} = {${Array.from(
    noise(
      dims.reduce((a, b) => a * b),
      9,
    ),
    (value) => ((value - 128) * gain).toFixed(5),
  )}}`;

const CONSTANTS = `${weights("square", [3, 3, 2, 2], 0.003)}, ${weights("oblong", [3, 3, 2, 7], 0.002)}, ${weights("each", [3, 1, 4, 4], 0.006)},
  ${weights("depthwise", [12, 1, 3, 3], 0.004)},
  ${weights("grouped", [12, 4, 3, 3], 0.001)}, ${weights("twelve_slopes", [12, 1, 1], 0.01)}, float many = {12},
  float[3, 1, 1] slopes = {-0.5, 0.1, 0.9}, float[3] colours = {0.9, 0.4, 0.7}, float[4] stretched = {1, 1, 1.5, 2.3},
  int64[4] larger = {1, 1, 2, 3}, int64[1] three = {3}, int64[1] twelve = {12}, int64[1] rest = {-1}, int64[1] least = {-999},
  int64[8] around = {0, 0, 1, 2, 0, 0, 0, 3}, int64[4] sixteen = {16, 3, 0, 0},
  ${table("inverses", 38, 38, 0.02)}, ${table("blurs", 1, 16, 0.008)}, int64[3] twice = {2, 4, 2},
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
