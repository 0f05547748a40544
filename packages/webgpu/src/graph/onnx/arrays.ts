// Arrays of any number of axes, as ONNX has them. Their values are worked out only when asked for.

import { product } from "@rescale/core/support";
import { expectShapes } from "../tensors.ts";
import { unsupported } from "../unsupported.ts";

export interface LazyArray {
  dims: number[];
  at(index: number[]): number;
}

/** An array that is known before a run: a constant, or what follows from the frames' size. */
export interface Known {
  dims: number[];
  values: Float32Array | Float64Array;
  isWhole?: boolean;
}

/** More than any layer's weights. */
const MOST_VALUES = 2 ** 24;

export const fromEitherEnd = (place: number, length: number): number => (place < 0 ? place + length : place);

export const ravel = (index: number[], dims: number[]): number =>
  dims.reduce((flat, length, axis) => flat * length + index[axis], 0);

function unravel(flat: number, dims: number[]): number[] {
  const index = dims.slice();
  for (let axis = dims.length - 1, rest = flat; axis >= 0; axis--) {
    index[axis] = rest % dims[axis];
    rest = Math.floor(rest / dims[axis]);
  }
  return index;
}

export const lazy = ({ dims, values }: Known): LazyArray => ({ dims, at: (index) => values[ravel(index, dims)] });

export function workOut({ dims, at }: LazyArray, isWhole?: boolean): Known {
  const length = product(dims);
  if (!(length >= 0 && length <= MOST_VALUES)) throw unsupported(`a constant of ${dims.join("×")} values`);
  const values = isWhole ? new Float64Array(length) : new Float32Array(length);
  for (let flat = 0; flat < length; flat++) {
    const value = at(unravel(flat, dims));
    values[flat] = isWhole ? Math.trunc(value) : value;
  }
  return { dims, values, isWhole };
}

/** `from` says where each of the result's values lies in the source. */
export const remap = (source: LazyArray, dims: number[], from: (index: number[]) => number[]): LazyArray => ({
  dims,
  at: (index) => source.at(from(index)),
});

export function reshape(source: LazyArray, dims: number[]): LazyArray {
  expectShapes(dims.every(Number.isInteger) && product(dims) === product(source.dims), "a Reshape");
  return remap(source, dims, (index) => unravel(ravel(index, dims), source.dims));
}

export function transpose(source: LazyArray, order: number[]): LazyArray {
  const back = source.dims.map((_, axis) => order.indexOf(axis));
  expectShapes(order.length === back.length && !back.includes(-1), "a Transpose");
  const dims = order.map((axis) => source.dims[axis]);
  return remap(source, dims, (index) => back.map((axis) => index[axis]));
}

/** What operands of these shapes give together. */
export function broadcastDims(shapes: number[][], where: string): number[] {
  const rank = Math.max(...shapes.map(({ length }) => length));
  return Array.from({ length: rank }, (_, axis) => {
    const lengths = new Set(shapes.map((dims) => dims.at(axis - rank) ?? 1).filter((length) => length !== 1));
    expectShapes(lengths.size <= 1, where);
    return [...lengths][0] ?? 1;
  });
}

/** The source over and over, to fill `dims`. */
export function repeat(source: LazyArray, dims: number[]): LazyArray {
  const added = dims.length - source.dims.length;
  return remap(source, dims, (index) => source.dims.map((length, axis) => index[added + axis] % length));
}
