// A frame's signature is a kilobyte that tells how far two frames differ. Each number is a sum of scattered pixels, half of
// them negated. Such a random projection keeps squared differences, also those of fine detail, which a thumbnail loses.

import type { Bytes, FrameFormat, Rect } from "@rescale/core/video";
import { seededRandom } from "../adapt/random.ts";
import { lumaScaler } from "./luma.ts";

const SIZE = { width: 256, height: 144 };
const PIXELS = SIZE.width * SIZE.height;
const SUMS = 512;
/** Brightness and contrast count less than shapes, since a wrong range or another tone mapping changes every frame's. */
const LEVELS_WEIGHT = 0.1;

export interface Signature {
  sums: Int16Array;
  /** The mean and the deviation of its luma. */
  mean: number;
  contrast: number;
}

function shuffledPixels(): Uint32Array {
  const random = seededRandom();
  const pixels = new Uint32Array(PIXELS);
  for (let pixel = 0; pixel < PIXELS; pixel++) {
    const place = Math.floor(random() * (pixel + 1));
    pixels[pixel] = pixels[place];
    pixels[place] = pixel;
  }
  return pixels;
}

function covariance(first: Int16Array, second: Int16Array): number {
  let sum = 0;
  for (let at = 0; at < SUMS; at++) sum += first[at] * second[at];
  return sum / PIXELS;
}

export function signatureMaker(format: FrameFormat, window: Rect): (frame: Bytes) => Signature {
  const lumaOf = lumaScaler(format, window, SIZE);
  const pixels = shuffledPixels();
  return (frame) => {
    const luma = lumaOf(frame);
    const exact = new Float32Array(SUMS);
    let total = 0;
    for (let at = 0; at < PIXELS; at += 2) {
      exact[(at >> 1) % SUMS] += luma[pixels[at]] - luma[pixels[at + 1]];
      total += luma[at] + luma[at + 1];
    }
    const sums = Int16Array.from(exact, Math.round);
    return { sums, mean: total / PIXELS, contrast: Math.sqrt(covariance(sums, sums)) };
  };
}

/** About their mean squared difference, in levels. */
export function distanceOf(first: Signature, second: Signature): number {
  const shapes = 2 * (first.contrast * second.contrast - covariance(first.sums, second.sums));
  const levels = (first.contrast - second.contrast) ** 2 + (first.mean - second.mean) ** 2;
  return Math.max(0, shapes) + LEVELS_WEIGHT * levels;
}
