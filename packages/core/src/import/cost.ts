// What a network costs, from the shapes of its inner tensors in one run.

import type { Tensors } from "../backend/runtime.ts";
import type { Graph } from "../model/onnx.ts";
import { product } from "../support/product.ts";
import { shapeOutputOf } from "./graph-edits.ts";
import { refusal } from "./refusal.ts";

/** These are nearly all of a network's work. */
const PRODUCTS = ["Conv", "ConvTranspose", "MatMul"];
/** These can give far more than they take. */
const GROWING = [...PRODUCTS, ..."Expand Tile ConstantOfShape Resize Upsample Pad Concat Gather Add Mul".split(" ")];
/** In one tensor, for each pixel of the input or of the output. A transformer's attention has up to half of that. */
const MAX_VALUES = { input: 8192, output: 512 };
/** Weights that a graph computes do not grow with the frame. */
const ANY_TENSOR = 2 ** 22;

export const parametersOf = ({ constants }: Graph): number =>
  [...constants.values()].reduce((sum, { dims }) => sum + product(dims), 0);

/** The tensors whose shapes a run must give. */
export function tensorsToWatch({ nodes }: Graph): string[] {
  const results = nodes.filter(({ op }) => GROWING.includes(op)).map(({ outputs }) => outputs[0]);
  const operands = nodes.filter(({ op }) => PRODUCTS.includes(op)).flatMap(({ inputs }) => inputs.slice(0, 2));
  return [...new Set([...results, ...operands])];
}

const dimsIn = (results: Tensors, tensor: string): number[] => Array.from(results[shapeOutputOf(tensor)].data, Number);

export function countMacs({ nodes }: Graph, results: Tensors): number {
  const products = nodes.filter(({ op }) => PRODUCTS.includes(op));
  return products.reduce((sum, { op, inputs, outputs }) => {
    const [features, weights, result] = [inputs[0], inputs[1], outputs[0]].map((tensor) => dimsIn(results, tensor));
    if (op === "MatMul") return sum + product(result) * (features.at(-1) ?? 1);
    return sum + product(op === "Conv" ? result : features) * product(weights.slice(1));
  }, 0);
}

/** A tensor that fits in memory for a trial's few `pixels` may not for a video's. */
export function checkTensors(graph: Graph, results: Tensors, pixels: number, factor: number, name: string): void {
  const most = Math.max(ANY_TENSOR, pixels * MAX_VALUES.input, pixels * factor ** 2 * MAX_VALUES.output);
  for (const { op, outputs } of graph.nodes) {
    const values = GROWING.includes(op) ? product(dimsIn(results, outputs[0])) : 0;
    if (values > most)
      throw refusal(
        name,
        `its ${op} makes ${Math.round(values / pixels)} values for each pixel, which is too much memory for a video`,
      );
  }
}
