// Finds the QP or CRF at which a stream takes so many bytes.

import { type LossyEncoder, lossyEncoderOf } from "./encoders.ts";
import type { EncoderSettings } from "./encoding.ts";

/** At 0, x264 turns lossless, in a profile that few players know. */
const MIN_LEVEL = 1;

/** The bytes at one level grow as about this power of the pixels. */
const BYTES_BY_PIXELS = 0.75;

export interface Probe {
  level: number;
  bytes: number;
}

/** The probes nearest to `target` on either side. */
export function bracket<P extends Probe>(probes: P[], target: number): { over?: P; under?: P } {
  const byLevel = probes.toSorted((a, b) => a.level - b.level);
  return { over: byLevel.findLast(({ bytes }) => bytes > target), under: byLevel.find(({ bytes }) => bytes <= target) };
}

/** How far `target` lies from `from` towards `to`, from 0 to 1. Bytes fall with the level about exponentially. */
export function shareOfWay(from: Probe, to: Probe, target: number): number {
  return Math.log(from.bytes / target) / Math.log(from.bytes / to.bytes);
}

/** A first guess at the level that gives the bytes of `level` with `ratio` times as many pixels. */
export function levelForPixels(level: number, ratio: number, settings: EncoderSettings): number {
  return level + lossyEncoderOf(settings).levelsPerHalving * BYTES_BY_PIXELS * Math.log2(ratio);
}

export function nearestLevel(level: number, { maxLevel, search: { step } }: LossyEncoder): number {
  return Number(Math.min(Math.max(Math.round(level / step) * step, MIN_LEVEL), maxLevel).toFixed(2));
}

/** The level to try next. Undefined when none is left between the probes or beyond them. */
export function nextLevel(probes: Probe[], target: number, encoder: LossyEncoder): number | undefined {
  const { step } = encoder.search;
  const { over, under } = bracket(probes, target);
  let guess: number;
  if (over && under) {
    // Away from the ends, so that the bracket shrinks even where bytes jump.
    const width = under.level - over.level;
    const margin = Math.max(step, width / 16);
    guess = over.level + Math.min(Math.max(width * shareOfWay(over, under, target), margin), width - margin);
    if (width < 1.5 * step) return undefined;
  } else {
    const { level, bytes } = (over ?? under) as Probe;
    // The least stride grows, since bytes level off at both ends of the range.
    const stride = Math.max(
      step * 3 ** (probes.length - 1),
      encoder.levelsPerHalving * Math.abs(Math.log2(bytes / target)),
    );
    guess = over ? level + stride : level - stride;
  }
  const level = nearestLevel(guess, encoder);
  return probes.some((probe) => probe.level === level) ? undefined : level;
}
