import { existsSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { RescaleError } from "@rescale/core/support";
import { loadFault } from "./addons.ts";

/** Where a Chromium on Linux keeps SwiftShader, the software adapter. */
const SWIFTSHADER_DRIVERS = ["/usr/lib/chromium", "/usr/lib64/chromium-browser", "/opt/google/chrome"].map(
  (folder) => `${folder}/vk_swiftshader_icd.json`,
);
const LINUX_GPU_DEVICES = ["/dev/dri", "/dev/nvidiactl", "/dev/dxg"];

let gpu: GPU | undefined;

/**
 * WebGPU in Node, through Dawn.
 * With `allowSoftware`, a machine without a GPU borrows the software adapter of an installed Chromium.
 */
export async function startDawn(allowSoftware: boolean): Promise<GPU | undefined> {
  if (gpu) return gpu;
  if (process.platform === "linux" && !LINUX_GPU_DEVICES.some(existsSync) && !process.env.VK_ICD_FILENAMES) {
    const driver = allowSoftware ? SWIFTSHADER_DRIVERS.find(existsSync) : undefined;
    if (!driver) return undefined;
    process.env.VK_ICD_FILENAMES = driver;
  }
  // Vulkan drivers look for a Wayland display there, and complain if it is not set.
  process.env.XDG_RUNTIME_DIR ??= tmpdir();
  // Its binaries need a recent system: the one for macOS names version 26 as its least (`LC_BUILD_VERSION` in dawn.node).
  const dawn = await import("webgpu").catch((error: unknown) => {
    throw new RescaleError(
      "backend-unavailable",
      `the GPU cannot be used, since Dawn does not load: ${loadFault(error)}`,
    );
  });
  Object.assign(globalThis, dawn.globals);
  gpu = dawn.create([]);
  return gpu;
}

/** onnxruntime-web looks for WebGPU where a browser has it. */
export async function offerDawnAsNavigator(): Promise<void> {
  if (globalThis.navigator?.gpu) return;
  const navigator = globalThis.navigator ?? { hardwareConcurrency: availableParallelism(), userAgent: "Node.js" };
  Object.assign(navigator, { gpu: await startDawn(true) });
  Object.defineProperty(globalThis, "navigator", { value: navigator, configurable: true });
  acceptSharedMemory();
}

/** onnxruntime uploads straight from its shared memory. Browsers allow that, and Dawn's binding does not. */
function acceptSharedMemory(): void {
  const { writeBuffer } = GPUQueue.prototype;
  GPUQueue.prototype.writeBuffer = function (buffer, offset, data, start = 0, size) {
    const bytes = data instanceof SharedArrayBuffer ? new Uint8Array(data) : data;
    if (!(bytes instanceof Uint8Array && bytes.buffer instanceof SharedArrayBuffer)) {
      return writeBuffer.call(this, buffer, offset, data as GPUAllowSharedBufferSource, start, size);
    }
    return writeBuffer.call(this, buffer, offset, bytes.slice(start, size === undefined ? undefined : start + size));
  };
}
