// The frames that a network is tried on.

import type { Tensors } from "../backend/runtime.ts";
import { product } from "../support/product.ts";
import type { Size } from "../video/frame.ts";

export type Tensor = Tensors[string];

/** A value for each place in a frame. */
export type Scene = (x: number, y: number, channel: number, frame: number) => number;

/** Mid-grey on average and, like a photograph, mostly smooth, with some edges and a faint texture. */
export const STILL: Scene = (x, y, channel) =>
  0.5 +
  0.16 * Math.sin(x / 5.3 + y / 7.1 + channel / 2) +
  0.08 * Math.sin(x / 2.3 - y / 3.1 + channel) +
  0.08 * Math.tanh(4 * Math.sin(x / 3.7 + 1) * Math.cos(y / 4.3)) +
  0.015 * Math.sin(1.3 * x) * Math.cos(1.1 * y);

/** As frames×channels×height×width. */
export function picture(scene: Scene, frames: number, channels: number, { width, height }: Size): Tensor {
  const dims = [frames, channels, height, width];
  const data = new Float32Array(product(dims)).map((_, at) => {
    const plane = Math.floor(at / width / height);
    return scene(at % width, Math.floor(at / width) % height, plane % channels, Math.floor(plane / channels));
  });
  return { data, dims };
}

/** Reads a tensor of frames×channels×height×width. */
export function sceneOf({ data, dims: [, channels, height, width] }: Tensor): Scene {
  return (x, y, channel, frame) => data[((frame * channels + channel) * height + y) * width + x];
}

/** Moves the axis `axes[n]` to place n, as ONNX's Transpose does. */
export function transposed({ data, dims }: Tensor, axes: number[]): Tensor {
  const [frames, channels, height, width] = axes.map((axis) => dims[axis]);
  const [byFrame, byChannel, byRow, byColumn] = axes.map((axis) => product(dims.slice(axis + 1)));
  const moved: Scene = (x, y, channel, frame) => data[frame * byFrame + channel * byChannel + y * byRow + x * byColumn];
  return picture(moved, frames, channels, { width, height });
}

/** The largest difference between two scenes, in the first frame's top left corner of this size. */
export function distance(first: Scene, second: Scene, size: Size): number {
  const gaps = picture((...place) => Math.abs(first(...place) - second(...place)), 1, 3, size);
  return gaps.data.reduce((largest, gap) => Math.max(largest, gap), 0);
}
