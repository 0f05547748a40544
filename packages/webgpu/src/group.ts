import { type Group, rgbAt } from "@rescale/core/backend";
import type { Size } from "@rescale/core/video";
import type { Gpu, Lease } from "./gpu.ts";

/** Frames on the GPU: one u32 a pixel. */
export type GpuGroup = Group & Lease;

export function allocateGroup(
  gpu: Gpu,
  { width, height }: Size,
  count: number,
  pixelFormat = rgbAt({ depth: 8 }),
): GpuGroup {
  return { width, height, count, pixelFormat, ...gpu.lease(4 * width * height * count) };
}
