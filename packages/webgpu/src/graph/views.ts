// Reshaping, transposing, slicing and the like make a view, which says where each value lies. Most come out as whole
// channels in another order, and launch nothing. Any other chain of them is one launch, as a pixel shuffle is.

import type { Size } from "@rescale/core/video";
import type { Assembler } from "./launch.ts";
import type { LazyArray } from "./onnx/arrays.ts";
import { move } from "./onnx/moves.ts";
import type { NodeReader } from "./onnx/node-reader.ts";
import { launchPlain } from "./operations.ts";
import { AXES, expectShapes, planeCount, range, type Shape, type Tensor, tensorOf } from "./tensors.ts";
import { unsupported } from "./unsupported.ts";

/** A view's values are addresses: this times the number of a channel among its `places`, plus a pixel. */
const CHANNEL = 2 ** 32;

/** Its size is that of the channels that it reads. */
export interface View extends LazyArray, Size {
  places: number[];
  /** The operator that made it, for messages. */
  op: string;
}

/** Every address is its channel's first, plus a step for its row, plus one for its column. */
interface Strides extends Shape {
  firsts: number[];
  rows: number[];
  columns: number[];
}

export const dimsOf = (value: Tensor | View): number[] =>
  "dims" in value ? value.dims : AXES.map((axis) => value[axis]);

/** With `before` other channels in front of its own. */
function addressesOf(value: Tensor | View, before: number): LazyArray {
  const at: LazyArray["at"] =
    "at" in value
      ? (index) => CHANNEL * before + value.at(index)
      : ([frame, channel, y, x]) => CHANNEL * (before + frame * value.channels + channel) + y * value.width + x;
  return { dims: dimsOf(value), at };
}

function stridesOf({ dims, at }: View): Strides | undefined {
  if (dims.length !== 4) return undefined;
  expectShapes(!dims.includes(0), "a Slice");
  const [frames, channels, height, width] = dims;
  const addressOf = (channel: number, y: number, x: number): number =>
    at([Math.floor(channel / channels), channel % channels, y, x]);
  const firsts = range(0, frames * channels).map((channel) => addressOf(channel, 0, 0));
  const rows = range(0, height).map((y) => addressOf(0, y, 0) - firsts[0]);
  const columns = range(0, width).map((x) => addressOf(0, 0, x) - firsts[0]);
  const fits = (channel: number, y: number, x: number): boolean =>
    addressOf(channel, y, x) === firsts[channel] + rows[y] + columns[x];
  // What does not fit misses in a pattern that repeats, so some pixels stand for all.
  const sampled =
    firsts.every((_, channel) => fits(channel, height - 1, width - 1) && fits(channel, 1 % height, channel % width)) &&
    range(0, 64).every((turn) => fits((5 * turn) % firsts.length, (7 * turn) % height, (11 * turn) % width));
  return sampled ? { frames, channels, height, width, firsts, rows, columns } : undefined;
}

function asWholeChannels(view: View, strides = stridesOf(view)): Tensor | undefined {
  if (!strides) return undefined;
  const { firsts, rows, columns, width, channels } = strides;
  const isWhole =
    firsts.every((first) => first % CHANNEL === 0) &&
    rows.every((step, y) => step === y * width) &&
    columns.every((step, x) => step === x);
  return isWhole ? tensorOf(strides, (frame, own) => view.places[firsts[frame * channels + own] / CHANNEL]) : undefined;
}

/** The view as a tensor, copied if it must be. */
export function settle(view: View, assembler: Assembler): Tensor {
  const strides = stridesOf(view);
  if (!strides) throw unsupported(`a ${view.op} that leaves no frames, channels, rows and columns`);
  return asWholeChannels(view, strides) ?? copy(view, strides, assembler);
}

function copy({ places, width, height }: View, strides: Strides, assembler: Assembler): Tensor {
  const { frames, channels, firsts, rows, columns } = strides;
  const channelOf = (address: number): number => Math.round(address / CHANNEL);
  const pixelOf = (address: number): number => address - CHANNEL * channelOf(address);
  const planes = range(0, frames).flatMap((frame) =>
    range(0, planeCount(channels)).flatMap((plane) => {
      const lanes = range(0, 4).map((lane) => firsts[frame * channels + Math.min(4 * plane + lane, channels - 1)]);
      return [...lanes.map(channelOf), ...lanes.map(pixelOf)];
    }),
  );
  const table = [...rows, ...columns].flatMap((step) => [channelOf(step), pixelOf(step), 0, 0]).concat(planes);
  const source = { places, width, height, frames: 1, channels: places.length };
  return launchPlain(assembler, "gather", [assembler.allocate(strides), source], { table, reads: 4 });
}

export function applyMove(node: NodeReader, inputs: (Tensor | View)[], assembler: Assembler): (Tensor | View)[] {
  const { op } = node;
  let before = 0;
  const data = inputs.map((input) => {
    before += input.places.length;
    return addressesOf(input, before - input.places.length);
  });
  const [{ width, height }] = inputs;
  const places = inputs.flatMap((input) => input.places);
  // These can put any value anywhere, so no sample of pixels would vouch for a copy.
  const picksFreely = inputs.length > 1 || (op === "Gather" && node.constant(1).values.length > 1);
  return move(node, data).map((moved) => {
    const view = { ...moved, places, width, height, op };
    if (picksFreely) return asWholeChannels(view) ?? node.refuse("of frames or channels");
    // The next node often undoes a Transpose.
    return view.dims.length === 4 && op !== "Transpose" ? settle(view, assembler) : (asWholeChannels(view) ?? view);
  });
}
