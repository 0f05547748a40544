import { checkInputCount, type Network, type Plane } from "@rescale/core";
import type { Gpu } from "../gpu.ts";
import type { GpuGroup } from "../group.ts";
import { Convolution } from "./convolution.ts";
import { Operations } from "./operations.ts";
import type { ConvStep, Plan, Step } from "./steps.ts";
import { allocateTensor, expectShapes, LiveTensors, sameShape, type Tensor, uploadTensor } from "./tensors.ts";

/** Runs a planned graph. A tensor's buffer goes back to the pool as soon as its last reader is dispatched. */
export class Executor implements Network<GpuGroup> {
  readonly #constants: Map<string, Tensor>;
  readonly #lastUses = new Map<string, Step>();

  private constructor(
    private readonly gpu: Gpu,
    private readonly plan: Plan,
    private readonly operations: Operations,
    private readonly convolutions: Map<Step, Convolution>,
    /** How much work may be in flight. It bounds the time to a cancel, and keeps clear of the GPU's watchdog. */
    private readonly macsInFlight: number,
  ) {
    this.#constants = new Map([...plan.constants].map(([name, host]) => [name, uploadTensor(gpu, host, host.values)]));
    for (const step of plan.steps) for (const name of namesIn(step)) this.#lastUses.set(name, step);
    this.#lastUses.delete(plan.output);
  }

  static async compile(gpu: Gpu, plan: Plan, macsInFlight: number): Promise<Executor> {
    const convs = plan.steps.filter((step) => step.kind === "conv");
    const convolutions = convs.map(async (step) => [step, await Convolution.compile(gpu, step)] as const);
    const compiled = new Map<Step, Convolution>(await Promise.all(convolutions));
    return new Executor(gpu, plan, await Operations.compile(gpu), compiled, macsInFlight);
  }

  async run(input: GpuGroup, signal: AbortSignal, planes: Plane[] = []): Promise<GpuGroup> {
    const { gpu, plan, operations } = this;
    checkInputCount(plan.inputs.length, planes);
    using tensors = new LiveTensors(this.#constants);
    tensors.set(plan.inputs[0], operations.fromFrames(input));
    for (const [index, plane] of planes.entries())
      tensors.set(plan.inputs[index + 1], operations.fromPlane(plane, input.count));

    let inFlight = 0;
    for (const step of plan.steps) {
      for (const macs of this.#dispatch(step, tensors)) {
        inFlight += macs;
        if (inFlight < this.macsInFlight) continue;
        await gpu.finish();
        signal.throwIfAborted();
        inFlight = 0;
      }
      tensors.release(namesIn(step).filter((name) => this.#lastUses.get(name) === step));
    }
    return operations.toFrames(tensors.get(plan.output));
  }

  *#dispatch(step: Step, tensors: LiveTensors): Generator<number> {
    if (step.kind === "conv") return yield* this.#convolve(step, tensors);
    const inputs = step.inputs.map((name) => tensors.get(name));
    for (const [index, output] of this.operations.run(step, inputs).entries()) tensors.set(step.outputs[index], output);
  }

  *#convolve(step: ConvStep, tensors: LiveTensors): Generator<number> {
    const [features, other] = step.inputs.map((name) => tensors.get(name)) as [Tensor, Tensor?];
    expectShapes(features.channels === step.inputChannels, "a Conv");
    const plain = allocateTensor(this.gpu, { ...features, channels: step.outputChannels });
    const result = step.regrouped ? this.operations.regroup(plain, step.regrouped) : plain;
    const [name] = step.outputs;
    tensors.set(name, result);
    // The kernel combines value for value, so a broadcast takes a launch of its own.
    const fused = other && sameShape(other, result) ? other : undefined;
    yield* this.convolutions.get(step)?.dispatch(features, fused, result, this.macsInFlight) ?? [];
    if (!step.combine || !other || fused) return;
    const combined = this.operations.map(step.combine, other, result);
    tensors.release([name]);
    tensors.set(name, combined);
  }
}

const namesIn = ({ inputs, outputs }: Step): string[] => [...inputs, ...outputs];
