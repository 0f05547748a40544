// The ways to run a workload. On a GPU, the inputs are there already, and each result is read back once.

import { formatBytes } from "@rescale/analysis/text";
import type { GraphRuntime } from "@rescale/core/backend";
import { rgbaFormat, type Size, scaleSize } from "@rescale/core/video";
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

const FULL_HD = { width: 1920, height: 1080 };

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
    const network = await backend.load(onnx, allowsHalf);
    const group = backend.upload(input.frames, rgbaFormat(input));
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

/** All that the player does for a frame at ×2, from its planes to RGB. It takes the backend over, for its device. */
export async function onPlayer(backend: WebGpuBackend, size: Size, hash: string): Promise<Contender> {
  const { bytesMoved, createRenderer, genericPlan } = await import("@rescale/player/kernels");
  const { device } = backend.gpu;
  const planFor = (large: Size) => genericPlan(scaleSize(large, 1 / 2), { matrix: "bt709", fullRange: false }, 2, hash);
  const plan = planFor(size);
  const renderer = await createRenderer(device, plan, "rgba8unorm");
  const target = device.createTexture({
    size: plan.size,
    format: "rgba8unorm",
    usage: GPUTextureUsage.RENDER_ATTACHMENT,
  });
  return {
    device: backend.device,
    setup: `with Lanczos and the draw; a 1080p frame moves ${formatBytes(bytesMoved(planFor(FULL_HD)))}`,
    bytesMoved: bytesMoved(plan),
    async run() {
      const encoder = device.createCommandEncoder();
      renderer.render(encoder, target);
      device.queue.submit([encoder.finish()]);
      await device.queue.onSubmittedWorkDone();
    },
    [Symbol.asyncDispose]: async () => backend[Symbol.dispose](),
  };
}
