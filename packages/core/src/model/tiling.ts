import { type Backend, cut, TILE_PIXELS } from "../backend/backend.ts";
import type { Group } from "../backend/group.ts";
import { roundUp, type Size, scaleSize } from "../video/frame.ts";
import type { ModelInfo } from "./model.ts";

/** One axis of a tile, in cells: what the network sees, and the part of it that is kept. */
interface Stretch {
  seenFrom: number;
  seenTo: number;
  from: number;
  to: number;
}

export interface Tiling {
  /** How far the network sees, in cells. */
  reach: number;
  /** The most of the input that the network has memory for. */
  share: number;
  /** How many input and output pixels make the side of one cell. */
  inputUnit: number;
  outputUnit: number;
  outputFrames: number;
  /** Set if the network takes this size only, in cells. */
  tile?: Size;
}

/** Of a fixed tile's side, at each end. What is left is then a sixteenth of the tile. */
const MAX_OVERLAP = 3 / 8;

/** Whether tiles of this fixed size hide their seams. */
export const overlapsFully = ({ width, height }: Size, reach: number): boolean =>
  reach <= MAX_OVERLAP * Math.min(width, height);

/** The last one ends with the frame, so that the network sees the frame's own edge. A smaller frame is padded. */
function fixedStretches(size: number, side: number, reach: number): Stretch[] {
  const overlap = Math.min(reach, Math.floor(MAX_OVERLAP * side));
  const all: Stretch[] = [];
  for (let from = 0; from < size; from = all[all.length - 1].to) {
    const seenFrom = Math.max(0, Math.min(from - overlap, size - side));
    const seenTo = seenFrom + side;
    all.push({ from, to: seenTo < size ? seenTo - overlap : size, seenFrom, seenTo });
  }
  return all;
}

function stretches(size: number, pieces: number, reach: number): Stretch[] {
  return Array.from({ length: pieces }, (_, piece) => {
    const from = Math.floor((piece * size) / pieces);
    const to = Math.floor(((piece + 1) * size) / pieces);
    return { from, to, seenFrom: Math.max(0, from - reach), seenTo: Math.min(size, to + reach) };
  });
}

/**
 * Cuts the longer side again and again. For `wanted` pixels it stops once the overlap would be most of the work, and
 * for `most` only once it would be nearly all.
 */
function planTiles({ width, height }: Size, reach: number, wanted: number, most: number): [Stretch[], Stretch[]] {
  const seen = (size: number, pieces: number): number =>
    Math.min(size, Math.ceil(size / pieces) + Math.min(2, pieces - 1) * reach);
  let columns = 1;
  let rows = 1;
  const exceeds = (pixels: number, shortestSide: number): boolean =>
    seen(width, columns) * seen(height, rows) > pixels &&
    Math.max(width / columns, height / rows) > Math.max(2, shortestSide);
  while (exceeds(wanted, 2 * reach) || exceeds(most, reach / 8)) {
    if (width / columns > height / rows) columns++;
    else rows++;
  }
  return [stretches(width, columns, reach), stretches(height, rows, reach)];
}

/** Runs a network in as few tiles as the backend allows. They overlap by its whole reach, so no seam can show. */
export async function runTiled(
  run: (tile: Group, corner: { x: number; y: number }) => Promise<Group>,
  input: Group,
  { reach, share, inputUnit, outputUnit, outputFrames, tile: fixed }: Tiling,
  backend: Backend,
): Promise<Group> {
  const small = scaleSize(input, 1 / inputUnit);
  const maxPixels = backend.tilePixels / Math.max(input.count, outputFrames) / Math.max(inputUnit, outputUnit) ** 2;
  const [columns, rows] = fixed
    ? [fixedStretches(small.width, fixed.width, reach), fixedStretches(small.height, fixed.height, reach)]
    : planTiles(small, reach, maxPixels, share * small.width * small.height);
  if (!fixed && columns.length * rows.length === 1) return run(input, { x: 0, y: 0 });

  const output = backend.allocate(scaleSize(small, outputUnit), outputFrames, input.pixelFormat);
  try {
    for (const row of rows) {
      for (const column of columns) {
        const corner = { x: column.seenFrom * inputUnit, y: row.seenFrom * inputUnit };
        using tile = cut(backend, input, {
          ...corner,
          width: (column.seenTo - column.seenFrom) * inputUnit,
          height: (row.seenTo - row.seenFrom) * inputUnit,
        });
        using result = await run(tile, corner);
        const inside = { x: (column.from - column.seenFrom) * outputUnit, y: (row.from - row.seenFrom) * outputUnit };
        backend.copy(result, inside, output, {
          x: column.from * outputUnit,
          y: row.from * outputUnit,
          width: (column.to - column.from) * outputUnit,
          height: (row.to - row.from) * outputUnit,
        });
      }
    }
    return output;
  } catch (error) {
    output[Symbol.dispose]();
    throw error;
  }
}

/** Whether frames of this size are cut into tiles that change the model's result. */
export function tilesInexactly(info: ModelInfo, { width, height }: Size): boolean {
  return [info.shrinker, info.restorer].some(({ network, cell, group, neighbours }) => {
    const pixels = roundUp(width, info.scale * cell) * roundUp(height, info.scale * cell);
    return network?.seesWholeFrame && pixels * (neighbours.before + group + neighbours.after) > TILE_PIXELS;
  });
}
