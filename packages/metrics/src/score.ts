import { Simd } from "@rescale/simd";
import { type Lumas, ssim, ssimOfWindows } from "./ssim.ts";

/** RGBA in four bytes a pixel; alpha is ignored. */
export interface Picture {
  width: number;
  height: number;
  data: Uint8Array;
  /** Bits a sample: 8 unless it is 10. At either, errors count in 8-bit levels, so that one `psnr` serves both. */
  depth?: number;
}

/** The same with one sample a pixel, which takes two bytes at 10 bits. */
export type Plane = Picture;

export interface FrameScore {
  psnrY: number;
  psnrRgb: number;
  /** Null where the frame is smaller than SSIM's window. */
  ssimY: number | null;
  /** Null where a side is under 176 pixels, too small for the window at the fifth scale. */
  msSsimY: number | null;
  /** Of the Y plane as it is stored. Absent where only RGB was compared. */
  psnrPlaneY?: number;
  /** Only where they were asked for. Null where a side is under 32 pixels. */
  vmaf?: number | null;
  vmafNeg?: number | null;
}

/** Limited-range BT.601 luma from 8-bit RGB, as the papers take it. */
export const LUMA = { red: 65.481 / 255, green: 128.553 / 255, blue: 24.966 / 255, black: 16 };

/** Equal frames would score infinity, which JSON cannot hold. */
const PSNR_CEILING = 100;

export function psnr(meanSquaredError: number): number {
  return Math.min(PSNR_CEILING, 10 * Math.log10(255 ** 2 / meanSquaredError));
}

/** The mean squared error that gives this PSNR. */
export function errorOf(decibels: number): number {
  return decibels >= PSNR_CEILING ? 0 : 255 ** 2 / 10 ** (decibels / 10);
}

/** Such a score is the ceiling, and no measurement: it must not enter a mean with others. */
export function isExact({ psnrY }: Pick<FrameScore, "psnrY">): boolean {
  return psnrY >= PSNR_CEILING;
}

/** What is left of a frame inside its border. A frame too small to have one is scored whole. */
export function scoredRegion(frameWidth: number, frameHeight: number, border: number) {
  const inset = Math.min(frameWidth, frameHeight) > 2 * border ? border : 0;
  return { inset, width: frameWidth - 2 * inset, height: frameHeight - 2 * inset };
}

function lumasOf(first: Picture, second: Picture, border: number): Lumas & { lumaError: number; rgbError: number } {
  if (first.width !== second.width || first.height !== second.height) {
    throw new RangeError(`cannot compare ${first.width}×${first.height} with ${second.width}×${second.height}`);
  }
  const { inset, width, height } = scoredRegion(first.width, first.height, border);
  const simd = new Simd(first.depth);
  const corners = [first, second].map(({ data }) => simd.put(data) + 4 * inset * (first.width + 1));
  const weights = simd.put(Float32Array.of(LUMA.red, LUMA.green, LUMA.blue, LUMA.black));
  const planes = corners.map(() => simd.reserve(4 * width * height));
  const results = simd.reserve(16);
  simd.run.compareLumas(
    ...corners,
    first.width,
    width,
    height,
    weights,
    simd.reserve(8 * (width + 4)),
    ...planes,
    results,
  );
  const [lumaError, rgbError] = simd.doubles(results, 2).map((sum) => sum / (width * height));
  return { simd, planes, width, height, lumaError, rgbError: rgbError / 3 };
}

/** The scores that every frame gets on its Y plane as it is stored. */
export function scoreLuma(reference: Plane, distorted: Plane): Partial<FrameScore> {
  return { psnrPlaneY: psnr(meanSquaredError(reference.data, distorted.data, reference.depth)) };
}

/** SSIM-Y, window by window. */
export function ssimMap(first: Picture, second: Picture): ReturnType<typeof ssimOfWindows> {
  return ssimOfWindows(lumasOf(first, second, 0));
}

export function scoreFrame(first: Picture, second: Picture, border: number): FrameScore {
  const lumas = lumasOf(first, second, border);
  return { psnrY: psnr(lumas.lumaError), psnrRgb: psnr(lumas.rgbError), ...ssim(lumas) };
}

/** Of two planes, in 8-bit levels. */
export function meanSquaredError(first: Uint8Array, second: Uint8Array, depth = 8): number {
  if (first.length !== second.length)
    throw new RangeError(`cannot compare ${first.length} samples with ${second.length}`);
  const simd = new Simd(depth);
  const count = first.length / Math.ceil(depth / 8);
  return (simd.run.squaredError(simd.put(first), simd.put(second), count) / count) * (255 / (2 ** depth - 1)) ** 2;
}
