// The operators that only move values about. They serve constants and the GPU's tensors alike.

import { isFloatType } from "@rescale/core/model";
import { product } from "@rescale/core/support";
import { expectShapes, range } from "../tensors.ts";
import { broadcastDims, fromEitherEnd, type LazyArray, ravel, remap, repeat, reshape, transpose } from "./arrays.ts";
import type { NodeReader } from "./node-reader.ts";

type Move = (node: NodeReader, ...data: LazyArray[]) => LazyArray | LazyArray[];

const clamp = (value: number, least: number, most: number): number => Math.min(Math.max(value, least), most);

const axisOf = (node: NodeReader, { dims }: LazyArray): number => fromEitherEnd(node.number("axis", 0), dims.length);

const axesOf = (node: NodeReader, input: number, rank: number, fallback?: number[]): number[] =>
  node.parameter("axes", input, fallback).map((axis) => fromEitherEnd(axis, rank));

function along(source: LazyArray, axis: number, length: number, from: (place: number) => number): LazyArray {
  expectShapes(axis >= 0 && axis < source.dims.length, "an axis");
  return remap(source, source.dims.with(axis, length), (index) => index.with(axis, from(index[axis])));
}

function concat(node: NodeReader, ...parts: LazyArray[]): LazyArray {
  const axis = axisOf(node, parts[0]);
  const others = ({ dims }: LazyArray): string => dims.toSpliced(axis, 1).join();
  expectShapes(axis in parts[0].dims && parts.every((part) => others(part) === others(parts[0])), "a Concat");
  const length = parts.reduce((sum, { dims }) => sum + dims[axis], 0);
  function at(index: number[]): number {
    let part = 0;
    let place = index[axis];
    while (place >= parts[part].dims[axis]) place -= parts[part++].dims[axis];
    return parts[part].at(index.with(axis, place));
  }
  return { dims: parts[0].dims.with(axis, length), at };
}

function split(node: NodeReader, source: LazyArray): LazyArray[] {
  const axis = axisOf(node, source);
  const whole = source.dims[axis];
  const given = node.parameter("split", 1);
  let end = 0;
  return node.outputs.map((_, part) => {
    const start = end;
    end = Math.min(whole, start + (given[part] ?? Math.ceil(whole / node.outputs.length)));
    return along(source, axis, end - start, (place) => start + place);
  });
}

function slice(node: NodeReader, source: LazyArray): LazyArray {
  const starts = node.parameter("starts", 1);
  const ends = node.parameter("ends", 2);
  const steps = node.parameter("steps", 4);
  return axesOf(node, 3, source.dims.length, range(0, starts.length)).reduce((sliced, axis, at) => {
    const step = steps[at] ?? 1;
    const length = source.dims[axis];
    const last = step > 0 ? length : length - 1;
    const start = clamp(fromEitherEnd(starts[at], length), 0, last);
    const end = clamp(fromEitherEnd(ends[at], length), step > 0 ? 0 : -1, last);
    return along(sliced, axis, Math.max(0, Math.ceil((end - start) / step)), (place) => start + step * place);
  }, source);
}

function gather(node: NodeReader, source: LazyArray): LazyArray {
  const axis = axisOf(node, source);
  const { dims, values } = node.constant(1);
  const places = Array.from(values, (place) => fromEitherEnd(place, source.dims[axis]));
  expectShapes(
    places.every((place) => place >= 0 && place < source.dims[axis]),
    "a Gather",
  );
  const picked = along(source, axis, places.length, (place) => places[place]);
  return dims.length === 1 ? picked : reshape(picked, source.dims.toSpliced(axis, 1, ...dims));
}

/** PyTorch writes an assignment to some channels so. */
function scatter(node: NodeReader, source: LazyArray, updates: LazyArray): LazyArray {
  const { dims, values } = node.constant(1);
  const depth = dims.at(-1) ?? 0;
  if (depth < 1 || depth > 2 || node.text("reduction", "none") !== "none") node.refuse("of frames or channels");
  const lead = source.dims.slice(0, depth);
  const rows = reshape(updates, [values.length / depth, ...source.dims.slice(depth)]);
  const target = (row: number): number[] => lead.map((length, at) => fromEitherEnd(values[row * depth + at], length));
  const rowOf = new Map(range(0, rows.dims[0]).map((row) => [ravel(target(row), lead), row]));
  function at(index: number[]): number {
    const row = rowOf.get(ravel(index, lead));
    return row === undefined ? source.at(index) : rows.at([row, ...index.slice(depth)]);
  }
  return { dims: source.dims, at };
}

function pad(node: NodeReader, source: LazyArray): LazyArray {
  const mode = node.text("mode", "constant");
  const pads = node.parameter("pads", 1);
  if (mode !== "edge" && mode !== "reflect" && pads.some((amount) => amount > 0))
    node.refuse("one that repeats or reflects the edges, or adds zeros for a Conv");
  const axes = axesOf(node, 3, source.dims.length, range(0, source.dims.length));
  return axes.reduce((padded, axis, at) => {
    const last = source.dims[axis] - 1;
    const inside = (place: number): number =>
      clamp(mode === "reflect" ? last - Math.abs(last - Math.abs(place)) : place, 0, last);
    return along(padded, axis, last + 1 + pads[at] + pads[axes.length + at], (place) => inside(place - pads[at]));
  }, source);
}

function depthToSpace(node: NodeReader, source: LazyArray): LazyArray {
  const side = node.number("blocksize", 0);
  const [frames, all, height, width] = source.dims;
  const channels = all / side ** 2;
  const cells =
    node.text("mode", "DCR") === "DCR"
      ? transpose(reshape(source, [frames, side, side, channels, height, width]), [0, 3, 4, 1, 5, 2])
      : transpose(reshape(source, [frames, channels, side, side, height, width]), [0, 1, 4, 2, 5, 3]);
  return reshape(cells, [frames, channels, side * height, side * width]);
}

function spaceToDepth(node: NodeReader, source: LazyArray): LazyArray {
  const side = node.number("blocksize", 0);
  const [frames, channels, height, width] = source.dims;
  const order = node.text("mode", "DCR") === "DCR" ? [0, 3, 5, 1, 2, 4] : [0, 1, 3, 5, 2, 4];
  const cells = transpose(reshape(source, [frames, channels, height / side, side, width / side, side]), order);
  return reshape(cells, [frames, channels * side ** 2, height / side, width / side]);
}

const MOVES: Record<string, Move> = {
  Identity: (_, source) => source,
  Cast: (node, source) => (isFloatType(node.number("to", 0)) ? source : node.refuse("to floats")),
  Concat: concat,
  Split: split,
  Slice: slice,
  Gather: gather,
  ScatterND: scatter,
  Pad: pad,
  DepthToSpace: depthToSpace,
  SpaceToDepth: spaceToDepth,
  Transpose: (node, source) => transpose(source, node.numbers("perm", range(0, source.dims.length).reverse())),
  Expand: (node, source) => repeat(source, broadcastDims([source.dims, node.parameter("shape", 1)], "an Expand")),
  Tile(node, source) {
    const dims = node.parameter("repeats", 1).map((times, axis) => times * source.dims[axis]);
    return repeat(source, dims);
  },
  Reshape(node, source) {
    const copies = node.number("allowzero", 0) === 0;
    const asked = node
      .parameter("shape", 1)
      .map((length, axis) => (length === 0 && copies ? source.dims[axis] : length));
    const rest = product(source.dims) / -product(asked);
    const dims = asked.map((length) => (length === -1 ? rest : length));
    return reshape(source, dims);
  },
  Squeeze(node, source) {
    const axes = axesOf(node, 1, source.dims.length);
    const dims = source.dims.filter((length, axis) => (axes.length > 0 ? !axes.includes(axis) : length !== 1));
    return reshape(source, dims);
  },
  Unsqueeze(node, source) {
    const axes = axesOf(node, 1, source.dims.length + node.parameter("axes", 1).length).sort((a, b) => a - b);
    const dims = axes.reduce((more, axis) => more.toSpliced(axis, 0, 1), source.dims);
    return reshape(source, dims);
  },
};

export const isMove = (op: string): boolean => Object.hasOwn(MOVES, op);

/** The places of the inputs whose values it moves. The others are its parameters. */
export function dataInputsOf({ op, inputs }: NodeReader): number[] {
  if (op === "Concat") return range(0, inputs.length);
  return op === "ScatterND" ? [0, 2] : [0];
}

export const move = (node: NodeReader, data: LazyArray[]): LazyArray[] => [MOVES[node.op](node, ...data)].flat();
