/** Apart from the backends themselves, so that a page can list them without loading them. */
export const BROWSER_BACKENDS = {
  webgpu: "WebGPU (WGSL)",
  "ort-webgpu": "onnxruntime WebGPU",
  wasm: "onnxruntime WASM",
};

export type BrowserBackend = keyof typeof BROWSER_BACKENDS;
