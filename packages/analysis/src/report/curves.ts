import { encodingFrom } from "@rescale/core/media";
import { BICUBIC_LANCZOS, exactNameOf, FULL_SIZE, MINTERPOLATE, type Model } from "@rescale/core/model";
import { type Bjontegaard, bjontegaard, Pchip } from "@rescale/metrics";
import { plainMethodsFor } from "../baselines/baselines.ts";
import { describeRate } from "../text/labels.ts";
import { hasExactLuma, METRICS, type Metric } from "./metrics.ts";
import type { Point } from "./result.ts";

/** One model's points, from few bytes to many. */
export interface Curve extends Pick<Point, "name" | "model" | "label" | "scale"> {
  points: Point[];
}

/** A point that is exact, if only in its luma, has no finite PSNR and so no place on a curve. */
const isOffCurve = (point: Point): boolean => point.exact || hasExactLuma(point);

export function curvesOf(points: Point[]): Curve[] {
  return groupByModel(points.filter((point) => !isOffCurve(point)));
}

export function describeExactPoints(points: Point[]): string[] {
  return points
    .filter((point) => isOffCurve(point) && point.codec.codec !== "lossless")
    .map(
      ({ label, codec, exact }) =>
        `${label} at ${describeRate(encodingFrom(codec))} is lossless${exact ? "" : " in luma"}, and is left out of the curves`,
    );
}

export function groupByModel(points: Point[]): Curve[] {
  const byModel = new Map<string, Point[]>();
  for (const point of points) {
    const key = [point.name, point.hash].join();
    byModel.set(key, [...(byModel.get(key) ?? []), point]);
  }
  return [...byModel.values()].map((group) => {
    const [{ name, model, label, scale }] = group;
    return { name, model, label, scale, points: group.toSorted((a, b) => a.bytes - b.bytes) };
  });
}

function sharesSmallVideos(first: Curve, second: Curve): boolean {
  const sizesOf = ({ scale, points }: Curve): string => [scale, ...points.map(({ bytes }) => bytes)].join();
  return sizesOf(first) === sizesOf(second);
}

/** Each curve with each of its baselines. A baseline itself is compared with full size alone. */
export function pairWithBaselines(curves: Curve[]): { curve: Curve; baseline: Curve }[] {
  const sweeps = curves.filter(({ points }) => points.length > 1);
  const curvesOfModels = (models: Model[]): Curve[] =>
    models.flatMap(({ info }) => sweeps.find(({ name }) => name === exactNameOf(info)) ?? []);
  const fullSize = curvesOfModels([FULL_SIZE]);
  return sweeps
    .filter((curve) => !fullSize.includes(curve))
    .flatMap((curve) => {
      const plain = plainMethodsFor(curve.points[0], true);
      // The stronger way to restore dropped frames stands first.
      const baselines = curvesOfModels([...new Set(plain.includes(MINTERPOLATE) ? [MINTERPOLATE, ...plain] : plain)]);
      baselines.push(...sweeps.filter((other) => other.model === BICUBIC_LANCZOS && sharesSmallVideos(curve, other)));
      return (baselines.includes(curve) ? fullSize : baselines).map((baseline) => ({ curve, baseline }));
    });
}

export function tooSmallFor(metric: Metric): string {
  return `the frames are too small for ${METRICS[metric].name}`;
}

export function compareCurves(curve: Curve, baseline: Curve, metric: Metric): Bjontegaard {
  if (typeof curve.points[0][metric] !== "number") return { quality: null, rate: null, note: tooSmallFor(metric) };
  const [anchor, test] = [baseline, curve].map(({ points }) =>
    points.map((point) => ({ bytes: point.bytes, quality: point[metric] ?? 0 })),
  );
  return bjontegaard(anchor, test);
}

/** The best quality to be had for a rate or less. Past its last point a curve stays level, and claims no more. */
function bestQuality({ points }: Curve, metric: Metric): (rate: number) => number {
  const knots: { x: number; y: number }[] = [];
  for (const point of points) {
    const knot = { x: Math.log(point.kbitPerSecond), y: Math.max(point[metric] ?? 0, knots.at(-1)?.y ?? 0) };
    if (knot.x === knots.at(-1)?.x) knots.pop();
    knots.push(knot);
  }
  const smooth = knots.length > 1 ? new Pchip(knots) : undefined;
  return (rate) => smooth?.at(Math.log(rate)) ?? knots[0].y;
}

const RATE_STEPS = 400;

/** The bitrates, in kbit/s, at which one curve is the best. */
export interface WinningRange {
  curve: Curve;
  from: number;
  to: number;
}

/** They start at the lowest bitrate that every curve has reached. There are none without two curves to compare. */
export function winningRanges(curves: Curve[], metric: Metric): WinningRange[] {
  if (curves.length < 2 || curves.some(({ points }) => points.length < 2)) return [];
  const lowest = Math.max(...curves.map(({ points }) => points[0].kbitPerSecond));
  const highest = Math.max(...curves.map(({ points }) => points[points.length - 1].kbitPerSecond));
  const qualityOf = curves.map((curve) => bestQuality(curve, metric));
  const starts: Omit<WinningRange, "to">[] = [];
  for (let step = 0; step < RATE_STEPS; step++) {
    const rate = lowest * (highest / lowest) ** (step / RATE_STEPS);
    const qualities = qualityOf.map((quality) => quality(rate));
    const curve = curves[qualities.indexOf(Math.max(...qualities))];
    if (curve !== starts.at(-1)?.curve) starts.push({ curve, from: rate });
  }
  return starts.map((start, index) => ({ ...start, to: starts[index + 1]?.from ?? highest }));
}
