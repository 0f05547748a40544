// Scene cuts. A dropped frame beside one cannot be interpolated, so it repeats its neighbour from the same shot.

import { atDepth } from "../video/depth.ts";
import { type Bytes, chromaPlane, type FrameFormat } from "../video/frame.ts";
import { toRgba } from "../video/rgba.ts";

/** Frames are compared by the mean colours of this many cells a side, which motion changes little. */
const CELLS = 4;
const SAMPLES_PER_CELL = 24;
const SIDE = CELLS * SAMPLES_PER_CELL;

/**
 * At a cut, a frame differs from one neighbour by `MARGIN` levels more than `RATIO` times what it does from the other.
 * That finds every cut between two training clips, and none within one that is played at up to four times its speed.
 */
const MARGIN = 10;
const RATIO = 2.5;

/** A grid of a frame's pixels, in RGBA. */
function sample(frame: Bytes, format: FrameFormat): Bytes {
  const { width, height, layout } = format;
  const chroma = chromaPlane(format);
  const grid = new Uint8Array(4 * SIDE ** 2);
  for (let at = 0; at < SIDE ** 2; at++) {
    const x = Math.floor((((at % SIDE) + 0.5) * width) / SIDE);
    const y = Math.floor(((Math.floor(at / SIDE) + 0.5) * height) / SIDE);
    const pixel = y * width + x;
    if (layout === "rgba") grid.set(frame.subarray(4 * pixel, 4 * pixel + 3), 4 * at);
    else {
      const u = width * height + Math.floor(y / chroma.stepY) * chroma.width + Math.floor(x / chroma.stepX);
      grid[at] = frame[pixel];
      grid[at + SIDE ** 2] = frame[u];
      grid[at + 2 * SIDE ** 2] = frame[u + chroma.width * chroma.height];
    }
  }
  return layout === "rgba" ? grid : toRgba(grid, { ...format, width: SIDE, height: SIDE, layout: "yuv444p" });
}

function cellColours(frame: Bytes, format: FrameFormat): Float64Array {
  const grid = sample(frame, format);
  const colours = new Float64Array(3 * CELLS ** 2);
  for (let at = 0; at < SIDE ** 2; at++) {
    const cell = CELLS * Math.floor(at / SIDE / SAMPLES_PER_CELL) + Math.floor((at % SIDE) / SAMPLES_PER_CELL);
    for (let channel = 0; channel < 3; channel++)
      colours[3 * cell + channel] += grid[4 * at + channel] / SAMPLES_PER_CELL ** 2;
  }
  return colours;
}

const distance = (first: Float64Array, second: Float64Array): number =>
  first.reduce((sum, value, at) => sum + Math.abs(value - second[at]), 0) / first.length;

/** The first frame of each new shot, among frames of which the odd ones will be dropped. */
export function findCuts(frames: Bytes[], format: FrameFormat): number[] {
  const colours = frames.map((frame) => cellColours(atDepth(frame, format, 8), { ...format, depth: 8 }));
  const cuts: number[] = [];
  for (let dropped = 1; dropped + 1 < frames.length; dropped += 2) {
    const [before, after] = [dropped - 1, dropped + 1].map((kept) => distance(colours[dropped], colours[kept]));
    if (before > MARGIN + RATIO * after) cuts.push(dropped);
    if (after > MARGIN + RATIO * before) cuts.push(dropped + 1);
  }
  return cuts;
}

/** For each dropped frame beside a cut, the kept frame of its own shot that is shown in its place. */
export function standInsFor(cuts: number[], frames: number): Map<number, number> {
  const pairs = cuts.map((cut): [number, number] => (cut % 2 === 1 ? [cut, cut + 1] : [cut - 1, cut - 2]));
  return new Map(pairs.filter(([, kept]) => kept < frames));
}
