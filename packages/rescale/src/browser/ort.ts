import { RescaleError } from "@rescale/core/support";
import type { Ort } from "@rescale/onnx";

/** Where one of onnxruntime-web's builds is served. */
export interface OrtUrls {
  script: string;
  wasm: string;
}

/** By URL, so that the worker is one file with no imports, which any bundler can copy as it is. */
export async function loadOrt({ script, wasm }: OrtUrls): Promise<Ort> {
  const ort: Ort = await import(/* @vite-ignore */ /* webpackIgnore: true */ script).catch(() => {
    throw new RescaleError("download-failed", "onnxruntime could not be loaded: check the connection");
  });
  ort.env.wasm.wasmPaths = { wasm };
  return ort;
}
