import { formatBytes } from "@rescale/analysis/text";
import type { BenchRow } from "./bench.ts";

const figure = (value: number): string => value.toLocaleString("en", { maximumSignificantDigits: 3 });

function slowestKernels({ kernelMilliseconds }: BenchRow): string {
  const kernels = Object.entries(kernelMilliseconds ?? {}).sort(([, a], [, b]) => b - a);
  return kernels
    .slice(0, 3)
    .map(([name, milliseconds]) => `${name} ${figure(milliseconds)}`)
    .join(", ");
}

const bytes = (count: number | null): string => (count === null ? "" : formatBytes(count));

const COLUMNS: Record<string, (row: BenchRow) => string> = {
  model: ({ name }) => name,
  backend: ({ backend }) => backend,
  size: ({ width, height }) => `${width}×${height}`,
  "frames/s": ({ framesPerSecond }) => figure(framesPerSecond),
  spread: ({ spread }) => `${Math.round(100 * spread)}%`,
  "to ort-webgpu": ({ speedUp }) => (speedUp === null ? "" : `${figure(speedUp)}×`),
  GFLOPS: ({ gflops, peakGflops }) => figure(gflops) + (peakGflops === null ? "" : ` of ${figure(peakGflops)}`),
  dispatches: ({ dispatches }) => String(dispatches ?? ""),
  waits: ({ waits }) => String(waits ?? ""),
  "bytes moved": ({ bytesMoved }) => bytes(bytesMoved),
  "GPU memory": ({ peakGpuBytes }) => bytes(peakGpuBytes),
  "slowest kernels, ms": slowestKernels,
};

/** A heading, and the cells of each row. */
export function benchTable(rows: BenchRow[]): string[][] {
  return [Object.keys(COLUMNS), ...rows.map((row) => Object.values(COLUMNS).map((cell) => cell(row)))];
}
