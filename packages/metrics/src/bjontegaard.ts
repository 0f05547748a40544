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

/** Compares two rate–distortion curves where they overlap. It never extrapolates. */
export function bjontegaard(anchor: RatePoint[], test: RatePoint[]): Bjontegaard {
  if (anchor.length < 2 || test.length < 2) return { quality: null, rate: null, note: "a curve needs two points" };
  const [anchorCurve, testCurve] = [anchor, test].map((points) =>
    points.map(({ bytes, quality }) => ({ x: Math.log10(bytes), y: quality })).sort((a, b) => a.x - b.x),
  );
  const quality = meanGap(anchorCurve, testCurve, "bytes");
  const logRate = meanGap(transpose(anchorCurve), transpose(testCurve), "quality");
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
function meanGap(anchor: Curve, test: Curve, axis: string): number | string {
  const rises = (curve: Curve): boolean => curve.every(({ x }, i) => i === 0 || x > curve[i - 1].x);
  if (!rises(anchor) || !rises(test)) return `a curve does not rise steadily in ${axis}`;
  const from = Math.max(anchor[0].x, test[0].x);
  const to = Math.min(anchor[anchor.length - 1].x, test[test.length - 1].x);
  if (from >= to) return `the curves do not overlap in ${axis}`;
  const area = (curve: Curve): number => new Pchip(curve).integral(from, to);
  return (area(test) - area(anchor)) / (to - from);
}
