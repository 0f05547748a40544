// What the planner hands the executor: steps, wired by the names of tensors.

import type { Axis, Shape } from "./tensors.ts";

/** In the order of the codes in tensor.wgsl. */
export const MAP_OPS = [
  "Identity",
  "Add",
  "Sub",
  "Mul",
  "Div",
  "LeakyRelu",
  "Sigmoid",
  "Tanh",
  "Exp",
  "Sqrt",
  "Sin",
  "Clip",
] as const;

export type MapOp = (typeof MAP_OPS)[number];
export type Combination = "Add" | "Sub" | "Mul";

interface Wiring {
  inputs: string[];
  outputs: string[];
}

export interface Filters {
  outputChannels: number;
  kernel: number;
  weights: Float32Array;
  biases?: Float32Array;
}

/** Its inputs are the features and, with `combine`, the tensor that the result updates. */
export interface ConvStep extends Wiring, Filters {
  kind: "conv";
  inputChannels: number;
  repeatEdges: boolean;
  activation?: { op: MapOp; slope?: number };
  combine?: Combination;
  /** How the graph groups the result into frames before it combines it, if not as the features are. */
  regrouped?: Pick<Shape, Axis>;
}

export type PlainStep = Wiring &
  (
    | { kind: "map"; op: MapOp; numbers: number[] }
    | { kind: "regroup"; frames: number; channels: number }
    | { kind: "concat"; axis: Axis }
    | { kind: "pick"; axis: Axis; places(length: number): number[] }
    | { kind: "reduce"; axes: Exclude<keyof Shape, "frames">[]; mean: boolean }
    | { kind: "fold" | "unfold" | "pool"; side: number }
    | { kind: "softmax" | "corner" | "halve" | "enlarge" | "warp" | "haar" | "inverse_haar" }
    | { kind: "degrade" | "undegrade" }
  );

export type Step = ConvStep | PlainStep;

export interface GraphPlan {
  /** The frames, and then the planes that the model asks for. */
  inputs: string[];
  output: string;
  steps: Step[];
  /** Those that steps read as tensors. */
  constants: Map<string, Shape & { values: Float32Array }>;
}
