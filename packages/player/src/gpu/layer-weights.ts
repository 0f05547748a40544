// A layer's weights as its kernel takes them. A run is four channels. First comes a `vec4f` of biases for each run of
// outputs, and then a `mat4x4f` for each tap, run of inputs and run of outputs.

import type { KernelProgram, Layer } from "../program.ts";

export interface LayerShape {
  taps: number;
  inputs: number;
  outputs: number;
}

export const runsOf = (channels: number): number => Math.ceil(channels / 4);

export function shapeOf({ side, stencil, input, output }: Layer, { channels }: KernelProgram): LayerShape {
  return { taps: side ** 2, inputs: stencil?.outputs.length ?? channels[input.buffer], outputs: channels[output] };
}

export const matricesIn = ({ taps, inputs, outputs }: LayerShape): number => taps * runsOf(inputs) * runsOf(outputs);

/** Zeros fill a run past the last channel. */
export function layerWeights(layer: Layer, program: KernelProgram, all: Float32Array): Float32Array<ArrayBuffer> {
  const { weights, biases } = layer;
  const shape = shapeOf(layer, program);
  const { taps, inputs, outputs } = shape;
  const [inputRuns, outputRuns] = [inputs, outputs].map(runsOf);
  const arranged = new Float32Array(4 * outputRuns + 16 * matricesIn(shape));
  const matrices = arranged.subarray(4 * outputRuns);
  let from = weights.start;
  for (let output = 0; output < outputs; output++) {
    if (biases) arranged[output] = biases.gain * all[biases.start + output];
    for (let input = 0; input < inputs; input++) {
      for (let tap = 0; tap < taps; tap++) {
        const matrix = (tap * inputRuns + (input >> 2)) * outputRuns + (output >> 2);
        matrices[16 * matrix + 4 * (input % 4) + (output % 4)] = weights.gain * all[from++];
      }
    }
  }
  return arranged;
}
