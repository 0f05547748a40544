import { Mutex, RescaleError } from "@rescale/core/support";
import { type Bytes, roundUp, type Size } from "@rescale/core/video";
import { type EntryPoint, sourceOf, WORKGROUP_SIDE } from "./kernels/index.ts";
import { Pacer } from "./pacer.ts";

/** A buffer on loan from the pool. Work runs in the order given, so it can be returned before that work is done. */
export interface Lease extends Disposable {
  buffer: GPUBuffer;
}

const MAX_IDLE_BYTES = 512 * 2 ** 20;
const PARAMS_BYTES = 256;

/** The bits of floats, to stand among the integers of a kernel's parameters. */
export function floatBits(values: ArrayLike<number>): number[] {
  return [...new Uint32Array(Float32Array.from(values).buffer)];
}

const lost = ({ message }: { message: string }): Error =>
  new RescaleError("backend-lost", `the GPU was lost: ${message}`);

/** A device with a pool of buffers, a cache of pipelines, and errors that reach the caller. */
export class Gpu implements Disposable {
  readonly #pipelines = new Map<string, Promise<GPUComputePipeline>>();
  readonly #params: GPUBuffer;
  #idle: GPUBuffer[] = [];
  #arena?: GPUBuffer;
  #failure?: Error;
  /** Graphs share the arena, so each run waits for the one before. */
  readonly mutex = new Mutex();
  readonly pacer: Pacer;
  /** While it is set, it times each dispatch of a graph. */
  timer?: { writesFor(kernel: string): GPUComputePassTimestampWrites };

  constructor(
    readonly device: GPUDevice,
    macsAtOnce: number,
  ) {
    this.pacer = new Pacer(device.queue, macsAtOnce);
    this.#params = device.createBuffer({ size: PARAMS_BYTES, usage: GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST });
    device.lost.then((info) => {
      this.#failure ??= lost(info);
    });
    for (const filter of ["validation", "out-of-memory"] as const) device.pushErrorScope(filter);
  }

  get maxBufferBytes(): number {
    return Math.min(this.device.limits.maxStorageBufferBindingSize, this.device.limits.maxBufferSize);
  }

  compile(entryPoint: string, code: string, layout?: () => GPUPipelineLayout): Promise<GPUComputePipeline> {
    const key = entryPoint + code;
    const pipeline =
      this.#pipelines.get(key) ??
      this.device
        .createComputePipelineAsync({
          layout: layout?.() ?? "auto",
          compute: { module: this.device.createShaderModule({ code }), entryPoint },
        })
        .catch((error: Error) => {
          // As a loss, so that `auto` goes on without this GPU.
          throw new RescaleError("backend-lost", `the GPU's driver rejected a kernel: ${error.message.split("\n")[0]}`);
        });
    this.#pipelines.set(key, pipeline);
    return pipeline;
  }

  async pipelines<Name extends EntryPoint>(names: readonly Name[]): Promise<Record<Name, GPUComputePipeline>> {
    return Object.fromEntries(
      await Promise.all(names.map(async (name) => [name, await this.compile(name, sourceOf(name))])),
    );
  }

  /** The one buffer for a graph's tensors. It only grows. */
  arena(bytes: number): GPUBuffer {
    if (this.#arena && this.#arena.size >= bytes) return this.#arena;
    const size = this.#checked(bytes);
    this.#arena?.destroy();
    this.#arena = this.device.createBuffer({ size, usage: GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_DST });
    return this.#arena;
  }

  lease(bytes: number, usage = GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC | GPUBufferUsage.COPY_DST): Lease {
    const size = this.#checked(bytes);
    const index = this.#idle.findLastIndex((buffer) => buffer.size === size && buffer.usage === usage);
    const buffer = index < 0 ? this.device.createBuffer({ size, usage }) : this.#idle.splice(index, 1)[0];
    return { buffer, [Symbol.dispose]: () => this.#release(buffer) };
  }

  /** Each part starts on a whole word. */
  upload(parts: ArrayBufferView<ArrayBuffer>[], usage?: GPUBufferUsageFlags): Lease {
    const stride = roundUp(parts[0].byteLength, 4);
    const lease = this.lease(stride * parts.length, usage);
    parts.forEach((part, index) => {
      let bytes = new Uint8Array(part.buffer, part.byteOffset, part.byteLength);
      if (bytes.length < stride) {
        const padded = new Uint8Array(stride);
        padded.set(bytes);
        bytes = padded;
      }
      this.device.queue.writeBuffer(lease.buffer, index * stride, bytes);
    });
    return lease;
  }

  /** Runs one thread for each cell of `threads`, in `layers` layers. `params` is binding 0, and the buffers follow. */
  dispatch(pipeline: GPUComputePipeline, params: number[], buffers: Lease[], threads: Size, layers: number): void {
    const { device } = this;
    device.queue.writeBuffer(this.#params, 0, Uint32Array.from(params));
    const bound = [this.#params, ...buffers.map((lease) => lease.buffer)];
    const entries = bound.map((buffer, binding) => ({ binding, resource: { buffer } }));
    const encoder = device.createCommandEncoder();
    const pass = encoder.beginComputePass();
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
    pass.dispatchWorkgroups(
      Math.ceil(threads.width / WORKGROUP_SIDE),
      Math.ceil(threads.height / WORKGROUP_SIDE),
      layers,
    );
    pass.end();
    device.queue.submit([encoder.finish()]);
  }

  /** Fills `target` with pieces of one length, from these places. */
  join(pieces: { lease: Lease; offset: number }[], bytes: number, target: Lease): void {
    const encoder = this.device.createCommandEncoder();
    for (const [index, { lease, offset }] of pieces.entries())
      encoder.copyBufferToBuffer(lease.buffer, offset, target.buffer, index * bytes, bytes);
    this.device.queue.submit([encoder.finish()]);
  }

  /** Reads them all with one wait. */
  async read(...leases: Lease[]): Promise<Bytes[]> {
    const total = leases.reduce((sum, { buffer }) => sum + buffer.size, 0);
    using staging = this.lease(total, GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST);
    const encoder = this.device.createCommandEncoder();
    let end = 0;
    const parts = leases.map(({ buffer }) => {
      const start = end;
      end += buffer.size;
      encoder.copyBufferToBuffer(buffer, 0, staging.buffer, start, buffer.size);
      return { start, end };
    });
    this.device.queue.submit([encoder.finish()]);
    await this.#wait(staging.buffer.mapAsync(GPUMapMode.READ));
    const mapped = staging.buffer.getMappedRange();
    const copies = parts.map(({ start, end }) => new Uint8Array(mapped.slice(start, end)));
    staging.buffer.unmap();
    return copies;
  }

  /** Waits for all work so far. */
  finish(): Promise<void> {
    return this.#wait(this.device.queue.onSubmittedWorkDone());
  }

  [Symbol.dispose](): void {
    this.device.destroy();
  }

  /** WebGPU skips faulty work silently, which would pass zeros off as a result. So every wait asks for errors too. */
  async #wait(done: Promise<unknown>): Promise<void> {
    const { device } = this;
    this.pacer.mark(done);
    const scopes = [device.popErrorScope(), device.popErrorScope()];
    for (const filter of ["validation", "out-of-memory"] as const) device.pushErrorScope(filter);
    // An error says more than the failed wait that follows from it.
    for (const outcome of await Promise.allSettled([...scopes, done.then(() => null)])) {
      if (outcome.status === "rejected") this.#failure ??= lost(outcome.reason);
      else if (outcome.value)
        this.#failure ??= new RescaleError("backend-lost", `the GPU failed: ${outcome.value.message.split("\n")[0]}`);
    }
    if (this.#failure) throw this.#failure;
  }

  #checked(bytes: number): number {
    if (bytes <= this.maxBufferBytes) return roundUp(bytes, 16);
    throw new RescaleError(
      "backend-unavailable",
      `these frames need a buffer of ${Math.round(bytes / 1e6)} MB, more than this GPU has: use the wasm backend`,
    );
  }

  #release(buffer: GPUBuffer): void {
    this.#idle.push(buffer);
    let idleBytes = this.#idle.reduce((sum, { size }) => sum + size, 0);
    while (idleBytes > MAX_IDLE_BYTES) {
      const [oldest] = this.#idle.splice(0, 1);
      idleBytes -= oldest.size;
      oldest.destroy();
    }
  }
}
