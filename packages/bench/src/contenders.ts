// The ways to run a workload. On a GPU, the inputs are there already, and each result is read back once.

import type { GraphRuntime } from "@rescale/core/backend";
import { rgbaFormat } from "@rescale/core/video";
import { type Ort, residentGraph } from "@rescale/onnx";
import { KernelTimer, type WebGpuBackend } from "@rescale/webgpu";
import type { Call } from "./workload.ts";

export interface Contender extends AsyncDisposable {
  device: string;
  /** How it is set up, in words. */
  setup: string;
  /** What a run reads and writes in its tensors, by the planner's count. */
  bytesMoved?: number;
  run(): Promise<void>;
  /** One more run, with the milliseconds of each kernel. */
  timeKernels?(): Promise<Record<string, number>>;
}

const inOrder = (steps: (() => Promise<unknown>)[]) => async (): Promise<void> => {
  for (const step of steps) await step();
};

/** It takes the runtime over. */
export async function onCpu(runtime: GraphRuntime, calls: Call[], signal: AbortSignal): Promise<Contender> {
  const steps: (() => Promise<unknown>)[] = [];
  for (const { onnx, input, sideInputs } of calls) {
    const graph = await runtime.load(onnx);
    steps.push(() => graph.run(input, signal, sideInputs));
  }
  return {
    device: runtime.device,
    setup: runtime.name === "native" ? "onnxruntime-node" : "onnxruntime-web",
    run: inOrder(steps),
    [Symbol.asyncDispose]: async () => runtime[Symbol.dispose](),
  };
}

/** It takes the backend over. */
export async function onWgsl(backend: WebGpuBackend, calls: Call[], signal: AbortSignal): Promise<Contender> {
  const { gpu } = backend;
  let bytesMoved = 0;
  const steps: (() => Promise<unknown>)[] = [];
  for (const { onnx, allowsHalf, input, sideInputs } of calls) {
    const [network, group] = [await backend.load(onnx, allowsHalf), backend.upload(input.frames, rgbaFormat(input))];
    bytesMoved += network.bytesMoved(group, sideInputs);
    steps.push(async () => {
      using output = await network.run(group, signal, sideInputs);
      await backend.download(output, rgbaFormat(output));
    });
  }
  const run = inOrder(steps);
  async function timeKernels(): Promise<Record<string, number>> {
    const timer = new KernelTimer(gpu);
    gpu.timer = timer;
    await run();
    gpu.timer = undefined;
    return timer.finish();
  }
  return {
    device: backend.device,
    setup: await backend.convTile(calls[0]?.allowsHalf),
    bytesMoved,
    run,
    timeKernels: gpu.device.features.has("timestamp-query") ? timeKernels : undefined,
    [Symbol.asyncDispose]: async () => backend[Symbol.dispose](),
  };
}

export async function onOrtWebgpu(
  ort: Ort,
  calls: Call[],
  layout: "NCHW" | "NHWC",
  device: string,
): Promise<Contender> {
  const graphs: Awaited<ReturnType<typeof residentGraph>>[] = [];
  for (const { onnx, input, sideInputs } of calls)
    graphs.push(await residentGraph(ort, onnx, input, sideInputs, layout));
  const captured = graphs.filter((graph) => graph.captured).length;
  return {
    device,
    setup: `${layout}, ${captured} of ${graphs.length} graphs captured`,
    run: inOrder(graphs.map(({ run }) => run)),
    [Symbol.asyncDispose]: inOrder(graphs.map(({ release }) => release)),
  };
}
