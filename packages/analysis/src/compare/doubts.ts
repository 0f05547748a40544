// Watches the pairs of a comparison for signs that its scores mean something else than they seem to.

import { distanceOf, type Thumbnail } from "./thumbnail.ts";

/** So many frames in a row must fit a neighbour this much better. */
const SLIP = { frames: 5, lead: 0.4 };
const UNRELATED_DISTANCE = 0.5;
/** Full range has 16% more contrast than limited range. */
const CONTRAST_TOLERANCE = 0.09;

export class Doubts {
  #before?: { wanted: Thumbnail; seen: Thumbnail };
  #slipping = 0;
  #slipsAt?: number;
  readonly #sums = { pairs: 0, distance: 0, wanted: 0, seen: 0 };

  /** In the order of the frames. */
  add(frame: number, wanted: Thumbnail, seen: Thumbnail): void {
    const [before, distance] = [this.#before, distanceOf(wanted, seen)];
    const slips =
      before && Math.min(distanceOf(before.wanted, seen), distanceOf(wanted, before.seen)) < SLIP.lead * distance;
    this.#slipping = slips ? this.#slipping + 1 : 0;
    if (this.#slipping === SLIP.frames) this.#slipsAt ??= frame + 1 - SLIP.frames;
    this.#before = { wanted, seen };
    this.#sums.pairs++;
    this.#sums.distance += distance;
    this.#sums.wanted += wanted.contrast;
    this.#sums.seen += seen.contrast;
  }

  notes(): string[] {
    const { pairs, distance, wanted, seen } = this.#sums;
    if (distance > UNRELATED_DISTANCE * pairs)
      return ["It does not look like the source, so its scores say nothing of the encode"];
    const contrast = (seen + pairs) / (wanted + pairs) - 1;
    return [
      this.#slipsAt !== undefined &&
        `From about frame ${this.#slipsAt} on it is out of step with the source, which lowers its scores`,
      Math.abs(contrast) > CONTRAST_TOLERANCE &&
        `It has ${Math.round(100 * Math.abs(contrast))}% ${contrast > 0 ? "more" : "less"} contrast than the source: its range may be tagged wrongly`,
    ].filter((note) => note !== false);
  }
}
