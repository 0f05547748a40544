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

/** A heading, and the cells of each row. */
export function benchTable(rows: BenchRow[]): string[][] {
  const cells = rows.map((row) => {
    const peer = rows.find(({ name, backend }) => name === row.name && backend === "ort-webgpu");
    return [
      ...[row.name, row.backend, `${row.width}×${row.height}`, figure(row.framesPerSecond)],
      peer ? `${figure(row.framesPerSecond / peer.framesPerSecond)}×` : "",
      figure(row.gflops) + (row.peakGflops === null ? "" : ` of ${figure(row.peakGflops)}`),
      ...[row.dispatches, row.readBacks].map((count) => String(count ?? "")),
      row.peakGpuBytes === null ? "" : formatBytes(row.peakGpuBytes),
      slowestKernels(row),
    ];
  });
  const heading = [
    "model",
    "backend",
    "size",
    "frames/s",
    "to ort-webgpu",
    "GFLOPS",
    "dispatches",
    "read-backs",
    "GPU memory",
    "slowest kernels, ms",
  ];
  return [heading, ...cells];
}
