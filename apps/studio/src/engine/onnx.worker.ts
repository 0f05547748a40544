import type { Bytes, GraphRuntime, Pictures } from "@rescale/core";
import { type OnnxBackendName, onnxRuntime } from "@rescale/onnx";
import { expose } from "comlink";

let runtime: GraphRuntime;
const graphs = new Map<number, Awaited<ReturnType<GraphRuntime["load"]>>>();

const api = {
  async start(name: OnnxBackendName, gpu?: string): Promise<string> {
    const ort = name === "wasm" ? await import("onnxruntime-web/wasm") : await import("onnxruntime-web/webgpu");
    const threads = name === "wasm" && crossOriginIsolated ? Math.min(8, navigator.hardwareConcurrency) : 1;
    runtime = onnxRuntime(ort, name, threads, gpu);
    return runtime.device;
  },

  async load(id: number, onnx: Bytes): Promise<void> {
    if (!graphs.has(id)) graphs.set(id, await runtime.load(onnx));
  },

  run: (id: number, input: Pictures) => graphs.get(id)?.(input, new AbortController().signal) as Promise<Pictures>,
};

export type OnnxWorker = typeof api;

expose(api);
