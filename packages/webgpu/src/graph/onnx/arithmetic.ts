// Nodes that are worked out on the CPU, before a run: those of constants, and the arithmetic on a tensor's shape.

import { isFloatType } from "@rescale/core/model";
import { product } from "@rescale/core/support";
import { broadcastDims, type Known, lazy, repeat, workOut } from "./arrays.ts";
import { dataInputsOf, isMove, move } from "./moves.ts";
import type { NodeReader } from "./node-reader.ts";

const ON_EACH_VALUE: Record<string, (...values: number[]) => number | boolean> = {
  Add: (a, b) => a + b,
  Sub: (a, b) => a - b,
  Mul: (a, b) => a * b,
  Div: (a, b) => a / b,
  Pow: (a, b) => a ** b,
  Neg: (a) => -a,
  Reciprocal: (a) => 1 / a,
  Abs: Math.abs,
  Sqrt: Math.sqrt,
  Floor: Math.floor,
  Ceil: Math.ceil,
  Min: Math.min,
  Max: Math.max,
  Equal: (a, b) => a === b,
  Less: (a, b) => a < b,
  Greater: (a, b) => a > b,
  Not: (a) => !a,
  And: (a, b) => a && b,
  Or: (a, b) => a || b,
  Xor: (a, b) => a !== b,
  Where: (condition, a, b) => (condition ? a : b),
};

function onEachValue(node: NodeReader, operate: (typeof ON_EACH_VALUE)[string]): Known {
  const operands = node.inputs.map((_, input) => node.constant(input));
  const shapes = operands.map(({ dims }) => dims);
  const dims = broadcastDims(shapes, node.op);
  const filled = operands.map((operand) => repeat(lazy(operand), dims));
  const at = (index: number[]): number => Number(operate(...filled.map((operand) => operand.at(index))));
  return workOut({ dims, at }, operands[node.op === "Where" ? 1 : 0]?.isWhole);
}

export function shapeOf(node: NodeReader, dims: number[]): Known {
  const part = dims.slice(node.number("start", 0), node.number("end", dims.length));
  return { dims: [part.length], values: Float64Array.from(part), isWhole: true };
}

const OTHERS: Record<string, (node: NodeReader) => Known> = {
  // Weights pass through this one, so it copies nothing.
  Identity: (node) => node.constant(0),
  Shape: (node) => shapeOf(node, node.constant(0).dims),
  Cast: (node) => workOut(lazy(node.constant(0)), !isFloatType(node.number("to", 0))),
  CastLike: (node) => workOut(lazy(node.constant(0)), node.constant(1).isWhole),
  AddScaled: (node) => onEachValue(node, (a, b) => a + node.number("scale", 1) * b),
  Mod: (node) => onEachValue(node, node.number("fmod", 0) ? (a, b) => a % b : (a, b) => a - b * Math.floor(a / b)),
  ConstantOfShape(node) {
    const { values, isWhole } = (node.node.attributes.get("value") ?? {}) as Partial<Known>;
    return workOut({ dims: node.parameter("shape", 0), at: () => values?.[0] ?? 0 }, isWhole);
  },
  Range(node) {
    const [start, end, step] = [0, 1, 2].map((input) => node.constant(input).values[0]);
    const dims = [Math.max(0, Math.ceil((end - start) / step))];
    return workOut({ dims, at: ([place]) => start + place * step }, node.constant(0).isWhole);
  },
  ReduceProd(node) {
    const { dims, values, isWhole } = node.constant(0);
    if (dims.length !== 1) node.refuse("of a list");
    return workOut({ dims: node.number("keepdims", 1) ? [1] : [], at: () => product([...values]) }, isWhole);
  },
};

export const canEvaluate = (op: string): boolean =>
  Object.hasOwn(OTHERS, op) || Object.hasOwn(ON_EACH_VALUE, op) || isMove(op);

/** The outputs of a node whose inputs are all known. */
export function evaluate(node: NodeReader): Known[] {
  if (Object.hasOwn(OTHERS, node.op)) return [OTHERS[node.op](node)];
  if (!isMove(node.op)) return [onEachValue(node, ON_EACH_VALUE[node.op])];
  const data = dataInputsOf(node).map((input) => node.constant(input));
  return move(node, data.map(lazy)).map((moved) => workOut(moved, data[0].isWhole));
}
