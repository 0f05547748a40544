// Learns one set of weights, and finds how coarsely to round it.

import { forWholeClip, packWeights, STEP_UNIT, type WeightChange } from "@rescale/core/model";
import { bytesOfWeights } from "@rescale/core/pipeline";
import type { Gain } from "./gain.ts";
import type { Learner } from "./learner.ts";
import { meritOf, type Price } from "./price.ts";

const CHECKPOINTS = 10;
/** From this one on, the network learns with its weights rounded as they will be sent. */
const FIRST_ROUNDED_CHECKPOINT = 6;
/** By this one a clip has shown how much it has to teach. */
const TELLING_CHECKPOINT = 2;
/** A high rate finds the large gains of text and drawings. Where there is little to gain, its noise only costs bytes. */
const RATE = { least: 0.005, most: 0.02, atOneDecibel: 0.025 };
const ROUNDINGS = [0.008, 0.012, 0.016, 0.024, 0.032, 0.048, 0.064, 0.096, 0.128].map(
  (step) => STEP_UNIT * Math.round(step / STEP_UNIT),
);
const FIRST_ROUNDING = 3;

/** A set of weights, and what it gains on frames that it has not learnt from. */
export interface Tried {
  /** Absent for the shipped weights. */
  change?: WeightChange;
  gain: Gain;
}

export interface Lesson {
  price: Price;
  signal: AbortSignal;
  measure(change: WeightChange): Promise<Gain>;
  onStep(): void;
  /** Watching changes nothing that is learnt. */
  show?(tried: Tried): Promise<void>;
  wantsToStop(): boolean;
}

export function meritOfSet({ change, gain }: Tried, price: Price): number {
  return meritOf(gain, change ? bytesOfWeights(packWeights(forWholeClip(change))) : 0, price);
}

/** The best for its bytes, which may be `start`. */
export async function learnSet(learner: Learner, start: Tried, lesson: Lesson): Promise<Tried> {
  const { price, signal, measure, show, wantsToStop } = lesson;
  let best = { tried: start, merit: meritOfSet(start, price) };

  async function tryRounding(place: number): Promise<Tried> {
    const change = learner.rounded(ROUNDINGS[place]);
    return { change, gain: await measure(change) };
  }

  function weigh(tried: Tried): number {
    const merit = meritOfSet(tried, price);
    if (merit > best.merit) best = { tried, merit };
    return merit;
  }

  /** Merit rises to one peak over the roundings, so it is enough to climb. */
  async function bestRounding(from: number): Promise<number> {
    let peak = from;
    let highest = weigh(await tryRounding(from));
    for (const way of [1, -1]) {
      while (ROUNDINGS[peak + way] && !(way < 0 && peak > from)) {
        const merit = weigh(await tryRounding(peak + way));
        if (merit <= highest) break;
        peak += way;
        highest = merit;
      }
    }
    return peak;
  }

  let rounding = FIRST_ROUNDING;
  for (let checkpoint = 1; checkpoint <= CHECKPOINTS; checkpoint++) {
    while (learner.done < (checkpoint * learner.steps) / CHECKPOINTS && !wantsToStop()) {
      lesson.onStep();
      await learner.step(signal);
    }
    if (checkpoint === TELLING_CHECKPOINT) {
      // No weight is worth its bits.
      if (!learner.rounded(ROUNDINGS[0]).levels.some(Boolean)) break;
      const earned = Math.max(0, (await tryRounding(0)).gain.luma - start.gain.luma);
      learner.rate = Math.min(Math.max(RATE.atOneDecibel * Math.sqrt(earned), RATE.least), RATE.most);
    }
    const stops = wantsToStop();
    if (!learner.rounding && (stops || checkpoint === FIRST_ROUNDED_CHECKPOINT)) {
      rounding = await bestRounding(rounding);
      learner.rounding = ROUNDINGS[rounding];
    }
    const isLast = stops || checkpoint === CHECKPOINTS;
    if (!isLast && !show) continue;
    const tried = await tryRounding(rounding);
    await show?.(tried);
    if (!isLast) continue;
    weigh(tried);
    break;
  }
  return best.tried;
}
