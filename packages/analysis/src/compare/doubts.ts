// Watches the pairs of a comparison for signs that its scores mean something else than they seem to.

import type { Bytes, FrameFormat } from "@rescale/core/video";
import { wholeOf } from "./areas.ts";
import { BLACK, greyScaler, WHITE } from "./grey.ts";

/** So small that neither coding nor scaling changes them. */
const THUMBNAIL = { width: 32, height: 18 };
/** Between thumbnails of equal contrast, it is 0 for the same picture and about 2 for unrelated ones. */
const UNRELATED_DISTANCE = 0.5;
/** In levels. What has less contrast than this is mostly noise. */
const FAINT = 4;
/** A wrong range must explain all but this share of the thumbnails' squared error. */
const UNEXPLAINED = 0.25;
/** In levels, of the mean or the contrast. */
const OTHER_LEVELS = 2;

const clamp = (level: number): number => Math.min(Math.max(level, BLACK), WHITE);

/** What becomes of a level, if the file's range is tagged rightly or either way wrongly. */
const READINGS = {
  right: (level: number) => level,
  stretched: (level: number) => ((level - BLACK) * 255) / (WHITE - BLACK),
  squeezed: (level: number) => BLACK + (level * (WHITE - BLACK)) / 255,
};

type Reading = keyof typeof READINGS;

function levelsOf(grey: Float32Array): { mean: number; contrast: number } {
  const mean = grey.reduce((sum, level) => sum + level) / grey.length;
  return { mean, contrast: Math.sqrt(grey.reduce((sum, level) => sum + (level - mean) ** 2, 0) / grey.length) };
}

export class Doubts {
  readonly #thumbnailOf: (frame: Bytes) => Float32Array;
  readonly #sums = { pairs: 0, distance: 0, mean: 0, contrast: 0 };
  readonly #errors: Record<Reading, number> = { right: 0, stretched: 0, squeezed: 0 };

  constructor(format: FrameFormat) {
    this.#thumbnailOf = greyScaler(format, wholeOf(format), THUMBNAIL);
  }

  add(reference: Bytes, distorted: Bytes): void {
    const [wanted, seen] = [reference, distorted].map(this.#thumbnailOf);
    const [first, second] = [wanted, seen].map(levelsOf);
    const meanSquare = (of: (level: number, own: number) => number): number =>
      wanted.reduce((sum, level, pixel) => sum + of(level, seen[pixel]) ** 2, 0) / wanted.length;
    this.#sums.pairs++;
    this.#sums.distance += meanSquare(
      (level, own) => (level - first.mean) / (first.contrast + FAINT) - (own - second.mean) / (second.contrast + FAINT),
    );
    this.#sums.mean += second.mean - first.mean;
    this.#sums.contrast += second.contrast - first.contrast;
    for (const reading of Object.keys(READINGS) as Reading[])
      this.#errors[reading] += meanSquare((level, own) => clamp(READINGS[reading](level)) - clamp(own));
  }

  get isUnrelated(): boolean {
    return this.#sums.distance > UNRELATED_DISTANCE * this.#sums.pairs;
  }

  /** Whether the file is brighter or darker than the source, or has another contrast. */
  get hasOtherLevels(): boolean {
    const { pairs, mean, contrast } = this.#sums;
    return Math.max(Math.abs(mean), Math.abs(contrast)) > OTHER_LEVELS * pairs;
  }

  /** Set if the file's levels are the source's, read in the wrong range. */
  get wrongRange(): Exclude<Reading, "right"> | undefined {
    const fits = (reading: Reading): boolean => this.#errors[reading] < UNEXPLAINED * this.#errors.right;
    return this.hasOtherLevels ? (["stretched", "squeezed"] as const).find(fits) : undefined;
  }
}
