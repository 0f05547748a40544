// Whether restoring keeps up with playback. All times are in milliseconds.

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

export class FramePacer {
  /** Until a frame has been restored in time, frames are only trials, and are not shown. */
  keepsUp = false;
  /** Between the video's frames. */
  interval = 1000 / 30;
  /** When the frames that the GPU still works on were begun. */
  readonly #begun: number[] = [];
  #missed = 0;
  #failures = 0;
  #nextTrial = 0;

  /** `lag` is how late the browser reports finished work. */
  constructor(private readonly lag: number) {}

  get isTooSlow(): boolean {
    return !this.keepsUp && this.#failures > FREE_TRIALS;
  }

  /** Whether to restore the frame that is due, after `missed` that never reached the page. If so, `finish` must follow. */
  admit(now: number, missed: number, isBusy: boolean): boolean {
    const waited = now - (this.#begun[0] ?? now) - this.lag;
    const isFree =
      !isBusy && (this.keepsUp ? waited <= 1.5 * this.#allowance : this.#begun.length === 0 && now >= this.#nextTrial);
    if (this.keepsUp) {
      // One long stall is over by now, and says nothing of the next frames.
      this.#missed += FRAME_WEIGHT * (Math.min(missed, 2) + Number(!isFree) - this.#missed);
      if (this.#missed > LIMITS.missed || waited > LIMITS.late * this.#allowance) {
        this.#failures = Math.max(this.#failures, FREE_TRIALS);
        this.#fail(now, waited);
        return false;
      }
    }
    if (isFree) this.#begun.push(now);
    return isFree;
  }

  /** The oldest admitted frame is done, and took the GPU `cost`. */
  finish(now: number, cost: number): void {
    this.#begun.shift();
    if (this.keepsUp || now < this.#nextTrial) return;
    if (cost > this.#allowance) this.#fail(now, cost);
    else {
      this.keepsUp = true;
      this.#missed = 0;
    }
  }

  /** A paused frame can only show that the GPU is fast. */
  finishStill(cost: number): void {
    this.keepsUp ||= this.#failures === 0 && cost <= this.#allowance;
  }

  get #allowance(): number {
    return Math.max(this.interval, LEAST_ALLOWANCE);
  }

  #fail(now: number, cost: number): void {
    this.keepsUp = false;
    if (++this.#failures > FREE_TRIALS)
      this.#nextTrial = now + Math.max(REST.least * 2 ** this.#failures, REST.costs * cost);
  }
}
