import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { setFlagsFromString } from "node:v8";
import { CpuBackend, type Platform } from "@rescale/core";
import { onnxRuntime } from "@rescale/onnx";
import { type Adapter, findAdapter, WebGpuBackend } from "@rescale/webgpu";
import { startDawn } from "./dawn.ts";

const MAX_THREADS = 16;

export function nodePlatform(allowSoftware: boolean): Platform<Adapter> {
  return {
    findAdapter: async () => findAdapter(await startDawn(allowSoftware)),
    webgpu: WebGpuBackend.create,
    async ortWebgpu({ description }) {
      // Optimising this build takes V8 a minute, and the GPU does the work anyway.
      setFlagsFromString("--no-wasm-tier-up --no-wasm-dynamic-tiering");
      // Only the build for browsers has WebGPU. It would fetch its WASM file, and start web workers for threads.
      const ort = await import("onnxruntime-web/webgpu");
      const wasm = createRequire(import.meta.url).resolve("onnxruntime-web/ort-wasm-simd-threaded.asyncify.wasm");
      ort.env.wasm.wasmBinary = await readFile(wasm);
      return new CpuBackend(onnxRuntime(ort, "ort-webgpu", 1, description));
    },
    async wasm() {
      const threads = Math.min(MAX_THREADS, availableParallelism());
      return new CpuBackend(onnxRuntime(await import("onnxruntime-web"), "wasm", threads));
    },
  };
}
