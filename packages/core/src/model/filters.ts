export type Filter = "bicubic" | "lanczos";

const sinc = (x: number): number => (x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x));

/** As MATLAB's `imresize` defines them, which is what the papers use. */
const KERNELS: Record<Filter, { radius: number; at: (distance: number) => number }> = {
  bicubic: { radius: 2, at: (d) => (d <= 1 ? (1.5 * d - 2.5) * d * d + 1 : ((-0.5 * d + 2.5) * d - 4) * d + 2) },
  lanczos: { radius: 3, at: (d) => sinc(d) * sinc(d / 3) },
};

/** For each output position along one axis, `length` input positions and their weights. */
export interface Taps {
  length: number;
  positions: Uint32Array<ArrayBuffer>;
  weights: Float32Array<ArrayBuffer>;
}

/** Pixel centres are aligned, edges are mirrored, and the kernel widens when shrinking so that nothing aliases. */
export function filterTaps(filter: Filter, from: number, to: number): Taps {
  const { radius, at } = KERNELS[filter];
  const widening = Math.max(1, from / to);
  const length = Math.ceil(2 * radius * widening);
  const taps = { length, positions: new Uint32Array(to * length), weights: new Float32Array(to * length) };
  for (let output = 0; output < to; output++) {
    const centre = ((output + 0.5) * from) / to - 0.5;
    const first = Math.floor(centre - radius * widening) + 1;
    const weights = Array.from({ length }, (_, tap) => {
      const distance = Math.abs(first + tap - centre) / widening;
      return distance < radius ? at(distance) : 0;
    });
    const sum = weights.reduce((total, weight) => total + weight);
    weights.forEach((weight, tap) => {
      taps.positions[output * length + tap] = mirror(first + tap, from);
      taps.weights[output * length + tap] = weight / sum;
    });
  }
  return taps;
}

function mirror(position: number, size: number): number {
  const folded = ((position % (2 * size)) + 2 * size) % (2 * size);
  return Math.min(folded, 2 * size - 1 - folded);
}
