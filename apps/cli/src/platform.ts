import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { CpuBackend, type Platform } from "@rescale/core";
import { onnxRuntime } from "@rescale/onnx";
import { type Adapter, findAdapter, WebGpuBackend } from "@rescale/webgpu";

/** Where a Chromium on Linux keeps SwiftShader, the software adapter. */
const SWIFTSHADER_DRIVERS = ["/usr/lib/chromium", "/usr/lib64/chromium-browser", "/opt/google/chrome"].map(
  (folder) => `${folder}/vk_swiftshader_icd.json`,
);

/** Gives this process the WebGPU globals of a browser, through Dawn. */
async function startDawn(): Promise<Adapter | undefined> {
  const dawn = await import("webgpu").catch(() => undefined);
  if (!dawn) return undefined;
  Object.assign(globalThis, dawn.globals);
  const gpu = dawn.create([]);
  // onnxruntime looks for it here. Dawn also crashes if the object is collected while a device is in use.
  const navigator = { gpu, hardwareConcurrency: availableParallelism(), userAgent: "Node.js" };
  Object.defineProperty(globalThis, "navigator", { value: navigator, configurable: true });
  return findAdapter(gpu);
}

/** A Linux machine without this folder has no GPU, and Dawn would only print warnings while it looks for one. */
const lacksGpu = (): boolean => process.platform === "linux" && !["/dev/dri", "/dev/nvidiactl", "/dev/dxg"].some(existsSync);

/** `allowSoftware` lets a machine without a GPU use an installed Chromium's software adapter. */
export function nodePlatform(allowSoftware: boolean): Platform {
  let started: Promise<Adapter | undefined> | undefined;
  function adapter(): Promise<Adapter | undefined> {
    if (lacksGpu() && !process.env.VK_ICD_FILENAMES) {
      const driver = allowSoftware ? SWIFTSHADER_DRIVERS.find(existsSync) : undefined;
      if (!driver) return Promise.resolve(undefined);
      process.env.VK_ICD_FILENAMES = driver;
    }
    started ??= startDawn();
    return started;
  }

  return {
    async findGpu() {
      const found = await adapter();
      return !found ? "none" : found.software ? "software" : "hardware";
    },
    async create(name) {
      const threads = Math.min(16, availableParallelism());
      if (name === "wasm") return new CpuBackend(onnxRuntime(await import("onnxruntime-web"), name, threads));
      const found = await adapter();
      if (!found) throw new Error("there is no WebGPU adapter");
      if (name === "webgpu") return WebGpuBackend.create(found);
      // The build for browsers is the only one with WebGPU. It would fetch its WASM file, and start web workers.
      const ort = await import("onnxruntime-web/webgpu");
      const wasm = createRequire(import.meta.url).resolve("onnxruntime-web/ort-wasm-simd-threaded.asyncify.wasm");
      ort.env.wasm.wasmBinary = await readFile(wasm);
      return new CpuBackend(onnxRuntime(ort, name, 1, found.description));
    },
  };
}
