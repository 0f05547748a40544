// The four scales of VMAF's two spatial features, as the CPU's kernels and the GPU's both take them.

interface Size {
  width: number;
  height: number;
}

/** libvmaf cannot score a smaller frame either. */
export const VMAF_MIN_SIDE = 32;
/** How much of an amplification counts as restored detail: in VMAF, and in VMAF NEG. */
export const GAIN_LIMITS = [100, 1];

const SCALES = [0, 1, 2, 3];

export interface VifScale extends Size {
  /** A Gaussian, from its middle on. It also blurs the scale before into this one. */
  window: Float32Array<ArrayBuffer>;
}

export interface AdmScale extends Size {
  /** The border that is left out. */
  left: number;
  top: number;
  /** The eye's sensitivity to the horizontal, vertical and diagonal band. */
  weights: Float32Array<ArrayBuffer>;
  /**
   * For one width in four, libvmaf 3.2's AVX2 code does not mirror the wavelet's last column, and reads on in its buffer.
   * That shows at the last scale of frames under 400 pixels wide, by up to 0.4 of a point, so we do the same there. Its
   * buffer holds a row of the reference's low and high band, the same of the distorted frame, and then what the scale before
   * left: from this column on, its last row of the distorted low band, in units that are four times as fine.
   */
  staleColumn?: number;
}

export function vifScales({ width, height }: Size): VifScale[] {
  return SCALES.map((scale) => {
    const reach = 8 >> scale;
    const bell = Float32Array.from({ length: reach + 1 }, (_, step) =>
      Math.exp(-(((5 * step) / (2 * reach + 1)) ** 2) / 2),
    );
    const total = 2 * bell.reduce((sum, weight) => sum + weight) - bell[0];
    return { width: width >> scale, height: height >> scale, window: bell.map((weight) => weight / total) };
  });
}

/** Watson et al., "Visibility of wavelet quantization noise" (1997), for 1080 rows seen from three times their height. */
const WATSON = {
  a: 0.495,
  k: 0.466,
  f0: 0.401,
  pixelsPerDegree: (3 * 1080 * Math.PI) / 180,
  straight: { g: 1, amplitudes: [0.67234, 0.41317, 0.22727, 0.11792] },
  diagonal: { g: 0.534, amplitudes: [0.72709, 0.49428, 0.28688, 0.15214] },
};

export function admScales(size: Size): AdmScale[] {
  const { a, k, f0, pixelsPerDegree, straight, diagonal } = WATSON;
  return SCALES.map((scale) => {
    const [width, height] = [size.width, size.height].map((side) => Math.ceil(side / 2 ** (scale + 1)));
    const [left, top] = [width, height].map((side) => Math.max(0, Math.trunc(0.1 * side - 0.5)));
    const weights = Float32Array.from([straight, straight, diagonal], ({ g, amplitudes }) => {
      const threshold = a * 10 ** (k * Math.log10((2 ** (scale + 1) * f0 * g) / pixelsPerDegree) ** 2);
      return amplitudes[scale] / (2 * threshold);
    });
    const overreads = scale === SCALES.length - 1 && width % 4 === 1;
    return {
      width,
      height,
      left,
      top,
      weights,
      staleColumn: overreads ? 2 * (Math.ceil(size.width / 4) % 2) : undefined,
    };
  });
}

/** What the kernels add up for one frame. Where there are two of a kind, they are for the two `GAIN_LIMITS`. */
export interface VmafSums {
  vif: { kept: number[]; all: number }[];
  /** Of cubes, for each band. */
  adm: { restored: number[][]; original: number[] }[];
}
