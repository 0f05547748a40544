import type { GraphRuntime } from "@rescale/core/backend";
import { chainOf, exactNameOf, joinLinks, type Model } from "@rescale/core/model";
import type { Size } from "@rescale/core/video";
import type { Ort } from "@rescale/onnx";
import { type Adapter, peakGflops, type WebGpuBackend } from "@rescale/webgpu";
import { type Contender, onCpu, onOrtWebgpu, onWgsl } from "./contenders.ts";
import { type Counts, meterGpu } from "./meter.ts";
import { recordWorkload, type Workload } from "./workload.ts";

/** The parts behind a platform's backends, which the benchmark drives directly. */
export interface BenchRuntimes {
  findAdapter(): Promise<Adapter | undefined>;
  webgpu(adapter: Adapter): Promise<WebGpuBackend>;
  ortWebgpu(): Promise<Ort>;
  /** By the backend's name. */
  cpu: Record<string, () => Promise<GraphRuntime>> & { wasm(): Promise<GraphRuntime> };
}

type OrNull<Fields> = { [Name in keyof Fields]: Fields[Name] | null };

/** One model on one backend. The counts are for a group of frames, down and up, and null without a GPU. */
export interface BenchRow extends Size, OrNull<Counts> {
  model: string;
  /** With the version. */
  name: string;
  backend: string;
  device: string;
  setup: string;
  framesPerSecond: number;
  gflops: number;
  peakGflops: number | null;
  peakGpuBytes: number | null;
  /** Null unless our executor ran on a device that has timestamps. */
  kernelMilliseconds: Record<string, number> | null;
}

/** onnxruntime takes seconds for even so small a group on a software adapter. */
const DEFAULT_SIZES = { hardware: { width: 640, height: 360 }, software: { width: 64, height: 64 } };
const MIN_SECONDS = 2;
const NO_COUNTS = {
  dispatches: null,
  submissions: null,
  readBacks: null,
  waits: null,
  allocations: null,
  compilations: null,
};

type Measured = Omit<BenchRow, "model" | "name" | "backend" | "device" | "peakGflops">;

/** After one run to warm up, it runs for at least `MIN_SECONDS`, and takes the median run. */
async function measure(start: () => Promise<Contender>, workload: Workload, onGpu: boolean): Promise<Measured> {
  using meter = onGpu ? meterGpu() : undefined;
  await using contender = await start();
  await contender.run();
  const runs: number[] = [];
  for (let total = 0; total < MIN_SECONDS; total += runs[runs.length - 1]) {
    meter?.takeCounts();
    const started = performance.now();
    await contender.run();
    runs.push((performance.now() - started) / 1000);
  }
  const seconds = runs.sort((a, b) => a - b)[runs.length >> 1];
  return {
    ...workload.size,
    setup: contender.setup,
    framesPerSecond: workload.frames / seconds,
    gflops: workload.flops / seconds / 1e9,
    ...(meter?.takeCounts() ?? NO_COUNTS),
    peakGpuBytes: meter?.peakBytes() ?? null,
    kernelMilliseconds: (await contender.timeKernels?.()) ?? null,
  };
}

interface Request {
  models: Model[];
  /** Without it, all. */
  backends?: string[];
  size?: Size;
  signal: AbortSignal;
}

/** Without an adapter, only the CPU's backends run. */
export async function* bench(
  { models, backends, size, signal }: Request,
  runtimes: BenchRuntimes,
): AsyncGenerator<BenchRow> {
  const adapter = await runtimes.findAdapter();
  // An adapter gives only one device.
  const startWgsl = async (): Promise<WebGpuBackend> => runtimes.webgpu((await runtimes.findAdapter()) as Adapter);
  async function prepareGpu(): Promise<number> {
    using backend = await startWgsl();
    await backend.convTile();
    return await peakGflops(backend.gpu);
  }
  const gpu = adapter && { device: adapter.description, peakGflops: await prepareGpu() };
  const frameSize = size ?? DEFAULT_SIZES[adapter?.software ? "software" : "hardware"];
  using wasm = await runtimes.cpu.wasm();

  for (const model of models) {
    const workload = await recordWorkload(model, frameSize, wasm, signal);
    const { calls } = workload;
    const names = { model: joinLinks(chainOf(model.info), ({ id }) => id), name: exactNameOf(model.info) };
    const cpu = Object.entries(runtimes.cpu).map(([backend, start]) => ({ backend, start }));
    const onGpu = {
      webgpu: [async () => onWgsl(await startWgsl(), calls, signal)],
      "ort-webgpu": (["NCHW", "NHWC"] as const).map(
        (layout) => async () => onOrtWebgpu(await runtimes.ortWebgpu(), calls, layout),
      ),
    };
    const isWanted = (backend: string): boolean => backends?.includes(backend) ?? true;
    for (const [backend, setups] of Object.entries(onGpu)) {
      if (!gpu || !isWanted(backend)) continue;
      const results: Measured[] = [];
      for (const start of setups) results.push(await measure(start, workload, true));
      const [fastest] = results.sort((a, b) => b.framesPerSecond - a.framesPerSecond);
      yield { ...names, backend, ...gpu, ...fastest };
    }
    for (const { backend, start } of cpu.filter(({ backend }) => isWanted(backend))) {
      using runtime = await start();
      const measured = await measure(() => onCpu(runtime, calls, signal), workload, false);
      yield { ...names, backend, device: runtime.device, peakGflops: null, ...measured };
    }
  }
}
