// What the planner hands the executor: steps, wired by the names of tensors.

import type { NodeReader } from "./onnx/node-reader.ts";
import type { Axis, Shape } from "./tensors.ts";

/** `AddScaled` adds a multiple of its second operand. `Attend` is SPAN's attention: (a + b) × (sigmoid(b) − ½). */
const COMBINATIONS = ["Add", "Sub", "Mul", "Div", "AddScaled", "Attend"] as const;
const ACTIVATIONS = ["LeakyRelu", "Sigmoid", "Tanh", "Exp", "Sqrt", "Sin", "Clip", "Silu", "Mish"] as const;

/** In the order of the codes in pointwise.wgsl. */
export const MAP_OPS = ["Identity", ...COMBINATIONS, "PRelu", ...ACTIVATIONS] as const;

export type MapOp = (typeof MAP_OPS)[number];

export const isCombination = (op: MapOp): boolean => COMBINATIONS.some((own) => own === op);
export const isActivation = (op: MapOp): boolean => ACTIVATIONS.some((own) => own === op);

export interface Pointwise {
  op: MapOp;
  /** An activation's slope or two ends, and then the multiple that `AddScaled` adds. */
  numbers: number[];
}

interface Wiring {
  inputs: string[];
  outputs: string[];
}

/** What a convolution reads along one axis. `before` and `after` are its padding. */
export interface Window {
  taps: number;
  stride: number;
  dilation: number;
  before: number;
  after: number;
}

export type Windows = Record<"down" | "across", Window>;

export interface Filters {
  weights: Float32Array;
  biases?: Float32Array;
}

/** Its inputs are the features, the tensor that `combine` updates, and a PReLU's slopes. One that it lacks is "". */
export interface ConvStep extends Wiring, Filters {
  kind: "conv";
  inputChannels: number;
  outputChannels: number;
  /** If there are several, each has whole planes. */
  groups: number;
  windows: Windows;
  repeatEdges: boolean;
  activation?: Pointwise;
  combine?: Pointwise;
  /** How the graph groups the result into frames before it combines it, if not as the features are. */
  regrouped?: Pick<Shape, Axis>;
}

/** The input's rows or columns that make one of the output's. */
export interface Taps {
  places: number[];
  weights: number[];
}

export type MapStep = Wiring & Pointwise & { kind: "map" };

export type NormStep = Wiring & {
  kind: "normalise";
  /** How many the graph takes there to be, or 0 for any number. */
  frames: number;
  groups: number;
  epsilon: number;
  gains: number[];
  biases: number[];
};

export type PlainStep =
  | MapStep
  | (Wiring &
      (
        | { kind: "regroup"; frames: number; channels: number }
        | { kind: "reduce"; axes: Exclude<keyof Shape, "frames">[]; mean: boolean }
        | { kind: "pool"; side: number }
        | { kind: "softmax" | "halve" | "warp" | "haar" | "inverse_haar" | "degrade" | "undegrade" }
      ));

/** Its parameters may depend on the frames' size. `shape` and `arithmetic` work those out, on the CPU. */
export type SizedStep = Wiring & { kind: "shape" | "arithmetic" | "move" | "resize"; node: NodeReader };

export type Step = ConvStep | NormStep | PlainStep | SizedStep;

export interface GraphPlan {
  /** The frames, and then the planes that the model asks for. */
  inputs: string[];
  output: string;
  steps: Step[];
  /** Those that steps read as tensors. */
  constants: Map<string, Shape & { values: Float32Array }>;
}
