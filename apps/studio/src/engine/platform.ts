import { CpuBackend, type Platform } from "@rescale/core";
import { type Adapter, findAdapter, WebGpuBackend } from "@rescale/webgpu";
import { onnxThread } from "./onnx-thread.ts";

export const browserPlatform: Platform<Adapter> = {
  findAdapter: () => findAdapter(navigator.gpu),
  webgpu: WebGpuBackend.create,
  ortWebgpu: async ({ description }) => new CpuBackend(await onnxThread("ort-webgpu", description)),
  wasm: async () => new CpuBackend(await onnxThread("wasm")),
};
