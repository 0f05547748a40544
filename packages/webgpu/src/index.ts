export { type Adapter, findAdapter } from "./adapter.ts";
export { WebGpuBackend } from "./backend.ts";
export { KernelTimer } from "./timer.ts";
export { peakGflops, type TuningCache } from "./tuning.ts";
