import type { Simd } from "@rescale/simd";

const SIZE = 11;
const SIGMA = 1.5;

const bell = Array.from({ length: SIZE }, (_, tap) => Math.exp(-((tap - (SIZE - 1) / 2) ** 2) / (2 * SIGMA ** 2)));
const bellSum = bell.reduce((sum, weight) => sum + weight);

/** One axis of the Gaussian window. */
export const SSIM_WINDOW = Float64Array.from(bell, (weight) => weight / bellSum);

const SCALE_WEIGHTS = [0.0448, 0.2856, 0.3001, 0.2363, 0.1333];

/** Means over the windows that lie wholly inside a plane. */
export interface Similarity {
  whole: number;
  /** Without the term for brightness. */
  structure: number;
}

interface Scores {
  ssimY: number | null;
  msSsimY: number | null;
}

/** The sizes to measure: all five of MS-SSIM, or the first alone, or none. Halving drops an odd last row or column. */
export function ssimScales(width: number, height: number): { width: number; height: number }[] {
  const fitting = SCALE_WEIGHTS.map((_, scale) => ({ width: width >> scale, height: height >> scale })).filter(
    (size) => Math.min(size.width, size.height) >= SIZE,
  );
  return fitting.length === SCALE_WEIGHTS.length ? fitting : fitting.slice(0, 1);
}

/** From the similarity at each of `ssimScales`. */
export function ssimScores(scales: Similarity[]): Scores {
  const last = SCALE_WEIGHTS.length - 1;
  // A negative base has no real power.
  const factors = scales.map(
    ({ whole, structure }, i) => Math.max(0, i === last ? whole : structure) ** SCALE_WEIGHTS[i],
  );
  return {
    ssimY: scales.at(0)?.whole ?? null,
    msSsimY: scales.length > last ? factors.reduce((product, factor) => product * factor) : null,
  };
}

/** Two planes of floats from 0 to 255, by their addresses in the kernels' memory. */
export interface Lumas {
  simd: Simd;
  planes: number[];
  width: number;
  height: number;
}

function similarityOf({ simd, planes, width, height }: Lumas): Similarity & { map: number } {
  const windows = (width - SIZE + 1) * (height - SIZE + 1);
  const [room, map, results] = [24 * 16 * (width + 4), 4 * windows, 16].map((bytes) => simd.reserve(bytes));
  simd.run.similarity(...planes, width, height, simd.put(Float32Array.from(SSIM_WINDOW)), room, map, results);
  const [whole, structure] = simd.doubles(results, 2);
  return { whole: whole / windows, structure: structure / windows, map };
}

/** SSIM and MS-SSIM. It overwrites the planes. */
export function ssim(lumas: Lumas): Scores {
  const { simd, planes, width, height } = lumas;
  return ssimScores(
    ssimScales(width, height).map((size, scale, sizes) => {
      if (scale > 0) for (const plane of planes) simd.run.halve(plane, sizes[scale - 1].width, sizes[scale - 1].height);
      return similarityOf({ ...lumas, ...size });
    }),
  );
}

/** The SSIM of each window that lies wholly inside the planes. A plane smaller than the window has none. */
export function ssimOfWindows(lumas: Lumas): { values: Float32Array; columns: number; rows: number } {
  const [columns, rows] = [lumas.width, lumas.height].map((side) => Math.max(0, side - SIZE + 1));
  const count = columns * rows;
  return {
    values: count > 0 ? lumas.simd.floats(similarityOf(lumas).map, count).slice() : new Float32Array(),
    columns,
    rows,
  };
}
