// What a model gains over the plain upscale, on patches that it has not learnt from.

import type { Correct } from "@rescale/core/model";
import type { Context } from "@rescale/core/pipeline";
import { type Bytes, bytesPerFrame, type FrameFormat, planesOf, samplesOf } from "@rescale/core/video";
import { sum } from "../report/metrics.ts";
import type { Patches } from "./patches.ts";

/** In dB. */
export interface Gain {
  luma: number;
  /** How far other patches could move `luma`: two standard errors. */
  margin: number;
}

/** The patches one below another, as one frame. */
function stack(patches: Bytes[], format: FrameFormat, tall: FrameFormat): Bytes {
  const frame = new Uint8Array(bytesPerFrame(tall));
  const targets = planesOf(frame, tall);
  for (const [index, patch] of patches.entries())
    for (const [place, plane] of planesOf(patch, format).entries()) targets[place].set(plane, index * plane.length);
  return frame;
}

export class GainMeter {
  readonly #tall: FrameFormat;
  readonly #plain: Bytes;
  readonly #plainErrors: number[];

  constructor(private readonly patches: Patches) {
    const { format, heldOut } = patches;
    this.#tall = { ...format, height: format.height * heldOut.length };
    this.#plain = stack(
      heldOut.map(({ plain }) => plain),
      format,
      this.#tall,
    );
    this.#plainErrors = this.#errorsIn(this.#plain);
  }

  /** It runs the network as restoring does, with its rounding. */
  async measure(correct: Correct, context: Context): Promise<Gain> {
    const errors = this.#errorsIn(await correct(this.#plain, this.#tall, context));
    // A little error is added to both, since either may have none.
    const [before, after] = [this.#plainErrors, errors].map((own) => sum(own) + 1);
    const surprises = errors.map((error, index) => (this.#plainErrors[index] / before - error / after) ** 2);
    return { luma: 10 * Math.log10(before / after), margin: (20 / Math.LN10) * Math.sqrt(sum(surprises)) };
  }

  #errorsIn(frame: Bytes): number[] {
    const { format, mask, heldOut } = this.patches;
    const side = format.width;
    const made = samplesOf(frame, format);
    return heldOut.map((patch, index) => {
      const source = samplesOf(patch.source, format);
      let total = 0;
      for (let y = 0, at = 0; y < side; y++) {
        const cells = ((y >> 1) * side) / 2;
        for (let x = 0; x < side; x++, at++)
          total += mask[cells + (x >> 1)] * (source[at] - made[index * side ** 2 + at]) ** 2;
      }
      return patch.weight * total;
    });
  }
}
