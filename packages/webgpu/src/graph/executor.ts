import {
  checkInputCount,
  InputError,
  type Network,
  type QpPlane,
  type Size,
  sameSize,
  scaleSize,
  UnsupportedGraphError,
} from "@rescale/core";
import { floatBits, type Gpu, type Lease } from "../gpu.ts";
import { allocateGroup, type GpuGroup } from "../group.ts";
import { Convolution, planesOf } from "./convolution.ts";
import type { ConvStep, FoldStep, Plan, Step } from "./plan.ts";

interface Tensor extends Size {
  frames: number;
  channels: number;
  lease: Lease;
}

const KERNELS = ["from_frames", "to_frames", "fill", "fold", "unfold", "haar", "inverse_haar"] as const;
type Pipelines = Record<(typeof KERNELS)[number], GPUComputePipeline>;

const COLOURS = 3;
const DETAIL_CHANNELS = 45;
const HAAR_BLOCK = 4;

function expectShapes(fit: boolean, where: string): void {
  if (!fit) throw new InputError(`the model's graph does not fit these frames, at ${where}`);
}

/** Runs a planned graph. A tensor's buffer goes back to the pool as soon as its last reader is dispatched. */
export class Executor implements Network<GpuGroup> {
  private constructor(
    private readonly gpu: Gpu,
    private readonly plan: Plan,
    private readonly pipelines: Pipelines,
    private readonly convolutions: Map<Step, Convolution>,
    /** How much work may be in flight. It bounds the time to a cancel, and keeps clear of the GPU's watchdog. */
    private readonly macsInFlight: number,
  ) {}

  static async compile(gpu: Gpu, plan: Plan, macsInFlight: number): Promise<Executor> {
    const convs = plan.steps.filter((step) => step.kind === "conv");
    const convolutions = convs.map(async (step) => [step, await Convolution.compile(gpu, step)] as const);
    const compiled = new Map<Step, Convolution>(await Promise.all(convolutions));
    return new Executor(gpu, plan, await gpu.pipelines(KERNELS), compiled, macsInFlight);
  }

  async run(input: GpuGroup, signal: AbortSignal, qp?: QpPlane): Promise<GpuGroup> {
    const { gpu, plan, pipelines } = this;
    checkInputCount(plan.inputs.length, qp);
    using tensors = new LiveTensors(plan);
    const picture = this.#allocate(input, input.count, COLOURS);
    tensors.set(plan.inputs[0], picture);
    gpu.dispatch(pipelines.from_frames, [input.width, input.height], [input, picture.lease], input, input.count);
    if (qp) {
      const { lease } = tensors.set(plan.inputs[1], this.#allocate(qp, input.count, 1));
      gpu.dispatch(pipelines.fill, [qp.width, qp.height, ...floatBits([qp.value])], [lease], qp, input.count);
    }

    let inFlight = 0;
    for (const step of plan.steps) {
      for (const macs of this.#dispatch(step, tensors)) {
        inFlight += macs;
        if (inFlight < this.macsInFlight) continue;
        await gpu.finish();
        signal.throwIfAborted();
        inFlight = 0;
      }
      tensors.releaseAfter(step);
    }

    const result = tensors.get(plan.output);
    expectShapes(result.channels === COLOURS, "its output");
    const output = allocateGroup(gpu, result, result.frames);
    gpu.dispatch(pipelines.to_frames, [output.width, output.height], [output, result.lease], output, output.count);
    return output;
  }

  *#dispatch(step: Step, tensors: LiveTensors): Generator<number> {
    const inputs = step.inputs.map((name) => tensors.get(name));
    const [first] = inputs;
    const create = (output: number, size: Size, channels: number): Tensor =>
      tensors.set(step.outputs[output], this.#allocate(size, first.frames, channels));

    if (step.kind === "conv") {
      checkConvInputs(step, inputs);
      const buffers = [first, inputs[1] ?? first, create(0, first, step.outputChannels)].map(({ lease }) => lease);
      yield* this.convolutions.get(step)?.dispatch(buffers, first, first.frames, this.macsInFlight) ?? [];
    } else if (step.kind === "regroup") {
      expectShapes(step.frames * step.channels === first.frames * first.channels, "a Reshape");
      if (step.channels % 4 || first.channels % 4) throw new UnsupportedGraphError("a Reshape that splits a plane");
      tensors.set(step.outputs[0], { ...first, frames: step.frames, channels: step.channels });
    } else if (step.kind === "fold") {
      const cells = scaleSize(first, 1 / step.side);
      expectShapes(sameSize(scaleSize(cells, step.side), first), "a SpaceToDepth");
      this.#fold(step, first, create(0, cells, first.channels * step.side ** 2));
    } else if (step.kind === "unfold") {
      expectShapes(first.channels % step.side ** 2 === 0, "a DepthToSpace");
      this.#fold(step, first, create(0, scaleSize(first, step.side), first.channels / step.side ** 2));
    } else if (step.kind === "haar") {
      const small = scaleSize(first, 1 / HAAR_BLOCK);
      expectShapes(first.channels === COLOURS && sameSize(scaleSize(small, HAAR_BLOCK), first), "Haar4");
      this.#haar(step.kind, first, create(0, small, COLOURS), create(1, small, DETAIL_CHANNELS));
    } else if (step.kind === "inverse_haar") {
      const high = inputs[1];
      expectShapes(first.channels === COLOURS && high.channels === DETAIL_CHANNELS && sameSize(first, high), "Haar4");
      this.#haar(step.kind, create(0, scaleSize(first, HAAR_BLOCK), COLOURS), first, high);
    }
  }

  #fold({ kind, side }: FoldStep, input: Tensor, output: Tensor): void {
    const [picture, cells] = kind === "fold" ? [input, output] : [output, input];
    const params = [cells.width, cells.height, side, picture.channels];
    this.gpu.dispatch(this.pipelines[kind], params, [picture.lease, cells.lease], output, output.frames);
  }

  #haar(kernel: "haar" | "inverse_haar", picture: Tensor, low: Tensor, high: Tensor): void {
    const buffers = [picture.lease, low.lease, high.lease];
    this.gpu.dispatch(this.pipelines[kernel], [low.width, low.height], buffers, low, low.frames);
  }

  #allocate({ width, height }: Size, frames: number, channels: number): Tensor {
    return {
      width,
      height,
      frames,
      channels,
      lease: this.gpu.lease(16 * width * height * frames * planesOf(channels)),
    };
  }
}

function checkConvInputs(step: ConvStep, [features, other]: Tensor[]): void {
  expectShapes(features.channels === step.inputChannels, "a Conv");
  if (
    other &&
    !(sameSize(other, features) && other.frames * other.channels === features.frames * step.outputChannels)
  ) {
    throw new UnsupportedGraphError("an Add, Sub or Mul that broadcasts");
  }
}

/** The tensors that a later step still reads. Several names may share one buffer. */
class LiveTensors implements Disposable {
  readonly #tensors = new Map<string, Tensor>();

  constructor(private readonly plan: Plan) {}

  get(name: string): Tensor {
    const tensor = this.#tensors.get(name);
    if (!tensor) throw new UnsupportedGraphError(`a graph that uses ${name} as a tensor`);
    return tensor;
  }

  set(name: string, tensor: Tensor): Tensor {
    this.#tensors.set(name, tensor);
    return tensor;
  }

  releaseAfter(step: Step): void {
    const { steps, output } = this.plan;
    const needed = new Set([output, ...steps.slice(steps.indexOf(step) + 1).flatMap((later) => later.inputs)]);
    this.#release((name) => !needed.has(name));
  }

  [Symbol.dispose](): void {
    this.#release(() => true);
  }

  #release(unused: (name: string) => boolean): void {
    for (const [name, { lease }] of this.#tensors) {
      if (!unused(name)) continue;
      this.#tensors.delete(name);
      if (![...this.#tensors.values()].some((tensor) => tensor.lease === lease)) lease[Symbol.dispose]();
    }
  }
}
