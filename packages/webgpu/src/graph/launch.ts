import type { Size } from "@rescale/core/video";
import type { ConvTile } from "./kernels/conv.ts";
import type { Kernel } from "./kernels/index.ts";
import type { Shape, Tensor } from "./tensors.ts";

/** One kernel over its tensors, as `Params` in tensor.wgsl has them. */
export interface Launch {
  kernel: Kernel;
  tensors: [output: Tensor, first?: Tensor, second?: Tensor, third?: Tensor];
  numbers?: number[];
  codes?: number[];
  /** Words that the kernel looks up, four at a time. */
  table?: number[];
  threads: Size;
  layers: number;
  /** Its layers lie along x, which GPUs count first. Those that read the same pixels then meet in the cache. */
  layersFirst?: boolean;
  /** A thread's work, in multiply-adds or what takes as long. */
  cost: number;
  /** How often it reads its first input, if not once. */
  passes?: number;
  weights?: Weights;
}

/** What it reads and writes in the arena, if a cache serves only neighbouring pixels. */
export function bytesMovedBy({ tensors, passes = 1 }: Launch, bytesPerValue = 4): number {
  const bytesOfPlanes = new Map<number, number>();
  for (const [index, tensor] of tensors.entries()) {
    if (!tensor) continue;
    const bytes = 4 * bytesPerValue * tensor.width * tensor.height * (index === 1 ? passes : 1);
    for (const place of tensor.places)
      bytesOfPlanes.set(place >> 2, Math.max(bytes, bytesOfPlanes.get(place >> 2) ?? 0));
  }
  return [...bytesOfPlanes.values()].reduce((sum, bytes) => sum + bytes, 0);
}

/** Packed only once, since they are the same for frames of any size. */
export interface Weights {
  key: string;
  kind: ConvTile["weightsIn"];
  pack(): Float32Array<ArrayBuffer>;
}

/** What steps are laid out with. */
export interface Assembler {
  allocate(shape: Shape): Tensor;
  launch(launch: Launch): void;
}
