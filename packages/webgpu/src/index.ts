export { type Adapter, findAdapter } from "./adapter.ts";
export { WebGpuBackend } from "./backend.ts";
