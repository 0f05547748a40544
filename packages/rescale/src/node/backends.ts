import { spawn } from "node:child_process";
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import type { Readable, Writable } from "node:stream";
import { setFlagsFromString } from "node:v8";
import { Worker } from "node:worker_threads";
import { type BackendProvider, CpuBackend, type GraphRuntime } from "@rescale/core/backend";
import { type Ort, onnxRuntime, runtimeOnThread, type Thread } from "@rescale/onnx";
import { type Adapter, findAdapter, WebGpuBackend } from "@rescale/webgpu";
import nodeEndpoint from "comlink/dist/esm/node-adapter.mjs";
import { cpuProvider, gpuProvider, type Runtimes } from "../providers.ts";
import { offerDawnAsNavigator, startDawn } from "./dawn.ts";
import { REASON_FD, workerPath } from "./places.ts";
import { streamEndpoint } from "./stream-endpoint.ts";
import { fileTuningCache } from "./tuning-cache.ts";

const MAX_THREADS = 16;
/** Has glibc keep freed frames for the next ones, in huge pages. Fresh pages cost a light network a quarter of its time. */
const REUSE_MEMORY = ["hugetlb=1", `mmap_threshold=${2 ** 25}`, `trim_threshold=${2 ** 28}`].map(
  (tunable) => `glibc.malloc.${tunable}`,
);

function spawnThread(): Thread {
  // Not the caller's own flags, which may be ones that a thread refuses.
  const worker = new Worker(workerPath("onnx"), { execArgv: [] });
  return {
    endpoint: nodeEndpoint(worker),
    onCrash: (listener) => worker.on("error", ({ message }) => listener(message)),
    terminate: () => void worker.terminate(),
  };
}

/** A thread that is ended inside onnxruntime-node aborts its whole process, so that runs in a process of its own. */
function spawnProcess(): Thread {
  const child = spawn(process.execPath, [workerPath("onnx")], {
    env: { ...process.env, GLIBC_TUNABLES: [...REUSE_MEMORY, process.env.GLIBC_TUNABLES ?? []].flat().join(":") },
    stdio: ["pipe", "pipe", "inherit", "pipe"],
  });
  const terminate = (): void => void child.kill("SIGKILL");
  process.on("exit", terminate);
  child.on("exit", () => process.off("exit", terminate));
  return {
    endpoint: streamEndpoint(child.stdout as Readable, child.stdin as Writable),
    onCrash(listener) {
      child.stdio[REASON_FD]?.on("data", (reason) => listener(String(reason)));
      child
        .on("error", ({ message }) => listener(message))
        .on("close", (code, signal) => listener(`its process ended with ${signal ?? code}`));
    },
    terminate,
  };
}

export function nodeRuntimes(ownsProcess: boolean, cores = availableParallelism()) {
  const threads = Math.min(MAX_THREADS, cores);
  const tune = (flags: string): void => void (ownsProcess && setFlagsFromString(flags));
  return {
    findAdapter: async (allowSoftware = true) => findAdapter(await startDawn(allowSoftware)),
    webgpu: (adapter: Adapter, trainer?: GraphRuntime) => WebGpuBackend.create(adapter, fileTuningCache, trainer),
    async ortWebgpu(): Promise<Ort> {
      // Optimising this build takes V8 a minute, and the GPU does the work anyway.
      tune("--no-wasm-tier-up --no-wasm-dynamic-tiering");
      await offerDawnAsNavigator();
      // Only the build for browsers has WebGPU. It would fetch its WASM file, and start web workers for threads.
      const ort = await import("onnxruntime-web/webgpu");
      const wasm = createRequire(import.meta.url).resolve("onnxruntime-web/ort-wasm-simd-threaded.asyncify.wasm");
      ort.env.wasm.wasmBinary ??= await readFile(wasm);
      ort.env.wasm.numThreads = 1;
      return ort;
    },
    cpu: {
      native: () => runtimeOnThread(spawnProcess, { name: "native", threads }),
      async wasm(): Promise<GraphRuntime> {
        // With V8's own budget it spends seconds optimising code that runs only while a graph loads.
        tune("--wasm-tiering-budget=50000000");
        return runtimeOnThread(spawnThread, { name: "wasm", threads });
      },
    },
  };
}

export function nodeBackends(ownsProcess: boolean, cores?: number): BackendProvider[] {
  const runtimes = nodeRuntimes(ownsProcess, cores);
  const ort: Runtimes = {
    onGpu: async ({ description }) => onnxRuntime(await runtimes.ortWebgpu(), "ort-webgpu", 1, description),
    onCpu: () => runtimes.cpu.native().catch(runtimes.cpu.wasm),
  };
  const providers = [
    gpuProvider("webgpu", runtimes.findAdapter, runtimes.webgpu, ort),
    gpuProvider(
      "ort-webgpu",
      runtimes.findAdapter,
      async (adapter, trainer) => new CpuBackend(await ort.onGpu(adapter), trainer),
      ort,
    ),
    cpuProvider("native", runtimes.cpu.native),
    cpuProvider("wasm", runtimes.cpu.wasm),
  ];
  return ownsProcess ? providers.map(withFlatHeap) : providers;
}

/**
 * Frames lie outside the heap, so a young generation that grows through a long clip only adds to the memory. V8 resets
 * this flag whenever a thread starts, so it comes after the backend's.
 */
function withFlatHeap(provider: BackendProvider): BackendProvider {
  return {
    ...provider,
    async start(runsNetwork) {
      const backend = await provider.start(runsNetwork);
      setFlagsFromString("--semi-space-growth-factor=1");
      return backend;
    },
  };
}
