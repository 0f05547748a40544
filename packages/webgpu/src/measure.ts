import type { Size } from "@rescale/core/video";
import { type FrameScore, LUMA, psnr, SSIM_WINDOW, scoredRegion, ssimScales, ssimScores } from "@rescale/metrics";
import { floatBits, type Gpu, type Lease } from "./gpu.ts";
import type { GpuGroup } from "./group.ts";

const KERNELS = ["errors", "ssim", "halve"] as const;

/** The rows that one thread sums. */
const STRIP = 64;
const PAIR_BYTES = 8;

/** The two sums of every thread of a kernel that covered `area`. */
interface Sums {
  area: Size;
  threads: Size;
  lease: Lease;
}

export async function measure(gpu: Gpu, first: GpuGroup, second: GpuGroup, border: number): Promise<FrameScore[]> {
  const { count } = first;
  const pipelines = await gpu.pipelines(KERNELS);
  const leases: Lease[] = [];

  function pairsOf({ width, height }: Size): Lease {
    const lease = gpu.lease(PAIR_BYTES * width * height * count);
    leases.push(lease);
    return lease;
  }

  function sum(pipeline: GPUComputePipeline, params: number[], buffers: Lease[], area: Size): Sums {
    const threads = { width: area.width, height: Math.ceil(area.height / STRIP) };
    const lease = pairsOf(threads);
    gpu.dispatch(pipeline, params, [...buffers, lease], threads, count);
    return { area, threads, lease };
  }

  try {
    const region = scoredRegion(first.width, first.height, border);
    let pairs = pairsOf(region);
    const luma = floatBits([LUMA.red, LUMA.green, LUMA.blue, LUMA.black]);
    const layout = [
      first.width,
      first.height,
      region.width,
      region.height,
      region.inset,
      STRIP,
      first.pixelFormat.depth,
    ];
    const errors = sum(pipelines.errors, [...luma, ...layout], [first, second, pairs], region);

    const similarities = ssimScales(region.width, region.height).map(({ width, height }, scale, sizes) => {
      const params = [...floatBits([...SSIM_WINDOW, 0]), width, height, STRIP];
      const margin = SSIM_WINDOW.length - 1;
      const sums = sum(pipelines.ssim, params, [pairs], { width: width - margin, height: height - margin });
      const next = sizes.at(scale + 1);
      if (next) {
        const halved = pairsOf(next);
        gpu.dispatch(pipelines.halve, params, [pairs, halved], next, count);
        pairs = halved;
      }
      return sums;
    });

    const all = [errors, ...similarities];
    const read = await gpu.read(...all.map(({ lease }) => lease));
    const [squared, ...scales] = all.map((sums, index) => meansOf(sums, new Float32Array(read[index].buffer), count));
    return squared.map(([inLuma, inRgb], frame) => ({
      psnrY: psnr(inLuma),
      psnrRgb: psnr(inRgb / 3),
      ...ssimScores(scales.map((means) => ({ whole: means[frame][0], structure: means[frame][1] }))),
    }));
  } finally {
    for (const lease of leases) lease[Symbol.dispose]();
  }
}

/** For each frame, the two means over the area. */
function meansOf({ area, threads }: Sums, values: Float32Array, frames: number): number[][] {
  const perFrame = 2 * threads.width * threads.height;
  return Array.from({ length: frames }, (_, frame) => {
    const totals = [0, 0];
    for (let i = 0; i < perFrame; i++) totals[i % 2] += values[frame * perFrame + i];
    return totals.map((total) => total / (area.width * area.height));
  });
}
