// A network as the player runs it. The build generates this from an ONNX graph, and `gpu/network.ts` turns it into WGSL.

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

/** One kernel: `output = leaky(convolve(stencil(input)), slope) + residual`. */
export interface Layer {
  input: Operand;
  stencil?: Stencil;
  side: number;
  padding: "zeros" | "edge";
  weights: WeightTensor;
  biases?: WeightTensor;
  slope: number;
  residual?: Operand;
  output: number;
}

export interface KernelProgram {
  /** Of each buffer. */
  channels: number[];
  layers: Layer[];
}

export interface PlayerNetwork extends KernelProgram {
  /** The adaptable ones come first, in the order of a tag's change. */
  weights: Float32Array;
}
