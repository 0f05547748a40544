import type { Gpu, Lease } from "../gpu.ts";
import type { ConvStep } from "./steps.ts";
import { planesOf, type Tensor } from "./tensors.ts";

const PIXELS_PER_THREAD = 4;
const COMBINE_CODES = { Add: 1, Sub: 2, Mul: 3 };

/** From ONNX's `[output][input][row][column]` to the order in which the kernel walks them. Missing channels are zero. */
function packWeights({ weights, inputChannels, outputChannels, kernel }: ConvStep, pairs: number) {
  const taps = kernel * kernel;
  const packed = new Float32Array(pairs * planesOf(inputChannels) * taps * 32);
  for (let output = 0, read = 0; output < outputChannels; output++) {
    for (let input = 0; input < inputChannels; input++) {
      for (let tap = 0; tap < taps; tap++, read++) {
        const matrix =
          (((output >> 3) * planesOf(inputChannels) + (input >> 2)) * taps + tap) * 2 + ((output >> 2) & 1);
        packed[16 * matrix + 4 * (input & 3) + (output & 3)] = weights[read];
      }
    }
  }
  return packed;
}

/** One fused convolution, compiled and with its weights on the GPU. */
export class Convolution {
  readonly #pairs: number;
  readonly #parameters: Lease[];

  private constructor(
    private readonly gpu: Gpu,
    private readonly step: ConvStep,
    private readonly pipeline: GPUComputePipeline,
  ) {
    this.#pairs = Math.ceil(step.outputChannels / 8);
    const biases = new Float32Array(8 * this.#pairs);
    biases.set(step.biases ?? []);
    this.#parameters = [gpu.upload([packWeights(step, this.#pairs)]), gpu.upload([biases])];
  }

  static async compile(gpu: Gpu, step: ConvStep): Promise<Convolution> {
    const pipeline = await gpu.pipeline("conv", {
      KERNEL: step.kernel,
      INPUT_PLANES: planesOf(step.inputChannels),
      OUTPUT_PLANES: planesOf(step.outputChannels),
      REPEAT_EDGES: Number(step.repeatEdges),
      NEGATIVE_SLOPE: step.negativeSlope,
      SIGMOID: Number(step.sigmoid),
    });
    return new Convolution(gpu, step, pipeline);
  }

  /** Dispatches the work in pieces of at most about `maxMacs`, and yields the cost of each. */
  *dispatch(features: Tensor, other: Tensor | undefined, output: Tensor, maxMacs: number): Generator<number> {
    const { width, height, frames } = features;
    const buffers = [features.lease, (other ?? features).lease, output.lease, ...this.#parameters];
    const combine = other && this.step.combine ? COMBINE_CODES[this.step.combine] : 0;
    const sliceMacs = width * height * this.step.inputChannels * this.step.kernel ** 2 * 8;
    const slices = frames * this.#pairs;
    const slicesAtOnce = Math.max(1, Math.floor(maxMacs / sliceMacs));
    const threads = { width: Math.ceil(width / PIXELS_PER_THREAD), height };
    for (let first = 0; first < slices; first += slicesAtOnce) {
      const count = Math.min(slicesAtOnce, slices - first);
      this.gpu.dispatch(this.pipeline, [width, height, first, combine], buffers, threads, count);
      yield count * sliceMacs;
    }
  }
}
