// ONNX's Resize, as the pixels and weights that make each row and each column.

import type { Taps } from "../steps.ts";
import { AXES, range, type Shape } from "../tensors.ts";
import { fromEitherEnd } from "./arrays.ts";
import type { NodeReader } from "./node-reader.ts";

interface Stretch {
  from: number;
  to: number;
  scale: number;
}

// In float32, as onnxruntime has it, since a nearest pixel can turn on the last bit.
const { fround } = Math;
const byCentres = (place: number, { scale }: Stretch): number => fround(fround((place + 0.5) / scale) - 0.5);

const SOURCES: Record<string, ((place: number, stretch: Stretch) => number) | undefined> = {
  half_pixel: byCentres,
  pytorch_half_pixel: (place, stretch) => (stretch.to > 1 ? byCentres(place, stretch) : 0),
  asymmetric: (place, { scale }) => fround(place / scale),
  align_corners: (place, { from, to }) => (to > 1 ? fround((place * (from - 1)) / (to - 1)) : 0),
};

const ROUNDINGS: Record<string, ((place: number) => number) | undefined> = {
  round_prefer_floor: (place) => Math.ceil(place - 0.5),
  round_prefer_ceil: Math.round,
  floor: Math.floor,
  ceil: Math.ceil,
};

const keys = (a: number, t: number): number =>
  t <= 1 ? ((a + 2) * t - (a + 3)) * t * t + 1 : a * (((t - 5) * t + 8) * t - 4);

function tapsAlong(node: NodeReader, stretch: Stretch): Taps[] {
  const mode = node.text("mode", "nearest");
  const sourceOf = SOURCES[node.text("coordinate_transformation_mode", "half_pixel")];
  const round = ROUNDINGS[node.text("nearest_mode", "round_prefer_floor")];
  if (!sourceOf || !round || node.number("antialias", 0)) node.refuse("a plain one, without antialiasing");
  const [reach, weigh] =
    mode === "cubic" ? [2, (t: number) => keys(node.number("cubic_coeff_a", -0.75), t)] : [1, (t: number) => 1 - t];
  const inside = (place: number): number => Math.min(Math.max(place, 0), stretch.from - 1);
  return range(0, stretch.to).map((place) => {
    const source = sourceOf(place, stretch);
    if (mode === "nearest") return { places: [inside(round(source))], weights: [1] };
    const places = range(Math.floor(source) - reach + 1, Math.floor(source) + reach + 1);
    const counts = (tap: number): boolean => tap === inside(tap) || !node.number("exclude_outside", 0);
    const weights = places.map((tap) => (counts(tap) ? weigh(Math.abs(tap - source)) : 0));
    const sum = weights.reduce((all, weight) => all + weight);
    return { places: places.map(inside), weights: weights.map((weight) => weight / sum) };
  });
}

export function tapsOf(node: NodeReader, input: Shape): { rows: Taps[]; columns: Taps[] } {
  const axes = node.numbers("axes", range(0, 4)).map((axis) => fromEitherEnd(axis, 4));
  const scales = node.parameter("scales", 2);
  const sizes = node.parameter("sizes", 3);
  const [frames, channels, rows, columns] = AXES.map((name, axis): Stretch => {
    const from = input[name];
    const scale = scales[axes.indexOf(axis)] ?? 1;
    const to = sizes[axes.indexOf(axis)];
    return to === undefined
      ? { from, to: Math.floor(fround(from * scale)), scale }
      : { from, to, scale: fround(to / from) };
  });
  if (frames.scale !== 1 || channels.scale !== 1 || node.text("keep_aspect_ratio_policy", "stretch") !== "stretch")
    node.refuse("of rows and columns");
  return { rows: tapsAlong(node, rows), columns: tapsAlong(node, columns) };
}
