// An encoder's measured curve, straight between its points in log bytes.

export interface Point {
  bytes: number;
  quality: number;
}

/** How far past its ends a curve is trusted, as a share of its end's segment. */
const REACH = 0.5;

/** Along the segment that holds `at`, or else the nearest. `share` is 0 to 1 inside it. */
function along(points: Point[], x: (point: Point) => number, y: (point: Point) => number, at: number) {
  const sorted = points.toSorted((a, b) => a.bytes - b.bytes);
  const index = sorted.slice(1, -1).filter((point) => x(point) < at).length;
  const [from, to] = sorted.slice(index);
  const share = (at - x(from)) / (x(to) - x(from));
  return { share, value: y(from) + share * (y(to) - y(from)) };
}

const logBytes = ({ bytes }: Point): number => Math.log(bytes);
const qualityOf = ({ quality }: Point): number => quality;

export function bytesAt(curve: Point[], quality: number): number {
  return Math.exp(along(curve, qualityOf, logBytes, quality).value);
}

export function qualityAt(curve: Point[], bytes: number): number {
  return along(curve, logBytes, qualityOf, Math.log(bytes)).value;
}

/** 1 if a quality lies too far above the curve, -1 if too far below, and otherwise 0. */
export function sideOf(curve: Point[], quality: number): number {
  const { share } = along(curve, qualityOf, logBytes, quality);
  return share > 1 + REACH ? 1 : share < -REACH ? -1 : 0;
}
