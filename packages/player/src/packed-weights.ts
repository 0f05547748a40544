// Weights as text that compresses to about a byte each.

/** The trainer rounds every weight to a multiple of this. */
const STEP = 1 / 512;
/** How far a division by a tensor's gain may leave a weight from its multiple, in steps. */
const TOLERANCE = 1e-3;
const BASE = 64;
const ZERO_DIGIT = "0".charCodeAt(0);
/** It puts zero amid the range of a low digit, and of a high one. */
const BIAS = (BASE / 2) * (BASE + 1);

/** Each weight is two digits. With the high ones apart from the low ones, they compress best. */
export interface PackedWeights {
  high: string;
  low: string;
  /** By index: those that two digits cannot hold. */
  others: Record<number, number>;
}

export function toDigits(weights: number[]): PackedWeights {
  const packed: PackedWeights = { high: "", low: "", others: {} };
  for (const [index, weight] of weights.entries()) {
    let level = Math.round(weight / STEP) + BIAS;
    if (level < 0 || level >= BASE ** 2 || Math.abs(level - BIAS - weight / STEP) > TOLERANCE) {
      packed.others[index] = weight;
      level = BIAS;
    }
    packed.high += String.fromCharCode(ZERO_DIGIT + Math.floor(level / BASE));
    packed.low += String.fromCharCode(ZERO_DIGIT + (level % BASE));
  }
  return packed;
}

export function fromDigits({ high, low, others }: PackedWeights): Float32Array {
  const digit = (digits: string, index: number): number => digits.charCodeAt(index) - ZERO_DIGIT;
  return Float32Array.from(
    high,
    (_, index) => others[index] ?? STEP * (BASE * digit(high, index) + digit(low, index) - BIAS),
  );
}
