import { Pchip } from "./pchip.ts";

export interface RatePoint {
  bytes: number;
  quality: number;
}

export interface Bjontegaard {
  /** Mean quality gained at equal bytes. */
  quality: number | null;
  /** Mean change in bytes at equal quality, in percent: below zero is a saving. */
  rate: number | null;
  /** Why a figure is null. */
  note: string | null;
}

type Curve = { x: number; y: number }[];

const SAMPLES = 200;

/**
 * Compares two rate–distortion curves where they overlap. It never extrapolates. Wherever one of the `parts` is better
 * than the anchor, it takes the anchor's place: between points that lie far apart, a hull may pass below its own curves.
 */
export function bjontegaard(anchor: RatePoint[], test: RatePoint[], parts: RatePoint[][] = []): Bjontegaard {
  if (anchor.length < 2 || test.length < 2) return { quality: null, rate: null, note: "a curve needs two points" };
  const curves = [anchor, test, ...parts].map((points) =>
    points.map(({ bytes, quality }) => ({ x: Math.log10(bytes), y: quality })).sort((a, b) => a.x - b.x),
  );
  const quality = meanGap(curves, "bytes", 1);
  const logRate = meanGap(curves.map(transpose), "quality", -1);
  const reasons = [quality, logRate].filter((gap) => typeof gap === "string");
  return {
    quality: typeof quality === "number" ? quality : null,
    rate: typeof logRate === "number" ? (10 ** logRate - 1) * 100 : null,
    note: reasons.join("; ") || null,
  };
}

function transpose(curve: Curve): Curve {
  return curve.map(({ x, y }) => ({ x: y, y: x }));
}

/** The mean height of `test` above `anchor`, or the reason that there is none. */
function meanGap([anchor, test, ...parts]: Curve[], axis: string, better: 1 | -1): number | string {
  const rises = (curve: Curve): boolean => curve.every(({ x }, i) => i === 0 || x > curve[i - 1].x);
  if (!rises(anchor) || !rises(test)) return `a curve does not rise steadily in ${axis}`;
  const from = Math.max(anchor[0].x, test[0].x);
  const to = Math.min(anchor[anchor.length - 1].x, test[test.length - 1].x);
  if (from >= to) return `the curves do not overlap in ${axis}`;
  const area = (curve: Curve): number => new Pchip(curve).integral(from, to);
  const steady = parts.filter((part) => part.length > 1 && rises(part));
  return (area(test) - area(anchor)) / (to - from) - better * meanShortfall(anchor, steady, { from, to }, better);
}

/** By how much the best of the `parts` beats the anchor, where one does. `better` is the sign of a better height. */
function meanShortfall(
  anchor: Curve,
  parts: Curve[],
  { from, to }: { from: number; to: number },
  better: 1 | -1,
): number {
  const smooth = new Pchip(anchor);
  const readers = parts.map(heightsOf);
  let shortfall = 0;
  for (let sample = 0.5; sample < SAMPLES; sample++) {
    const x = from + ((to - from) * sample) / SAMPLES;
    const leads = readers.map((heightsAt) => Math.min(...heightsAt(x).map((y) => better * (y - smooth.at(x)))));
    shortfall += Math.max(0, ...leads.filter(Number.isFinite)) / SAMPLES;
  }
  return shortfall;
}

/** Smooth and straight, so that a lead is never an overshoot of either. There are none outside the curve. */
function heightsOf(curve: Curve): (x: number) => number[] {
  const smooth = new Pchip(curve);
  const chords = curve.slice(1).map((end, place) => new Pchip([curve[place], end]));
  return (x) => {
    const next = curve.findIndex((point) => point.x >= x);
    return next < 1 ? [] : [smooth.at(x), chords[next - 1].at(x)];
  };
}
