// A tensor is a list of places in the arena. Whatever only moves channels about makes a new list, and launches nothing.

import { RescaleError } from "@rescale/core/support";
import type { Size } from "@rescale/core/video";

export type Axis = "frames" | "channels";

export interface Shape extends Size {
  frames: number;
  channels: number;
}

export interface Tensor extends Shape {
  /** For each channel of each frame: where its first pixel is, counted in floats. Its next pixel is four further. */
  places: number[];
}

export const AXES = ["frames", "channels", "height", "width"] as const;

/** The arena holds channels in planes of four. */
export const planeCount = (channels: number): number => Math.ceil(channels / 4);

export const totalPlanes = ({ frames, channels }: Shape): number => frames * planeCount(channels);

export const range = (from: number, to: number, step = 1): number[] =>
  Array.from({ length: Math.ceil((to - from) / step) }, (_, index) => from + index * step);

export function sameShape(first: Shape, second: Shape): boolean {
  return AXES.every((axis) => first[axis] === second[axis]);
}

export function expectShapes(fit: boolean, where: string): void {
  if (!fit) throw new RescaleError("invalid-model", `the model's graph does not fit these frames, at ${where}`);
}

export function tensorOf(shape: Shape, placeOf: (frame: number, channel: number) => number): Tensor {
  const { width, height, frames, channels } = shape;
  const places = range(0, frames * channels).map((index) => placeOf(Math.floor(index / channels), index % channels));
  return { width, height, frames, channels, places };
}

const placeIn = ({ places, channels }: Tensor, frame: number, channel: number): number =>
  places[frame * channels + channel];

export function pick(input: Tensor, axis: Axis, picked: number[]): Tensor {
  expectShapes(picked.length > 0 && picked.every((index) => index >= 0 && index < input[axis]), "a Slice or Gather");
  return tensorOf({ ...input, [axis]: picked.length }, (frame, channel) =>
    axis === "frames" ? placeIn(input, picked[frame], channel) : placeIn(input, frame, picked[channel]),
  );
}

export function regroup<Input extends Shape>(input: Input, { frames, channels }: Pick<Shape, Axis>): Input {
  expectShapes(frames * channels === input.frames * input.channels, "a Reshape");
  return { ...input, frames, channels };
}

/** What two operands give together. */
export function broadcastShape(first: Shape, second: Shape, where: string): Shape {
  const [frames, channels, height, width] = AXES.map((axis) => {
    expectShapes(first[axis] === second[axis] || Math.min(first[axis], second[axis]) === 1, where);
    return Math.max(first[axis], second[axis]);
  });
  return { frames, channels, height, width };
}

/** Repeats a single frame or channel. Rows and columns are left to the kernel. */
export function broadcast(input: Tensor, { frames, channels }: Shape): Tensor {
  return tensorOf({ ...input, frames, channels }, (frame, channel) =>
    placeIn(input, frame % input.frames, channel % input.channels),
  );
}

/** As `tables` in tensor.wgsl has it. Unused lanes go on within the last channel's plane, which keeps a plane whole. */
export function tableOf(tensor: Tensor): number[] {
  const { frames, channels } = tensor;
  return range(0, frames).flatMap((frame) => {
    const last = placeIn(tensor, frame, channels - 1);
    const lastOfPlane = last - (last % 4) + 3;
    return range(0, 4 * planeCount(channels)).map((channel) =>
      channel < channels ? placeIn(tensor, frame, channel) : Math.min(last + channel - channels + 1, lastOfPlane),
    );
  });
}

/** From ONNX's order to planes, which follow one another. */
export function packPlanes(shape: Shape, values: Float32Array): Float32Array<ArrayBuffer> {
  const { width, height, frames, channels } = shape;
  const pixels = width * height;
  const packed = new Float32Array(4 * pixels * totalPlanes(shape));
  for (let frame = 0, read = 0; frame < frames; frame++) {
    for (let channel = 0; channel < channels; channel++) {
      const start = 4 * pixels * (frame * planeCount(channels) + (channel >> 2)) + (channel & 3);
      for (let pixel = 0; pixel < pixels; pixel++) packed[start + 4 * pixel] = values[read++];
    }
  }
  return packed;
}
