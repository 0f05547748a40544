import { onnxRuntime, type RuntimeRequest, serveRuntime } from "@rescale/onnx";
import { loadOrt, type OrtUrls } from "./ort.ts";

const MAX_THREADS = 8;

serveRuntime(async ({ name, gpu, urls }: RuntimeRequest & { urls: OrtUrls }) => {
  const threads = name === "wasm" && crossOriginIsolated ? Math.min(MAX_THREADS, navigator.hardwareConcurrency) : 1;
  return onnxRuntime(await loadOrt(urls), name, threads, gpu);
});
