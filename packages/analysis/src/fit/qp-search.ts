import { MAX_QP } from "@rescale/core/media";

/** At 0, x264 turns lossless, in a profile that few players know. */
const MIN_QP = 1;
/** Roughly how many steps of QP halve the bytes. */
const QP_PER_HALVING = 6;

export interface Probe {
  qp: number;
  bytes: number;
}

/** The probes nearest to `target` on either side. */
export function bracket<P extends Probe>(probes: P[], target: number): { over?: P; under?: P } {
  const byQp = probes.toSorted((a, b) => a.qp - b.qp);
  return { over: byQp.findLast(({ bytes }) => bytes > target), under: byQp.find(({ bytes }) => bytes <= target) };
}

/** How far `target` lies from `over` towards `under`, from 0 to 1. Bytes fall with the QP about exponentially. */
export function shareOfWay(over: Probe, under: Probe, target: number): number {
  return Math.log(over.bytes / target) / Math.log(over.bytes / under.bytes);
}

export function nearestQp(qp: number, step: number): number {
  return Number(Math.min(Math.max(Math.round(qp / step) * step, MIN_QP), MAX_QP).toFixed(2));
}

/** The QP to try next, in multiples of `step`. Undefined when none is left between the probes or beyond them. */
export function nextQp(probes: Probe[], target: number, step: number): number | undefined {
  const { over, under } = bracket(probes, target);
  let guess: number;
  if (over && under) {
    // Away from the ends, so that the bracket shrinks even where bytes jump.
    const width = under.qp - over.qp;
    const margin = Math.max(step, width / 8);
    guess = over.qp + Math.min(Math.max(width * shareOfWay(over, under, target), margin), width - margin);
    if (width < 1.5 * step) return undefined;
  } else {
    const { qp, bytes } = (over ?? under) as Probe;
    // The least stride grows, since bytes level off at both ends of the range.
    const stride = Math.max(step * 2 ** (probes.length - 1), QP_PER_HALVING * Math.abs(Math.log2(bytes / target)));
    guess = over ? qp + stride : qp - stride;
  }
  const qp = nearestQp(guess, step);
  return probes.some((probe) => probe.qp === qp) ? undefined : qp;
}
