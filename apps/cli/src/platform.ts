import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { setFlagsFromString } from "node:v8";
import { Worker } from "node:worker_threads";
import type { Lab } from "@rescale/bench";
import { CpuBackend, type Platform } from "@rescale/core";
import { onnxRuntime, runtimeOnThread, type Thread } from "@rescale/onnx";
import { type Adapter, findAdapter, WebGpuBackend } from "@rescale/webgpu";
import nodeEndpoint from "comlink/dist/esm/node-adapter.mjs";
import { startDawn } from "./dawn.ts";
import { cachedNotes } from "./notes.ts";

/** Always the built worker, since a thread cannot load TypeScript. */
function spawn(): Thread {
  const worker = new Worker(new URL("../dist/onnx.worker.js", import.meta.url));
  return {
    endpoint: nodeEndpoint(worker),
    onCrash: (listener) => worker.on("error", ({ message }) => listener(message)),
    terminate: () => void worker.terminate(),
  };
}

export function nodeLab(allowSoftware: boolean): Lab {
  return {
    findAdapter: async () => findAdapter(await startDawn(allowSoftware)),
    webgpu: (adapter) => WebGpuBackend.create(adapter, cachedNotes),
    async ortWebgpu() {
      // Optimising this build takes V8 a minute, and the GPU does the work anyway.
      setFlagsFromString("--no-wasm-tier-up --no-wasm-dynamic-tiering");
      // Only the build for browsers has WebGPU. It would fetch its WASM file, and start web workers for threads.
      const ort = await import("onnxruntime-web/webgpu");
      const wasm = createRequire(import.meta.url).resolve("onnxruntime-web/ort-wasm-simd-threaded.asyncify.wasm");
      ort.env.wasm.wasmBinary ??= await readFile(wasm);
      ort.env.wasm.numThreads = 1;
      return ort;
    },
    wasm() {
      // With V8's own budget it spends seconds optimising code that runs only while a graph loads.
      setFlagsFromString("--wasm-tiering-budget=50000000");
      return runtimeOnThread(spawn, "wasm");
    },
  };
}

export function nodePlatform(allowSoftware: boolean): Platform<Adapter> {
  const lab = nodeLab(allowSoftware);
  return {
    ...lab,
    ortWebgpu: async ({ description }) =>
      new CpuBackend(onnxRuntime(await lab.ortWebgpu(), "ort-webgpu", 1, description)),
    wasm: async () => new CpuBackend(await lab.wasm()),
  };
}
