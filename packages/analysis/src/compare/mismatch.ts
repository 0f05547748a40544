// Detects from thumbnails that a file's scores would mislead: it shows other pictures, or has other levels.

import type { Bytes, FrameFormat } from "@rescale/core/video";
import { wholeOf } from "./areas.ts";
import { BLACK, lumaScaler, WHITE } from "./luma.ts";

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
const RANGE_MAPPINGS = {
  right: (level: number) => level,
  stretched: (level: number) => ((level - BLACK) * 255) / (WHITE - BLACK),
  squeezed: (level: number) => BLACK + (level * (WHITE - BLACK)) / 255,
};

type RangeMapping = keyof typeof RANGE_MAPPINGS;

function levelsOf(luma: Float32Array): { mean: number; contrast: number } {
  const mean = luma.reduce((sum, level) => sum + level) / luma.length;
  return { mean, contrast: Math.sqrt(luma.reduce((sum, level) => sum + (level - mean) ** 2, 0) / luma.length) };
}

export class MismatchDetector {
  readonly #thumbnailOf: (frame: Bytes) => Float32Array;
  readonly #sums = { pairs: 0, distance: 0, mean: 0, contrast: 0 };
  readonly #errors: Record<RangeMapping, number> = { right: 0, stretched: 0, squeezed: 0 };

  constructor(format: FrameFormat) {
    this.#thumbnailOf = lumaScaler(format, wholeOf(format), THUMBNAIL);
  }

  add(referenceFrame: Bytes, distortedFrame: Bytes): void {
    const [reference, distorted] = [referenceFrame, distortedFrame].map(this.#thumbnailOf);
    const [first, second] = [reference, distorted].map(levelsOf);
    const meanSquare = (of: (level: number, own: number) => number): number =>
      reference.reduce((sum, level, pixel) => sum + of(level, distorted[pixel]) ** 2, 0) / reference.length;
    this.#sums.pairs++;
    this.#sums.distance += meanSquare(
      (level, own) => (level - first.mean) / (first.contrast + FAINT) - (own - second.mean) / (second.contrast + FAINT),
    );
    this.#sums.mean += second.mean - first.mean;
    this.#sums.contrast += second.contrast - first.contrast;
    for (const mapping of Object.keys(RANGE_MAPPINGS) as RangeMapping[])
      this.#errors[mapping] += meanSquare((level, own) => clamp(RANGE_MAPPINGS[mapping](level)) - clamp(own));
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
  get wrongRange(): Exclude<RangeMapping, "right"> | undefined {
    const fits = (mapping: RangeMapping): boolean => this.#errors[mapping] < UNEXPLAINED * this.#errors.right;
    return this.hasOtherLevels ? (["stretched", "squeezed"] as const).find(fits) : undefined;
  }
}
