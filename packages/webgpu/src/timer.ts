import type { Gpu } from "./gpu.ts";

/** The most that a query set may hold. */
const QUERIES = 4096;

/** Times dispatches by the GPU's own clock. */
export class KernelTimer {
  readonly #sets: GPUQuerySet[] = [];
  readonly #names: string[] = [];

  constructor(private readonly gpu: Gpu) {}

  writesFor(name: string): GPUComputePassTimestampWrites {
    const index = (2 * (this.#names.push(name) - 1)) % QUERIES;
    if (index === 0) this.#sets.push(this.gpu.device.createQuerySet({ type: "timestamp", count: QUERIES }));
    return {
      querySet: this.#sets[this.#sets.length - 1],
      beginningOfPassWriteIndex: index,
      endOfPassWriteIndex: index + 1,
    };
  }

  /** The milliseconds that each kernel took in all. */
  async finish(): Promise<Record<string, number>> {
    const { gpu } = this;
    const totals: Record<string, number> = {};
    for (const [place, set] of this.#sets.entries()) {
      using resolved = gpu.lease(8 * QUERIES, GPUBufferUsage.QUERY_RESOLVE | GPUBufferUsage.COPY_SRC);
      const encoder = gpu.device.createCommandEncoder();
      encoder.resolveQuerySet(set, 0, QUERIES, resolved.buffer, 0);
      gpu.device.queue.submit([encoder.finish()]);
      const nanoseconds = new BigInt64Array((await gpu.read(resolved))[0].buffer);
      set.destroy();
      this.#names.slice((place * QUERIES) / 2, ((place + 1) * QUERIES) / 2).forEach((name, index) => {
        totals[name] = (totals[name] ?? 0) + Number(nanoseconds[2 * index + 1] - nanoseconds[2 * index]) / 1e6;
      });
    }
    return totals;
  }
}
