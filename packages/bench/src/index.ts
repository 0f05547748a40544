export { type BenchRow, type BenchRuntimes, bench } from "./bench.ts";
export { meterGpu } from "./meter.ts";
export { benchTable } from "./table.ts";
