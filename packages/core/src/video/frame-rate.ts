// The frame rate behind a timing. Matroska rounds timestamps to milliseconds, so no single frame tells it.

import { frameEdges, type Timing } from "./timing.ts";

/** So many frames in so many seconds. */
export type FrameRate = [frames: number, seconds: number];

/** A clock with fewer ticks a second is not taken to have rounded a steady rate, since frames would move visibly. */
const COARSEST_CLOCK = 1000;
/** MP4 stores a timescale in 32 bits. */
const FINEST_CLOCK = 2 ** 31;

/** A few frames fit many rates, so these are tried first. */
const USUAL_RATES = [12, 15, 24, 25, 30, 48, 50, 60, 90, 100, 120, 144, 240];
/** How far the typical frame of an uneven clip may be off the rate that it is given. */
const TOLERANCE = 0.002;

const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));

export function reduced([numerator, denominator]: [number, number]): [number, number] {
  const divisor = gcd(numerator, denominator);
  return [numerator / divisor, denominator / divisor];
}

/** Rates near a measured one, the likeliest first. NTSC's are slower than whole ones by 1000/1001. */
function roundRatesNear(measured: number): FrameRate[] {
  const usual = USUAL_RATES.reduce((best, rate) =>
    Math.abs(rate - measured) < Math.abs(best - measured) ? rate : best,
  );
  return [usual, Math.round(measured) || usual, Math.round(2 * measured) / 2 || usual].flatMap((rate): FrameRate[] => [
    reduced([1000 * rate, 1000]),
    reduced([1000 * rate, 1001]),
  ]);
}

/** The timing at exactly this rate, if rounding it to the old clock gives the old timestamps. */
function atRate(timing: Timing, starts: number[], [frames, seconds]: FrameRate): Timing | undefined {
  const tick = frames / gcd(frames, timing.timescale);
  const timescale = timing.timescale * tick;
  const ticksEach = (timescale / frames) * seconds;
  const lastDuration = timing.runs[timing.runs.length - 1][1];
  if (timescale >= FINEST_CLOCK || Math.abs(lastDuration * tick - ticksEach) >= tick) return undefined;
  let earliest = Number.NEGATIVE_INFINITY;
  let latest = Number.POSITIVE_INFINITY;
  for (const [frame, time] of starts.entries()) {
    const start = time * tick - frame * ticksEach;
    earliest = Math.max(earliest, start - Math.floor(tick / 2));
    latest = Math.min(latest, start + Math.ceil(tick / 2) - 1);
    if (earliest > latest) return undefined;
  }
  const start = Math.min(Math.max(timing.start * tick, earliest), latest);
  return { timescale, start, runs: [[starts.length, ticksEach]] };
}

/** Undoes a clock's rounding of a steady rate. Any other timing stays as it is. */
export function unroundTiming(timing: Timing): Timing {
  const { timescale, runs } = timing;
  const isExact = runs.length === 1 && timescale !== COARSEST_CLOCK;
  if (isExact || timescale < COARSEST_CLOCK) return timing;
  const starts = frameEdges({ ...timing, timescale: 1 }).slice(0, -1);
  const last = starts.length - 1;
  const measured = timescale / (last > 0 ? (starts[last] - starts[0]) / last : runs[0][1]);
  const decimals = [1, 10, 100, 1000].map((unit) => reduced([Math.max(1, Math.round(measured * unit)), unit]));
  const fits = [...roundRatesNear(measured), ...decimals].map((rate) => atRate(timing, starts, rate));
  return fits.find((fit) => fit !== undefined) ?? timing;
}

/** What a file should declare. For an uneven clip it is the rate of its typical frames, so that a pause does not count. */
export function frameRateOf(timing: Timing): FrameRate {
  const { timescale, runs } = unroundTiming(timing);
  if (runs.length === 1) return reduced([timescale, runs[0][1]]);
  const durations = runs.flatMap(([frames, ticks]) => Array<number>(frames).fill(ticks)).sort((a, b) => a - b);
  const median = durations[durations.length >> 1];
  const typical = durations.filter((ticks) => Math.abs(ticks - median) <= Math.max(1, median / 4));
  const measured = (timescale * typical.length) / typical.reduce((sum, ticks) => sum + ticks);
  const miss = ([frames, seconds]: FrameRate): number => Math.abs(frames / seconds / measured - 1);
  const [nearest] = roundRatesNear(measured).sort((a, b) => miss(a) - miss(b));
  return miss(nearest) < TOLERANCE ? nearest : reduced([Math.ceil(1000 * measured), 1000]);
}
