const SIZE = 11;
const SIGMA = 1.5;
const C1 = (0.01 * 255) ** 2;
const C2 = (0.03 * 255) ** 2;

const bell = Array.from({ length: SIZE }, (_, tap) => Math.exp(-((tap - (SIZE - 1) / 2) ** 2) / (2 * SIGMA ** 2)));
const bellSum = bell.reduce((sum, weight) => sum + weight);

/** One axis of the Gaussian window. */
export const SSIM_WINDOW = Float64Array.from(bell, (weight) => weight / bellSum);

/**
 * Mean SSIM over the windows that lie wholly inside two planes of 0..255, or null where none fits.
 * It works on the planes' sum and difference, which takes four moments instead of the textbook's five.
 */
export function ssim(first: Float32Array, second: Float32Array, width: number, height: number): number | null {
  const columns = width - SIZE + 1;
  const rows = height - SIZE + 1;
  if (columns < 1 || rows < 1) return null;

  const recentRows = Array.from({ length: SIZE }, () => new Float64Array(columns * 4));
  const moments = new Float64Array(columns * 4);
  let total = 0;
  for (let y = 0; y < height; y++) {
    const line = [y * width, (y + 1) * width] as const;
    blurRow(first.subarray(...line), second.subarray(...line), recentRows[y % SIZE]);
    if (y < SIZE - 1) continue;
    moments.fill(0);
    for (let tap = 0; tap < SIZE; tap++) {
      const row = recentRows[(y + 1 + tap) % SIZE];
      const weight = SSIM_WINDOW[tap];
      for (let i = 0; i < moments.length; i++) moments[i] += weight * row[i];
    }
    for (let i = 0; i < moments.length; i += 4) {
      const sumSquared = moments[i] * moments[i];
      const differenceSquared = moments[i + 1] * moments[i + 1];
      total +=
        similarity(sumSquared, differenceSquared, C1) *
        similarity(moments[i + 2] - sumSquared, moments[i + 3] - differenceSquared, C2);
    }
  }
  return total / (columns * rows);
}

function similarity(ofSum: number, ofDifference: number, constant: number): number {
  return (ofSum - ofDifference + 2 * constant) / (ofSum + ofDifference + 2 * constant);
}

function blurRow(first: Float32Array, second: Float32Array, moments: Float64Array): void {
  for (let x = 0; x < moments.length / 4; x++) {
    let meanSum = 0;
    let meanDifference = 0;
    let squaredSum = 0;
    let squaredDifference = 0;
    for (let tap = 0; tap < SIZE; tap++) {
      const weight = SSIM_WINDOW[tap];
      const sum = first[x + tap] + second[x + tap];
      const difference = first[x + tap] - second[x + tap];
      meanSum += weight * sum;
      meanDifference += weight * difference;
      squaredSum += weight * sum * sum;
      squaredDifference += weight * difference * difference;
    }
    moments[4 * x] = meanSum;
    moments[4 * x + 1] = meanDifference;
    moments[4 * x + 2] = squaredSum;
    moments[4 * x + 3] = squaredDifference;
  }
}
