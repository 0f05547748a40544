import { onnxRuntime, serveRuntime } from "@rescale/onnx";

const MAX_THREADS = 8;

serveRuntime(async (name, gpu) => {
  const ort = name === "wasm" ? await import("onnxruntime-web/wasm") : await import("onnxruntime-web/webgpu");
  const threads = name === "wasm" && crossOriginIsolated ? Math.min(MAX_THREADS, navigator.hardwareConcurrency) : 1;
  return onnxRuntime(ort, name, threads, gpu);
});
