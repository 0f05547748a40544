import { type Matrix, peakOf, type SampleCoding, type Size, stepOf } from "./frame.ts";

/**
 * Three rows of `[a, b, c, offset]` that map three samples to three others, in integers. Each input is given in
 * eighths, as chroma filters make it, and the result is the row's sum shifted right by `COLOUR_SHIFT`.
 *
 * Floats would round a half up on one device and down on another, and a model reads one level in the small video as
 * detail: the restored frames would differ by tens of levels.
 */
export type ColourTransform = number[][];

export const COLOUR_SHIFT = 19;

function inIntegers(rows: number[][]): ColourTransform {
  const one = 2 ** COLOUR_SHIFT;
  return rows.map(([a, b, c, offset]) => [a / 8, b / 8, c / 8, offset + 0.5].map((value) => Math.round(value * one)));
}

const RED_AND_BLUE_SHARES: Record<Matrix, [number, number]> = {
  bt601: [0.299, 0.114],
  bt709: [0.2126, 0.0722],
  bt2020: [0.2627, 0.0593],
};

/** What players assume of an untagged clip. */
export function assumedMatrix({ width, height }: Size): Matrix {
  return Math.max(width, height) >= 1280 || Math.min(width, height) > 576 ? "bt709" : "bt601";
}

export function coefficients(coding: SampleCoding) {
  const { matrix, fullRange } = coding;
  const step = stepOf(coding);
  const [red, blue] = RED_AND_BLUE_SHARES[matrix];
  const chromaSpan = fullRange ? 1 : (224 * step) / peakOf(coding);
  return {
    red,
    green: 1 - red - blue,
    blue,
    black: fullRange ? 0 : 16 * step,
    grey: 128 * step,
    lumaGain: fullRange ? 1 : (219 * step) / peakOf(coding),
    uGain: chromaSpan / (2 - 2 * blue),
    vGain: chromaSpan / (2 - 2 * red),
  };
}

export const IDENTITY = inIntegers([
  [1, 0, 0, 0],
  [0, 1, 0, 0],
  [0, 0, 1, 0],
]);

export function rgbToYuv(format: SampleCoding): ColourTransform {
  const { red, green, blue, black, grey, lumaGain, uGain, vGain } = coefficients(format);
  return inIntegers([
    [red * lumaGain, green * lumaGain, blue * lumaGain, black],
    [-red * uGain, -green * uGain, (1 - blue) * uGain, grey],
    [(1 - red) * vGain, -green * vGain, -blue * vGain, grey],
  ]);
}

export function yuvToRgb(format: SampleCoding): ColourTransform {
  const { red, green, blue, black, grey, lumaGain, uGain, vGain } = coefficients(format);
  const row = (u: number, v: number): number[] => [1 / lumaGain, u, v, -black / lumaGain - grey * (u + v)];
  return inIntegers([row(0, 1 / vGain), row(-blue / green / uGain, -red / green / vGain), row(1 / uGain, 0)]);
}
