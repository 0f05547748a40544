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
  threads: Size;
  layers: number;
  /** A thread's work, in multiply-adds or what takes as long. */
  cost: number;
  weights?: Weights;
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
