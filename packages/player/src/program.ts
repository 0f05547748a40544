// A network as the player runs it. The build generates this from an ONNX graph, and `gpu/network.ts` turns it into WGSL.

import type { WeightChange } from "../../core/src/model/weight-change.ts";
import type { Exit } from "../index.d.ts";

/** The buffer that holds the frame. The first layer reads it, and the last one overwrites it. */
export const CELLS_BUFFER = 0;

/** A buffer, read through a leaky ReLU. A slope of 1 changes nothing. */
export interface Operand {
  buffer: number;
  slope: number;
}

/** A tensor's place among the network's weights. They are stored without `gain`, as an adapted change counts them. */
export interface WeightTensor {
  start: number;
  gain: number;
}

/** `weight` times the sum of these channels at these taps. Taps count in raster order. */
export interface Term {
  weight: number;
  channels: number[];
  taps: number[];
}

/** A fixed convolution of the cells, so cheap that a layer computes it at each of its own taps. It repeats the edge. */
export interface Stencil {
  side: number;
  outputs: { bias: number; terms: Term[] }[];
}

/** A leaky ReLU, or the addition of a constant. */
export type ActivationStep = { slope: number } | { shift: number };

/** One kernel: `output = activation(convolve(stencil(input))) + residual`. */
export interface Layer {
  input: Operand;
  stencil?: Stencil;
  side: number;
  padding: "zeros" | "edge";
  weights: WeightTensor;
  biases?: WeightTensor;
  activation: ActivationStep[];
  residual?: Operand;
  output: number;
}

export interface KernelProgram {
  /** Of each buffer. */
  channels: number[];
  layers: Layer[];
  /** How many of the layers lead to the light exit, if there is one. */
  lightLayers?: number;
}

export interface PlayerNetwork extends KernelProgram {
  /** The adaptable ones come first, in the order of a tag's change. */
  weights: Float32Array;
  /** How many of them a set changes. */
  adaptable: number;
  /** Of the video's only set. */
  lumaOffsets?: Int8Array;
  /** Set if the video has several sets of weights. It gives the one for the frame at this media time, if that has any. */
  changeAt?(seconds: number): WeightChange | undefined;
}

export interface ExitLayers {
  name: Exit;
  layers: Layer[];
}

/** The lightest first. The light exit shares all its layers with the full one but the last, which writes the cells. */
export function exitsOf({ layers, lightLayers }: KernelProgram): ExitLayers[] {
  const full: ExitLayers = { name: "full", layers };
  if (!lightLayers) return [full];
  const last = { ...layers[lightLayers - 1], output: CELLS_BUFFER };
  return [{ name: "light", layers: [...layers.slice(0, lightLayers - 1), last] }, full];
}

export function withChange(weights: Float32Array, { levels, step }: WeightChange): Float32Array {
  const changed = weights.slice();
  for (let index = 0; index < levels.length; index++) changed[index] += step * levels[index];
  return changed;
}
