import type { Bytes, Depth, Size } from "@rescale/core/video";
import { admScales, type VmafSums, vifScales } from "@rescale/metrics";
import { floatBits, type Gpu, type Lease } from "./gpu.ts";

const KERNELS = ["luma_pairs", "blur_and_halve", "information_sums", "decouple", "detail_sums"] as const;

/** The rows that one thread sums. */
const STRIP = 64;
/** For each sample or thread. */
const FLOATS = { pair: 2, information: 4, parts: 12 };
const WINDOW_FLOATS = 12;

/** The sum of each of a thread's floats, over all threads. */
function totalsOf(bytes: Bytes, floats: number): number[] {
  const totals = Array<number>(floats).fill(0);
  for (const [index, value] of new Float32Array(bytes.buffer).entries()) totals[index % floats] += value;
  return totals;
}

/** With one wait for all the pairs of lumas. */
export async function vmafSumsOnGpu(
  gpu: Gpu,
  reference: Bytes[],
  distorted: Bytes[],
  size: Size & { depth: Depth },
): Promise<VmafSums[]> {
  const pipelines = await gpu.pipelines(KERNELS);
  const vif = vifScales(size);
  const adm = admScales(size);
  const leaseFor = ({ width, height }: Size, floats: number): Lease => gpu.lease(4 * floats * width * height);
  const sums: Lease[] = [];

  function sum(kernel: GPUComputePipeline, params: number[], input: Lease, area: Size, floats: number): void {
    const threads = { width: area.width, height: Math.ceil(area.height / STRIP) };
    sums.push(leaseFor(threads, floats));
    gpu.dispatch(kernel, params, [input, sums[sums.length - 1]], threads, 1);
  }

  function vifParams({ width, height }: Size, window: Float32Array): number[] {
    const padded = Array.from({ length: WINDOW_FLOATS }, (_, step) => window[step] ?? 0);
    return [...floatBits(padded), width, height, window.length - 1, STRIP, size.depth];
  }

  function sumInformation(pairs: Lease, scale: number): void {
    const own = vif[scale];
    const next = vif.at(scale + 1);
    sum(pipelines.information_sums, vifParams(own, own.window), pairs, own, FLOATS.information);
    if (!next) return;
    using halved = leaseFor(next, FLOATS.pair);
    gpu.dispatch(pipelines.blur_and_halve, vifParams(own, next.window), [pairs, halved], next, 1);
    sumInformation(halved, scale + 1);
  }

  function sumDetail(pairs: Lease, scale: number): void {
    const own = adm[scale];
    const larger = adm[scale - 1] ?? size;
    const { width, height, left, top, staleColumn = -1 } = own;
    const params = [
      ...floatBits(own.weights),
      STRIP,
      width,
      height,
      larger.width,
      larger.height,
      left,
      top,
      staleColumn,
    ];
    using approximation = leaseFor({ width, height: height + 2 }, FLOATS.pair);
    using parts = leaseFor(own, FLOATS.parts);
    gpu.dispatch(pipelines.decouple, params, [pairs, approximation, parts], own, 1);
    sum(pipelines.detail_sums, params, parts, { width: width - 2 * left, height: height - 2 * top }, FLOATS.parts);
    if (scale + 1 < adm.length) sumDetail(approximation, scale + 1);
  }

  try {
    for (const [frame, luma] of reference.entries()) {
      using lumas = gpu.upload([luma, distorted[frame]]);
      using pairs = leaseFor(size, FLOATS.pair);
      gpu.dispatch(pipelines.luma_pairs, vifParams(size, vif[0].window), [lumas, pairs], size, 1);
      sumInformation(pairs, 0);
      sumDetail(pairs, 0);
    }
    const read = await gpu.read(...sums);
    return reference.map(() => ({
      vif: read.splice(0, vif.length).map((bytes) => {
        const [kept, keptWithoutGain, all] = totalsOf(bytes, FLOATS.information);
        return { kept: [kept, keptWithoutGain], all };
      }),
      adm: read.splice(0, adm.length).map((bytes) => {
        const totals = totalsOf(bytes, FLOATS.parts);
        const [restored, withoutGain, original] = [0, 4, 8].map((at) => totals.slice(at, at + 3));
        return { restored: [restored, withoutGain], original };
      }),
    }));
  } finally {
    for (const lease of sums) lease[Symbol.dispose]();
  }
}
