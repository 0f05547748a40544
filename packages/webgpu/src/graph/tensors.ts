import { InputError, type Size, sameSize, UnsupportedGraphError } from "@rescale/core";
import type { Gpu, Lease } from "../gpu.ts";

export interface Shape extends Size {
  frames: number;
  channels: number;
}

export interface Tensor extends Shape {
  lease: Lease;
}

/** Tensors hold their channels in planes of four. */
export const planesOf = (channels: number): number => Math.ceil(channels / 4);

export const allPlanesOf = ({ frames, channels }: Shape): number => frames * planesOf(channels);

export function sameShape(first: Shape, second: Shape): boolean {
  return sameSize(first, second) && first.frames === second.frames && first.channels === second.channels;
}

export function expectShapes(fit: boolean, where: string): void {
  if (!fit) throw new InputError(`the model's graph does not fit these frames, at ${where}`);
}

export function allocateTensor(gpu: Gpu, shape: Shape): Tensor {
  const { width, height, frames, channels } = shape;
  return { width, height, frames, channels, lease: gpu.lease(16 * width * height * allPlanesOf(shape)) };
}

/** `values` are in ONNX's order. */
export function uploadTensor(gpu: Gpu, shape: Shape, values: Float32Array): Tensor {
  const { width, height, frames, channels } = shape;
  const pixels = width * height;
  const packed = new Float32Array(4 * pixels * allPlanesOf(shape));
  for (let frame = 0, read = 0; frame < frames; frame++) {
    for (let channel = 0; channel < channels; channel++) {
      const start = 4 * pixels * (frame * planesOf(channels) + (channel >> 2)) + (channel & 3);
      for (let pixel = 0; pixel < pixels; pixel++) packed[start + 4 * pixel] = values[read++];
    }
  }
  return { width, height, frames, channels, lease: gpu.upload([packed]) };
}

/** The tensors of one run that a later step still reads. Several names may share one buffer. */
export class LiveTensors implements Disposable {
  readonly #tensors = new Map<string, Tensor>();
  readonly #names = new Map<Lease, number>();

  constructor(private readonly constants: Map<string, Tensor>) {
    // A count that never falls to zero, since they outlive the run.
    for (const { lease } of constants.values()) this.#names.set(lease, Infinity);
  }

  get(name: string): Tensor {
    const tensor = this.#tensors.get(name) ?? this.constants.get(name);
    if (!tensor) throw new UnsupportedGraphError(`a graph that uses ${name} as a tensor`);
    return tensor;
  }

  set(name: string, tensor: Tensor): Tensor {
    this.#tensors.set(name, tensor);
    this.#names.set(tensor.lease, (this.#names.get(tensor.lease) ?? 0) + 1);
    return tensor;
  }

  release(names: Iterable<string>): void {
    for (const name of names) {
      const lease = this.#tensors.get(name)?.lease;
      if (!lease) continue;
      this.#tensors.delete(name);
      const left = (this.#names.get(lease) ?? 1) - 1;
      this.#names.set(lease, left);
      if (left === 0) lease[Symbol.dispose]();
    }
  }

  [Symbol.dispose](): void {
    this.release(this.#tensors.keys());
  }
}
