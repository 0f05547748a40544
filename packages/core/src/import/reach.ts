// What tiles must know of a network: how far it sees, and the grid that it works on.

import { type Size, scaleSize } from "../video/frame.ts";
import { distance, type Scene, STILL, sceneOf, type Tensor } from "./picture.ts";

/** Runs a wrapped network on frames of this size. */
export type Run = (scene: Scene, size: Size) => Promise<Tensor>;

/** A network's result for `STILL`, with the means to get others. */
export interface Baseline {
  run: Run;
  size: Size;
  factor: number;
  result: Tensor;
}

const GRIDS = [1, 2, 3, 4, 6, 8, 16];
const GUESSED_GRIDS = [8, 4, 2, 1];
/** Results this close differ only by rounding. */
export const ROUNDING = 1e-4;

/** How far a change in the first `changed` columns or rows shows, in pixels of the input. Null if nearly all over. */
export async function reachAlong(side: keyof Size, baseline: Baseline, changed: number): Promise<number | null> {
  const { run, size, factor, result } = baseline;
  const marked: Scene = (x, y, ...rest) =>
    (side === "width" ? x : y) < changed ? 1 - STILL(x, y, ...rest) / 4 : STILL(x, y, ...rest);
  const [, , height, width] = result.dims;
  const placeOf = (at: number): number => (side === "width" ? at % width : Math.floor(at / width) % height);
  const last = (await run(marked, size)).data.reduce(
    (furthest, value, at) => (Math.abs(value - result.data[at]) > 1e-6 ? Math.max(furthest, placeOf(at)) : furthest),
    0,
  );
  // What is too faint to show here may still be there.
  return last < 0.75 * factor * size[side] ? Math.ceil((1.25 * (last + 1)) / factor) : null;
}

/** Of a network that takes one size: the shortest step by which the picture can move, and its result only moves along. */
export async function gridOf({ run, size, factor, result }: Baseline, reach: number | null): Promise<number> {
  const fits = (grid: number): boolean =>
    [size.width / grid, size.height / grid, grid * factor].every((count) => Number.isInteger(count));
  for (const grid of GRIDS.filter(fits)) {
    const margin = Math.ceil((reach ?? Number.POSITIVE_INFINITY) * factor);
    const large = scaleSize(size, factor);
    const step = grid * factor;
    const middle = { width: large.width - 2 * margin - step, height: large.height - 2 * margin - step };
    if (Math.min(middle.width, middle.height) < 1) break;
    const from = (tensor: Tensor, start: number): Scene => {
      const scene = sceneOf(tensor);
      return (x, y, ...rest) => scene(start + x, start + y, ...rest);
    };
    const moved = await run((x, y, ...rest) => STILL(x + grid, y + grid, ...rest), size);
    if (distance(from(moved, margin), from(result, margin + step), middle) < ROUNDING) return grid;
  }
  return GUESSED_GRIDS.find(fits) ?? 1 / factor;
}
