import { Obstacle } from "../reasons.ts";

export interface PlayerDevice {
  device: GPUDevice;
  /**
   * How late the browser says that the GPU is done, in milliseconds. In Firefox it is about 100:
   * https://github.com/gfx-rs/wgpu/issues/6660
   */
  lag: number;
}

async function start(): Promise<PlayerDevice> {
  const adapter = await navigator.gpu.requestAdapter();
  if (!adapter) throw new Obstacle("no-webgpu");
  // The defaults hold the full exit's tensors up to 3840×2160, and most GPUs offer more.
  const { maxBufferSize, maxStorageBufferBindingSize } = adapter.limits;
  const device = await adapter.requestDevice({ requiredLimits: { maxBufferSize, maxStorageBufferBindingSize } });
  const waits: number[] = [];
  while (waits.length < 3) {
    const since = performance.now();
    device.queue.submit([]);
    await device.queue.onSubmittedWorkDone();
    waits.push(performance.now() - since);
  }
  // The first wait may include the device's own start.
  return { device, lag: Math.min(...waits.slice(1)) };
}

let shared: Promise<PlayerDevice> | undefined;

/** One device serves every player of a page, until it is lost. */
export function sharedGpu(): Promise<PlayerDevice> {
  if (shared) return shared;
  const forget = (): void => {
    shared = undefined;
  };
  shared = start();
  shared.then(({ device }) => device.lost).then(forget, forget);
  return shared;
}
