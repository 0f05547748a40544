// Finds a clip's scenes, and puts those that look alike into groups. Memory does not grow with the clip.

import { MAX_STRETCHES, type Stretch } from "@rescale/core/model";
import type { Context } from "@rescale/core/pipeline";
import { type Bytes, type Clip, chromaPlane, type FrameFormat, samplePlanesOf, stepOf } from "@rescale/core/video";
import { sum } from "../report/metrics.ts";

const GRID = { columns: 64, rows: 36 };
const BINS = 16;
/** Looks differ by 0 to 1. Within a shot they mostly stay under this. */
const ALIKE = 0.22;
/** A set of weights takes a few kilobytes and saves under a tenth of its group's bytes, so a smaller group shares one. */
const LEAST_BYTES = 60_000;
/** While the clip is read. */
const MOST_OPEN = 48;

export const ONE_GROUP: Stretch[] = [{ start: 0, set: 0 }];

interface Group {
  /** The mean of its frames' looks. */
  look: Float32Array;
  frames: number;
  bytes: number;
  /** The first frame of each of its scenes. */
  starts: number[];
}

/** Histograms of luma, U, V and luma's steps, which together sum to 1. */
function lookOf(frame: Bytes, format: FrameFormat): Float32Array {
  const { width, height } = format;
  const [luma, u, v] = samplePlanesOf(frame, format);
  const chroma = chromaPlane(format);
  const level = stepOf(format);
  const look = new Float32Array(4 * BINS);
  const share = 1 / (4 * GRID.columns * GRID.rows);
  /** Shared between two bins, so that a flat area does not jump from one to the next. */
  function count(histogram: number, place: number): void {
    const inside = Math.min(Math.max(place, 0), BINS - 1.001);
    const bin = histogram * BINS + Math.floor(inside);
    look[bin] += share * (1 - (inside % 1));
    look[bin + 1] += share * (inside % 1);
  }
  for (let row = 0; row < GRID.rows; row++) {
    for (let column = 0; column < GRID.columns; column++) {
      const x = Math.floor(((column + 0.5) * (width - 1)) / GRID.columns);
      const y = Math.floor(((row + 0.5) * height) / GRID.rows);
      const at = y * width + x;
      const cell = Math.floor(y / chroma.stepY) * chroma.width + Math.floor(x / chroma.stepX);
      count(0, luma[at] / level / 16);
      count(1, (u[cell] / level - 80) / 6);
      count(2, (v[cell] / level - 80) / 6);
      count(3, 2 * Math.log2(1 + Math.abs(luma[at + 1] - luma[at]) / level));
    }
  }
  return look;
}

function distance(one: Group, other: Group): number {
  return one.look.reduce((total, share, bin) => total + Math.abs(share - other.look[bin]), 0) / 2;
}

function absorb(group: Group, { look, frames, bytes, starts }: Group): void {
  group.frames += frames;
  group.bytes += bytes;
  group.look = group.look.map((share, bin) => share + ((look[bin] - share) * frames) / group.frames);
  group.starts.push(...starts);
}

/** Joins the nearest two of the pairs that may be joined, and says whether there was any. */
function joinNearest(groups: Group[], mayJoin: (one: Group, other: Group, apart: number) => boolean): boolean {
  let nearest: { one: Group; other: Group; cost: number } | undefined;
  for (const [index, one] of groups.entries()) {
    for (const other of groups.slice(0, index)) {
      const apart = distance(one, other);
      // Ward's cost, by which a small group gives way before a large one.
      const cost = apart ** 2 / (1 / one.frames + 1 / other.frames);
      if (mayJoin(one, other, apart) && !(nearest && nearest.cost <= cost)) nearest = { one, other, cost };
    }
  }
  if (!nearest) return false;
  absorb(nearest.other, nearest.one);
  groups.splice(groups.indexOf(nearest.one), 1);
  return true;
}

async function* scenesOf(clip: Clip, frameBytes: number[], context: Context): AsyncGenerator<Group> {
  let scene: Group | undefined;
  let scenes = 0;
  let done = 0;
  for await (const frame of clip.frames(0)) {
    context.signal.throwIfAborted();
    context.onProgress({ task: "Finding scenes", done, total: frameBytes.length });
    const own: Group = { look: lookOf(frame, clip.video.format), frames: 1, bytes: frameBytes[done] ?? 0, starts: [] };
    if (scene && (distance(scene, own) < ALIKE || scenes === MAX_STRETCHES)) absorb(scene, own);
    else {
      if (scene) yield scene;
      scene = { ...own, starts: [done] };
      scenes++;
    }
    done++;
  }
  if (scene) yield scene;
}

/** Into at most `most` groups. `frameBytes` are the sizes of the clip's packets. */
export async function groupScenes(
  clip: Clip,
  frameBytes: number[],
  most: number,
  context: Context,
): Promise<Stretch[]> {
  if (most < 2 || sum(frameBytes) < 2 * LEAST_BYTES) return ONE_GROUP;
  const groups: Group[] = [];
  for await (const scene of scenesOf(clip, frameBytes, context)) {
    groups.push(scene);
    if (groups.length > MOST_OPEN) joinNearest(groups, () => true);
  }
  const mustJoin = (one: Group, other: Group, apart: number): boolean =>
    apart < ALIKE || Math.min(one.bytes, other.bytes) < LEAST_BYTES || groups.length > most;
  while (joinNearest(groups, mustJoin));
  return groups
    .flatMap(({ starts }, set) => starts.map((start) => ({ start, set })))
    .sort((one, other) => one.start - other.start)
    .filter(({ set }, index, all) => set !== all[index - 1]?.set);
}
