import { type BackendProvider, CpuBackend, type GraphRuntime } from "@rescale/core/backend";
import { type Ort, runtimeOnThread, type Thread } from "@rescale/onnx";
import { type Adapter, findAdapter, type TuningCache, WebGpuBackend } from "@rescale/webgpu";
import { createStore, get, set } from "idb-keyval";
import gpuWasm from "onnxruntime-web/ort-wasm-simd-threaded.asyncify.wasm?url";
import cpuWasm from "onnxruntime-web/ort-wasm-simd-threaded.wasm?url";
import cpuScript from "onnxruntime-web/wasm?url";
import gpuScript from "onnxruntime-web/webgpu?url";
import { cpuProvider, gpuProvider, type Runtimes } from "../providers.ts";
import type { BrowserBackend } from "./backend-names.ts";
import { onCrash } from "./crash.ts";
import workerUrl from "./onnx.worker.ts?worker&url";
import { loadOrt, type OrtUrls } from "./ort.ts";
import { absoluteUrl } from "./urls.ts";

const urlsOf = (script: string, wasm: string): OrtUrls => ({ script: absoluteUrl(script), wasm: absoluteUrl(wasm) });

function spawn(): Thread {
  const worker = new Worker(workerUrl, { type: "module" });
  return {
    endpoint: worker,
    onCrash: (listener) => onCrash(worker, listener),
    terminate: () => worker.terminate(),
  };
}

const store = createStore("rescale-notes", "notes");

/** A browser may refuse all storage. */
const storedTuningCache: TuningCache = {
  get: async (key) => get(key, store).catch(() => {}),
  set: async (key, value) => set(key, value, store).catch(() => {}),
};

export const browserRuntimes = {
  findAdapter: () => findAdapter(navigator.gpu),
  webgpu: (adapter: Adapter, trainer?: GraphRuntime) => WebGpuBackend.create(adapter, storedTuningCache, trainer),
  async ortWebgpu(): Promise<Ort> {
    const ort = await loadOrt(urlsOf(gpuScript, gpuWasm));
    ort.env.wasm.numThreads = 1;
    return ort;
  },
  cpu: { wasm: () => runtimeOnThread(spawn, { name: "wasm", urls: urlsOf(cpuScript, cpuWasm) }) },
};

const ort: Runtimes = {
  onGpu: ({ description: gpu }) =>
    runtimeOnThread(spawn, { name: "ort-webgpu", gpu, urls: urlsOf(gpuScript, gpuWasm) }),
  onCpu: browserRuntimes.cpu.wasm,
};

const providers: Record<BrowserBackend, (name: string) => BackendProvider> = {
  webgpu: (name) => gpuProvider(name, browserRuntimes.findAdapter, browserRuntimes.webgpu, ort),
  "ort-webgpu": (name) =>
    gpuProvider(
      name,
      browserRuntimes.findAdapter,
      async (adapter, trainer) => new CpuBackend(await ort.onGpu(adapter), trainer),
      ort,
    ),
  wasm: (name) => cpuProvider(name, browserRuntimes.cpu.wasm),
};

export const browserBackends = Object.entries(providers).map(([name, provide]) => provide(name));
