import type { GraphRuntime } from "@rescale/core/backend";
import { chainOf, exactNameOf, joinLinks, type Model } from "@rescale/core/model";
import type { Size } from "@rescale/core/video";
import type { Ort } from "@rescale/onnx";
import { obstacleToRestoring } from "@rescale/player/restorable";
import { type Adapter, peakGflops, type WebGpuBackend } from "@rescale/webgpu";
import { onCpu, onOrtWebgpu, onPlayer, onWgsl } from "./contenders.ts";
import { type Entrant, type Facts, type RaceResult, race } from "./race.ts";
import { recordWorkload } from "./workload.ts";

/** The parts behind a platform's backends, which the benchmark drives directly. */
export interface BenchRuntimes {
  findAdapter(): Promise<Adapter | undefined>;
  webgpu(adapter: Adapter): Promise<WebGpuBackend>;
  ortWebgpu(): Promise<Ort>;
  /** By the backend's name. */
  cpu: Record<string, () => Promise<GraphRuntime>> & { wasm(): Promise<GraphRuntime> };
}

/** One model on one backend. The counts are for a group of frames, down and up, and null without a GPU. */
export interface BenchRow extends Size, Facts {
  model: string;
  /** With the version. */
  name: string;
  backend: string;
  framesPerSecond: number;
  /** From the fastest round to the slowest, as a share of the median. */
  spread: number;
  /** Over `ort-webgpu`, if that ran. */
  speedUp: number | null;
  gflops: number;
  peakGflops: number | null;
}

/** onnxruntime takes seconds for even so small a group on a software adapter. */
const DEFAULT_SIZES = { hardware: { width: 640, height: 360 }, software: { width: 64, height: 64 } };

/** A backend's fastest setup. Its setups share a pool of buffers, so the later ones seem to need less than they do. */
function bestOf(results: RaceResult[], backend: string): RaceResult | undefined {
  const own = results.filter(({ entry }) => entry.backend === backend);
  const best = own.toSorted((a, b) => a.median - b.median).at(0);
  if (!best?.entry.onGpu) return best;
  return {
    ...best,
    facts: { ...best.facts, peakGpuBytes: Math.max(...own.map(({ facts }) => facts.peakGpuBytes ?? 0)) },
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
  const isWanted = (backend: string): boolean => backends?.includes(backend) ?? true;
  const peak = adapter && ["webgpu", "player", "ort-webgpu"].some(isWanted) ? await prepareGpu() : null;
  const frameSize = size ?? DEFAULT_SIZES[adapter?.software ? "software" : "hardware"];
  using wasm = await runtimes.cpu.wasm();

  for (const model of models) {
    const workload = await recordWorkload(model, frameSize, wasm, signal);
    const { calls } = workload;
    const names = { model: joinLinks(chainOf(model.info), ({ id }) => id), name: exactNameOf(model.info) };
    const isPlayable = !obstacleToRestoring(chainOf(model.info));
    const entries: Entrant[] = [
      { backend: "webgpu", onGpu: true, start: async () => onWgsl(await startWgsl(), calls, signal) },
      {
        backend: "player",
        onGpu: true,
        start: async () => onPlayer(await startWgsl(), workload.size, `${model.info.hash}`),
      },
      ...(["NCHW", "NHWC"] as const).map((layout) => ({
        backend: "ort-webgpu",
        onGpu: true,
        start: async () => onOrtWebgpu(await runtimes.ortWebgpu(), calls, layout, adapter?.description ?? ""),
      })),
      ...Object.entries(runtimes.cpu).map(([backend, start]) => ({
        backend,
        onGpu: false,
        start: async () => onCpu(await start(), calls, signal),
      })),
    ].filter(({ backend, onGpu }) => isWanted(backend) && (adapter || !onGpu) && (isPlayable || backend !== "player"));
    const results = await race(entries, signal);
    const peer = bestOf(results, "ort-webgpu");
    for (const backend of new Set(entries.map((entry) => entry.backend))) {
      const { entry, facts, median, spread } = bestOf(results, backend) as RaceResult;
      yield {
        ...names,
        backend,
        ...workload.size,
        ...facts,
        framesPerSecond: workload.frames / median,
        spread,
        speedUp: peer ? peer.median / median : null,
        gflops: workload.flops / median / 1e9,
        peakGflops: entry.onGpu ? peak : null,
      };
    }
  }
}
