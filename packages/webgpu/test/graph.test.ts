import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { ROOT } from "../../../testing/media.ts";
import { readOnnx } from "../../core/src/model/onnx.ts";
import { RescaleError } from "../../core/src/support/errors.ts";
import { CONV_TILES } from "../src/graph/kernels/conv.ts";
import { bytesMovedBy } from "../src/graph/launch.ts";
import { nodeOf } from "../src/graph/onnx/node-reader.ts";
import { planGraph } from "../src/graph/plan.ts";
import { assemble } from "../src/graph/program.ts";
import { rehearse } from "../src/graph/rehearsal.ts";

const shipped = readFileSync(join(ROOT, "models/mimo-vrn/down.onnx"));

const SMALL = { width: 10, height: 10, frames: 1, channels: 3 };

/** Each node is `[op, inputs, output, attributes]`. `w` is a 1×1 weight for 3 outputs, and `v` one for 48. */
const plan = (...nodes) =>
  planGraph({
    opset: 18,
    inputs: ["x"],
    outputs: ["y"],
    constants: new Map([
      ["w", { dims: [3, 3, 1, 1], values: new Float32Array(9) }],
      ["v", { dims: [48, 3, 1, 1], values: new Float32Array(144) }],
      ["u", { dims: [3, 3, 1], values: new Float32Array(9) }],
    ]),
    nodes: nodes.map(([op, inputs, output, attributes]) => nodeOf(op, [...inputs], [output], attributes)),
  });

test("the shipped graph takes one launch for each convolution, and one for Haar", () => {
  const graph = readOnnx(shipped);
  const launches = planGraph(graph).steps.filter(({ kind }) => kind !== "regroup");
  expect(launches).toHaveLength(graph.nodes.filter(({ op }) => op === "Conv").length + 1);
});

test("joining, splitting and regrouping launch nothing, and a tensor's room is used again", () => {
  const graph = plan(
    ["Concat", "xx", "a", { axis: [0] }],
    ["Conv", "aw", "b"],
    ["Conv", "bw", "c"],
    ["Conv", "cw", "y"],
  );
  const { launches, arenaBytes } = assemble(graph, [SMALL], CONV_TILES["registers 4×8"]);
  expect(launches.map(({ kernel }) => kernel.name)).toEqual([
    "from_frames",
    "conv1x1",
    "conv1x1",
    "conv1x1",
    "to_frames",
  ]);
  expect(arenaBytes).toBe(4 * 16 * 100);
});

test("a convolution reads its input once for each run of output planes, and writes its output once", () => {
  const graph = plan(["Conv", "xv", "a"], ["Slice", "a", "y", { starts: [0], ends: [3], axes: [1] }]);
  const planesMoved = (tile) => {
    const { launches } = assemble(graph, [SMALL], CONV_TILES[tile]);
    return bytesMovedBy(launches[1]) / (16 * 100);
  };
  expect(["registers 4×8", "registers 4×24"].map(planesMoved)).toEqual([6 + 12, 2 + 12]);
});

test("a fused convolution waits for the tensor that it updates", () => {
  const { steps } = plan(["Conv", "xw", "a"], ["Conv", "xw", "b"], ["Conv", "bw", "c"], ["Sub", "ca", "y"]);
  expect(steps.map(({ inputs, outputs, combine }) => [inputs.join(""), outputs[0], combine?.op])).toEqual([
    ["x", "b", undefined],
    ["b", "c", undefined],
    ["xc", "y", "Sub"],
  ]);
});

test("what another node reads too, or is subtracted from, is not fused", () => {
  const kinds = (...nodes) => plan(...nodes).steps.map(({ kind }) => kind);
  expect(kinds(["Conv", "xw", "a"], ["Sub", "ax", "y"])).toEqual(["conv", "map"]);
  expect(kinds(["Conv", "xw", "a"], ["LeakyRelu", "a", "b"], ["Add", "ab", "y"])).toEqual(["conv", "map", "map"]);
});

test.each([
  ["the operator Erf", [["Erf", "x", "y"]]],
  ["a Conv other than in two dimensions", [["Conv", "xu", "y"]]],
  ["a ConvTranspose other than", [["ConvTranspose", "xw", "y", { dilations: [2, 2] }]]],
  ["a Pad other than", [["Pad", "x", "y", { pads: [0, 0, 1, 1, 0, 0, 1, 1] }]]],
  ["a Cast other than to floats", [["Cast", "x", "y", { to: [7] }]]],
  ["a Resize other than of rows and columns", [["Resize", "x", "y", { scales: [1, 2, 2, 2] }]]],
  ["a Resize other than a plain one", [["Resize", "x", "y", { scales: [1, 1, 2, 2], antialias: [1] }]]],
  [
    "a Reshape that leaves no frames",
    [
      ["Reshape", "x", "a", { shape: [1, 3, -1] }],
      ["Tanh", "a", "y"],
    ],
  ],
  [
    "a Reshape that leaves no frames",
    [
      ["Transpose", "x", "a", { perm: [0, 1, 3, 2] }],
      ["Reshape", "a", "y", { shape: [1, 3, 144, 256] }],
    ],
  ],
  ["a Concat other than of frames or channels", [["Concat", "xx", "y", { axis: [3] }]]],
  ["a Softmax other than across channels", [["Softmax", "x", "y"]]],
  ["a ReduceMean other than", [["ReduceMean", "x", "y"]]],
  ["a Gather whose parameters are not constants", [["Gather", "xx", "y"]]],
])("it refuses %s, rather than compute something else", (message, nodes) => {
  expect(() => rehearse(plan(...nodes), new Map())).toThrow(`cannot run ${message}`);
});

test("a damaged file is read or refused, and never crashes the reader", () => {
  // The nodes stand at the start, and the weights after them.
  const damage = fc.tuple(fc.nat(12_000), fc.nat(255), fc.option(fc.nat(shipped.length), { freq: 3 }));
  const property = fc.property(damage, ([at, value, end]) => {
    const bytes = new Uint8Array(shipped.subarray(0, end ?? undefined));
    bytes[at] = value;
    try {
      planGraph(readOnnx(bytes));
    } catch (error) {
      expect(error).toBeInstanceOf(RescaleError);
    }
  });
  fc.assert(property, { seed: 3, numRuns: 100 });
});
