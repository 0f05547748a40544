import type { Bytes, Depth, Size } from "../video/frame.ts";
import type { SideInput } from "./network.ts";

/** Frames of four bytes a pixel as plain data, which can cross to another thread. */
export interface Pictures extends Size {
  frames: Bytes[];
  depth: Depth;
}

/** By name. */
export type Tensors = Record<string, { data: Float32Array; dims: number[] }>;

export interface LoadedGraph extends Disposable {
  /** For a graph from frames to frames. */
  run(input: Pictures, signal: AbortSignal, sideInputs?: SideInput[]): Promise<Pictures>;
  /** For any graph of float32 tensors. */
  compute(inputs: Tensors, signal: AbortSignal): Promise<Tensors>;
}

/** For a graph that nobody has vouched for. */
export interface LoadLimits {
  /** Ends the loading. */
  signal: AbortSignal;
  /** The most memory that the runtime may take from then on. */
  bytes: number;
}

/** What runs ONNX graphs on data in the CPU's memory. */
export interface GraphRuntime extends Disposable {
  name: string;
  device: string;
  load(onnx: Bytes, allowsHalf?: boolean, limits?: LoadLimits): Promise<LoadedGraph>;
}
