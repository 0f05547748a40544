import type { Group, Size } from "@rescale/core";
import type { Gpu, Lease } from "./gpu.ts";

/** Frames on the GPU: one u32 of RGBA a pixel. */
export type GpuGroup = Group & Lease;

export function allocateGroup(gpu: Gpu, { width, height }: Size, count: number): GpuGroup {
  return { width, height, count, ...gpu.lease(4 * width * height * count) };
}
