import { CpuBackend, type Platform } from "@rescale/core";
import { runtimeOnThread, type Thread } from "@rescale/onnx";
import { type Adapter, findAdapter, WebGpuBackend } from "@rescale/webgpu";

function spawn(): Thread {
  const worker = new Worker(new URL("./onnx.worker.ts", import.meta.url), { type: "module" });
  return {
    endpoint: worker,
    onCrash: (listener) =>
      worker.addEventListener("error", ({ message }) => listener(message ?? "it could not be loaded")),
    terminate: () => worker.terminate(),
  };
}

export const browserPlatform: Platform<Adapter> = {
  findAdapter: () => findAdapter(navigator.gpu),
  webgpu: WebGpuBackend.create,
  ortWebgpu: async ({ description }) => new CpuBackend(await runtimeOnThread(spawn, "ort-webgpu", description)),
  wasm: async () => new CpuBackend(await runtimeOnThread(spawn, "wasm")),
};
