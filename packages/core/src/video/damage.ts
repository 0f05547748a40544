import type { Damage } from "./clip.ts";

export function describeDamage(name: string, cutOff: boolean, frames: number, expectedFrames: number | null): Damage {
  const fault = cutOff ? "is cut off, and ends early" : "is damaged";
  const read =
    expectedFrames === null
      ? `${frames} frames can be read, and it does not say how many it should have`
      : `${frames < expectedFrames ? "only " : ""}${frames} of its ${expectedFrames} frames can be read`;
  return { message: `${name} ${fault}: ${read}${cutOff ? "" : "; some may show errors"}`, frames, expectedFrames };
}

/** The step between frames shown at these times, and whether it has gaps. The step is NaN if the rate varies. */
export function paceOf(times: number[]): { step: number; gaps: boolean } {
  const steps = times.slice(1).map((time, before) => time - times[before]);
  const median = steps.toSorted((a, b) => a - b)[steps.length >> 1];
  const usual = steps.filter((step) => Math.abs(step - median) < median / 4);
  const step = usual.length >= 0.75 * steps.length ? usual.reduce((a, b) => a + b, 0) / usual.length : Number.NaN;
  return { step, gaps: steps.some((each) => each > 1.5 * step) };
}
