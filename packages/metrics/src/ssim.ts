const SIZE = 11;
/** The planes' sum and difference, and the squares of both. */
const MOMENTS = 4;
const SIGMA = 1.5;
const C1 = (0.01 * 255) ** 2;
const C2 = (0.03 * 255) ** 2;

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

/** SSIM and MS-SSIM of two planes of 0..255. */
export function ssim(first: Float32Array, second: Float32Array, width: number, height: number): Scores {
  let planes = [first, second];
  return ssimScores(
    ssimScales(width, height).map((size, scale) => {
      if (scale > 0) planes = planes.map((plane) => halve(plane, width >> (scale - 1), size.height));
      return similarityOf(planes[0], planes[1], size.width, size.height);
    }),
  );
}

/** The SSIM of each window that lies wholly inside the planes. A plane smaller than the window has none. */
export function ssimOfWindows(first: Float32Array, second: Float32Array, width: number, height: number) {
  const [columns, rows] = [width, height].map((side) => Math.max(0, side - SIZE + 1));
  const values = new Float32Array(columns * rows);
  if (values.length > 0) similarityOf(first, second, width, height, values);
  return { values, columns, rows };
}

function halve(plane: Float32Array, stride: number, rows: number): Float32Array {
  const columns = stride >> 1;
  const halved = new Float32Array(columns * rows);
  for (let y = 0, i = 0; y < rows; y++) {
    for (let x = 0, at = 2 * y * stride; x < columns; x++, at += 2) {
      halved[i++] = (plane[at] + plane[at + 1] + plane[at + stride] + plane[at + stride + 1]) / 4;
    }
  }
  return halved;
}

/** It works on the planes' sum and difference, which takes four moments instead of the textbook's five. */
function similarityOf(
  first: Float32Array,
  second: Float32Array,
  width: number,
  height: number,
  map?: Float32Array,
): Similarity {
  const columns = width - SIZE + 1;
  const windows = columns * (height - SIZE + 1);
  const line = new Float64Array(width * MOMENTS);
  // Shifted views of a line stand in for rows, so that one filter serves both axes.
  const shiftedLines = Array.from({ length: SIZE }, (_, tap) => line.subarray(tap * MOMENTS));
  const recentRows = Array.from({ length: SIZE }, () => new Float64Array(columns * MOMENTS));
  const moments = new Float64Array(columns * MOMENTS);
  let whole = 0;
  let structure = 0;
  for (let y = 0; y < height; y++) {
    momentsOfLine(first.subarray(y * width), second.subarray(y * width), line);
    const oldest = recentRows.shift() as Float64Array<ArrayBuffer>;
    blur(shiftedLines, oldest);
    recentRows.push(oldest);
    if (y < SIZE - 1) continue;
    blur(recentRows, moments);
    const sums = similarityOfRow(moments, map?.subarray((y - SIZE + 1) * columns));
    whole += sums.whole;
    structure += sums.structure;
  }
  return { whole: whole / windows, structure: structure / windows };
}

function similarity(ofSum: number, ofDifference: number, constant: number): number {
  return (ofSum - ofDifference + 2 * constant) / (ofSum + ofDifference + 2 * constant);
}

function momentsOfLine(first: Float32Array, second: Float32Array, moments: Float64Array): void {
  for (let x = 0, i = 0; i < moments.length; x++, i += MOMENTS) {
    const sum = first[x] + second[x];
    const difference = first[x] - second[x];
    moments[i] = sum;
    moments[i + 1] = difference;
    moments[i + 2] = sum * sum;
    moments[i + 3] = difference * difference;
  }
}

/** The window is symmetric, and its taps are written out, since this runs eight times for every pixel. */
function blur(rows: Float64Array[], target: Float64Array): void {
  const [a, b, c, d, e, centre, f, g, h, j, k] = rows;
  const [w5, w4, w3, w2, w1, w0] = SSIM_WINDOW;
  for (let i = 0; i < target.length; i++) {
    const near = w0 * centre[i] + w1 * (e[i] + f[i]) + w2 * (d[i] + g[i]);
    target[i] = near + (w3 * (c[i] + h[i]) + w4 * (b[i] + j[i]) + w5 * (a[i] + k[i]));
  }
}

/** The sums over a row of windows. */
function similarityOfRow(moments: Float64Array, map?: Float32Array): Similarity {
  let whole = 0;
  let structure = 0;
  for (let i = 0; i < moments.length; i += MOMENTS) {
    const sumSquared = moments[i] * moments[i];
    const differenceSquared = moments[i + 1] * moments[i + 1];
    const ofVariances = similarity(moments[i + 2] - sumSquared, moments[i + 3] - differenceSquared, C2);
    const ofWindow = ofVariances * similarity(sumSquared, differenceSquared, C1);
    structure += ofVariances;
    whole += ofWindow;
    if (map) map[i / MOMENTS] = ofWindow;
  }
  return { whole, structure };
}
