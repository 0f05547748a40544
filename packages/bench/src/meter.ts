// Counts at WebGPU's own interface, so that our executor and onnxruntime are counted alike.

export interface Counts {
  dispatches: number;
  submissions: number;
  readBacks: number;
  /** Each read-back is one, and so is each request to hear that the queue is done. */
  waits: number;
  allocations: number;
  compilations: number;
}

export interface Meter extends Disposable {
  /** Those since the last call. */
  takeCounts(): Counts;
  /** The most that the buffers and textures made under this meter held at once. */
  peakBytes(): number;
}

const noCounts = (): Counts => ({
  dispatches: 0,
  submissions: 0,
  readBacks: 0,
  waits: 0,
  allocations: 0,
  compilations: 0,
});

export function meterGpu(): Meter {
  const sizes = new WeakMap<GPUBuffer, number>();
  const undoings: (() => void)[] = [];
  let counts = noCounts();
  let bytes = 0;
  let peak = 0;

  function after<Owner>(prototype: Owner, name: keyof Owner, hear: (owner: Owner, result: unknown) => void): void {
    const original = prototype[name] as (...args: unknown[]) => unknown;
    const set = (value: unknown): void => void Object.assign(prototype as object, { [name]: value });
    set(function (this: Owner, ...args: unknown[]) {
      const result = original.apply(this, args);
      hear(this, result);
      return result;
    });
    undoings.push(() => set(original));
  }

  after(GPUComputePassEncoder.prototype, "dispatchWorkgroups", () => counts.dispatches++);
  after(GPUComputePassEncoder.prototype, "dispatchWorkgroupsIndirect", () => counts.dispatches++);
  after(GPUQueue.prototype, "submit", () => counts.submissions++);
  after(GPUBuffer.prototype, "mapAsync", () => counts.readBacks++);
  after(GPUBuffer.prototype, "mapAsync", () => counts.waits++);
  after(GPUQueue.prototype, "onSubmittedWorkDone", () => counts.waits++);
  after(GPUDevice.prototype, "createShaderModule", () => counts.compilations++);
  function allocated(size: number): void {
    counts.allocations++;
    bytes += size;
    peak = Math.max(peak, bytes);
  }
  after(GPUDevice.prototype, "createBuffer", (_, result) => {
    const buffer = result as GPUBuffer;
    sizes.set(buffer, buffer.size);
    allocated(buffer.size);
  });
  // Only weights lie in textures, as four floats a texel, and they stay.
  after(GPUDevice.prototype, "createTexture", (_, result) => {
    const { width, height } = result as GPUTexture;
    allocated(16 * width * height);
  });
  after(GPUBuffer.prototype, "destroy", (buffer) => {
    bytes -= sizes.get(buffer) ?? 0;
    sizes.delete(buffer);
  });

  return {
    takeCounts() {
      const taken = counts;
      counts = noCounts();
      return taken;
    },
    peakBytes: () => peak,
    [Symbol.dispose]() {
      for (const undo of undoings.toReversed()) undo();
    },
  };
}
