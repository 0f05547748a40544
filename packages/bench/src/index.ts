export * from "./bench.ts";
export { meterGpu } from "./meter.ts";
export * from "./table.ts";
