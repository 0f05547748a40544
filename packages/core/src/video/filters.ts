export type Filter = "bicubic" | "lanczos";

export const FILTER_IDS: Filter[] = ["bicubic", "lanczos"];

export function isFilter(id: string): id is Filter {
  return FILTER_IDS.some((filter) => filter === id);
}

const sinc = (x: number): number => (x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x));

/** As MATLAB's `imresize` defines them, which is what the papers use. */
export const KERNELS: Record<Filter, { radius: number; at: (distance: number) => number }> = {
  bicubic: { radius: 2, at: (d) => (d <= 1 ? (1.5 * d - 2.5) * d * d + 1 : ((-0.5 * d + 2.5) * d - 4) * d + 2) },
  lanczos: { radius: 3, at: (d) => sinc(d) * sinc(d / 3) },
};

/** For each output position along one axis, `length` input positions and their weights. */
export interface Taps {
  length: number;
  positions: Uint32Array<ArrayBuffer>;
  weights: Float32Array<ArrayBuffer>;
}

/** As in MD-AVSR, whose blur has 21 taps at any σ. */
const GAUSSIAN_REACH = 10;

function gaussianTaps(blur: number): number[] {
  const at = (tap: number): number => Math.exp(-(((tap - GAUSSIAN_REACH) / blur) ** 2) / 2);
  return blur > 0 ? Array.from({ length: 2 * GAUSSIAN_REACH + 1 }, (_, tap) => at(tap)) : [1];
}

/** It loops over `first` for each result, so the shorter one goes there. */
function convolve(first: number[], second: number[]): number[] {
  return Array.from({ length: first.length + second.length - 1 }, (_, place) =>
    first.reduce((sum, weight, tap) => sum + weight * (second[place - tap] ?? 0), 0),
  );
}

/** Where the output's samples lie among the input's. */
export interface Grid {
  /** Input samples for each output sample. */
  ratio: number;
  /** How far into its cell a sample lies. */
  site: number;
  /** Where the output's first cell starts, in input samples. */
  origin?: number;
}

/**
 * Pixel centres are aligned, edges are mirrored, and the kernel widens when shrinking so that nothing aliases.
 * `blur` is the σ of a Gaussian that goes first.
 */
export function filterTaps(
  filter: Filter,
  from: number,
  to: number,
  blur = 0,
  { ratio, site, origin = 0 }: Grid = { ratio: from / to, site: 0.5 },
): Taps {
  const { radius, at } = KERNELS[filter];
  const widening = Math.max(1, ratio);
  const gaussian = gaussianTaps(blur);
  const ownLength = Math.ceil(2 * radius * widening);
  const length = ownLength + gaussian.length - 1;
  const taps = { length, positions: new Uint32Array(to * length), weights: new Float32Array(to * length) };
  for (let output = 0; output < to; output++) {
    const centre = origin + (output + site) * ratio - site;
    const first = Math.floor(centre - radius * widening) + 1;
    const own = Array.from({ length: ownLength }, (_, tap) => {
      const distance = Math.abs(first + tap - centre) / widening;
      return distance < radius ? at(distance) : 0;
    });
    const weights = convolve(gaussian, own);
    const sum = weights.reduce((total, weight) => total + weight);
    weights.forEach((weight, tap) => {
      taps.positions[output * length + tap] = mirror(first + tap - (gaussian.length >> 1), from);
      taps.weights[output * length + tap] = weight / sum;
    });
  }
  return taps;
}

function mirror(position: number, size: number): number {
  const folded = ((position % (2 * size)) + 2 * size) % (2 * size);
  return Math.min(folded, 2 * size - 1 - folded);
}
