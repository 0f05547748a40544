// The two kinds of backend that Node and browsers both register.

import { type Backend, type BackendProvider, CpuBackend, type GraphRuntime } from "@rescale/core/backend";
import { RescaleError } from "@rescale/core/support";
import type { Adapter } from "@rescale/webgpu";

/** How a platform starts onnxruntime. */
export interface Runtimes {
  onGpu(adapter: Adapter): Promise<GraphRuntime>;
  onCpu(): Promise<GraphRuntime>;
}

export function gpuProvider(
  name: string,
  find: (allowSoftware: boolean) => Promise<Adapter | undefined>,
  startOn: (adapter: Adapter, trainer: GraphRuntime) => Promise<Backend>,
  { onGpu, onCpu }: Runtimes,
): BackendProvider {
  return {
    name,
    onGpu: true,
    // On a software adapter, the CPU's backends are many times faster.
    suitsAuto: async () => (await find(false))?.software === false,
    async start() {
      const adapter = await find(true);
      // Adapting would take an hour on a software adapter.
      if (adapter)
        return startOn(
          adapter,
          onDemand(name, () => (adapter.software ? onCpu() : onGpu(adapter))),
        );
      throw new RescaleError(
        "backend-unavailable",
        `the ${name} backend needs WebGPU, and there is no adapter here: choose auto or wasm`,
      );
    },
  };
}

/** onnxruntime takes a third of a second to start, and plain scaling never needs it. */
function onDemand(name: string, startRuntime: () => Promise<GraphRuntime>): GraphRuntime {
  let runtime: Promise<GraphRuntime> | undefined;
  return {
    name,
    device: "CPU",
    async load(...graph) {
      runtime ??= startRuntime();
      return (await runtime).load(...graph);
    },
    [Symbol.dispose]: () => void runtime?.then((started) => started[Symbol.dispose]()).catch(() => {}),
  };
}

export function cpuProvider(name: string, startRuntime: () => Promise<GraphRuntime>): BackendProvider {
  return {
    name,
    onGpu: false,
    suitsAuto: async () => true,
    start: async (runsNetwork) => new CpuBackend(runsNetwork ? await startRuntime() : onDemand(name, startRuntime)),
  };
}
