// The figure that counts: bytes saved at equal quality.

import { METRICS, type Metric } from "./metrics.ts";

export interface Saving {
  /** Of the other encode's bytes. It is negative if that one is smaller. */
  percent: number;
  /** The other encode, in words. */
  against: string;
  metric: Metric;
}

/** `gain` is the lead at equal bytes, and `slope` what the other encode's score gains when its bytes double. */
export function percentSaved(gain: number, slope: number): number {
  return 100 * (1 - 2 ** (-gain / slope));
}

/** As in "3.2% fewer bytes". */
export function formatSaving(percent: number): string {
  return `${Math.abs(percent).toFixed(1)}% ${percent < 0 ? "more" : "fewer"} bytes`;
}

/** The sentence that a result leads with. */
export function describeSaving({ percent, against, metric }: Saving): string {
  return `${formatSaving(percent)} than ${against}, at equal ${METRICS[metric].name}.`;
}
