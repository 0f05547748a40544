import type { Ort } from "@rescale/onnx";
import { download, notLoaded } from "./download.ts";

/** Where one of onnxruntime-web's builds is served. */
export interface OrtUrls {
  script: string;
  wasm: string;
}

/** By URL, so that the worker is one file with no imports, which any bundler can copy as it is. */
export async function loadOrt({ script, wasm }: OrtUrls): Promise<Ort> {
  const [ort, binary]: [Ort, ArrayBuffer] = await Promise.all([
    import(/* @vite-ignore */ /* webpackIgnore: true */ script).catch(notLoaded("onnxruntime")),
    download(wasm, "onnxruntime"),
  ]);
  Object.assign(ort.env.wasm, { wasmPaths: { wasm }, wasmBinary: binary });
  return ort;
}
