// Whether restoring keeps up with playback, and at which exit. All times are in milliseconds.

/** The page's own frames delay a GPU's answer by about this much, however fast it is. */
const LEAST_ALLOWANCE = 20;
/** Restoring stops once this share of the recent frames is missed, or a frame is this many intervals late. */
const LIMITS = { missed: 0.1, late: 4 };
/** What one frame counts in that share. */
const FRAME_WEIGHT = 0.03;
/** The pause before another trial doubles from this, and is at least that many times a frame's cost. */
const REST = { least: 1000, costs: 50 };
/** A first frame is often slow for reasons of its own. */
const FREE_TRIALS = 1;
/** Frames that take this many intervals on average wait for each other, so some are dropped. */
const CROWDED = 1.5;
/** A deeper exit must have been within reach for this long, which doubles each time that one is given up. */
const LEAST_CALM = 5000;

export class FramePacer {
  /** Until a frame has been restored in time, frames are only trials, and are not shown. */
  keepsUp = false;
  /** Between the video's frames. */
  interval = 1000 / 30;
  /** The exit that playback takes, as an index into `works`. */
  depth: number;
  /** The frames that the GPU still works on. */
  readonly #begun: { time: number; depth: number }[] = [];
  #meanCost = 0;
  #calm = { since: 0, needed: LEAST_CALM };
  #missed = 0;
  #failures = 0;
  #nextTrial = 0;

  /** `lag` is how late the browser reports finished work. `works` is each exit's, the lightest first. */
  constructor(
    private readonly lag: number,
    private readonly works: number[],
  ) {
    this.depth = works.length - 1;
  }

  get isTooSlow(): boolean {
    return !this.keepsUp && this.#failures > FREE_TRIALS;
  }

  /** Whether to restore the frame that is due, after `missed` that never reached the page. If so, `finish` must follow. */
  admit(now: number, missed: number, isBusy: boolean): boolean {
    const [oldest = { time: now, depth: this.depth }] = this.#begun;
    const waited = now - oldest.time - this.lag;
    const isFree =
      !isBusy && (this.keepsUp ? waited <= 1.5 * this.#allowance : this.#begun.length === 0 && now >= this.#nextTrial);
    if (this.keepsUp) {
      // One long stall is over by now, and says nothing of the next frames. Nor does a deeper exit's backlog.
      if (oldest.depth <= this.depth)
        this.#missed += FRAME_WEIGHT * (Math.min(missed, 2) + Number(!isFree) - this.#missed);
      const isLate = waited > LIMITS.late * this.#allowance;
      const isBehind = isLate || this.#missed > LIMITS.missed;
      if (this.depth > 0 && (isBehind || this.#meanCost > CROWDED * this.#allowance)) this.#stepDown(now);
      else if (isBehind && oldest.depth === 0) {
        this.#failures = Math.max(this.#failures, FREE_TRIALS);
        this.#fail(now, waited);
      }
      // The canvas has stood still for too long.
      if (isLate) this.keepsUp = false;
      if (!this.keepsUp) return false;
    }
    if (isFree) this.#begun.push({ time: now, depth: this.depth });
    return isFree;
  }

  /** The oldest admitted frame is done, and took the GPU `cost`. */
  finish(now: number, cost: number): void {
    if (this.#begun.shift()?.depth !== this.depth) return;
    if (this.keepsUp) this.#watch(now, cost);
    else if (now < this.#nextTrial) return;
    else if (cost > this.#allowance) this.#fail(now, cost);
    else {
      this.keepsUp = true;
      this.#missed = 0;
      this.#calm.since = now;
    }
  }

  /** The frame that was just admitted is not restored after all. */
  withdraw(): void {
    this.#begun.pop();
  }

  /** A paused frame, which takes the deepest exit, can only show that the GPU is fast. */
  finishStill(cost: number): void {
    this.keepsUp ||= this.#failures === 0 && cost <= this.#allowance;
    if (cost <= this.#allowance / 2) this.depth = this.works.length - 1;
  }

  get #allowance(): number {
    return Math.max(this.interval, LEAST_ALLOWANCE);
  }

  /**
   * A trial of the next exit could stutter, so its cost is predicted. The prediction is on the safe side, since it also
   * multiplies what a frame takes beside the network.
   */
  #watch(now: number, cost: number): void {
    this.#meanCost += FRAME_WEIGHT * (cost - this.#meanCost);
    const deeper = this.works[this.depth + 1] ?? Number.POSITIVE_INFINITY;
    const isInReach = (this.#meanCost * deeper) / this.works[this.depth] <= this.#allowance;
    if (!isInReach || this.#missed > LIMITS.missed / 2) this.#calm.since = now;
    else if (now - this.#calm.since >= this.#calm.needed) this.depth++;
  }

  #stepDown(now: number): void {
    this.depth--;
    this.#calm = { since: now, needed: 2 * this.#calm.needed };
    this.#missed = this.#meanCost = this.#failures = 0;
  }

  #fail(now: number, cost: number): void {
    this.keepsUp = false;
    if (++this.#failures <= FREE_TRIALS) return;
    if (this.depth > 0) this.#stepDown(now);
    else this.#nextTrial = now + Math.max(REST.least * 2 ** this.#failures, REST.costs * cost);
  }
}
