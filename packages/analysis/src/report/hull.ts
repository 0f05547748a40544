import { FULL_SIZE } from "@rescale/core/model";
import { isFilter } from "@rescale/core/video";
import type { Curve } from "./curves.ts";
import type { Metric } from "./metrics.ts";
import type { Point } from "./result.ts";

/** The points that no other point beats, nor any mix of two others, from few bytes to many. */
export function hullOf<Own extends Pick<Point, "bytes"> & Partial<Pick<Point, Metric>>>(
  all: Own[],
  metric: Metric,
): Own[] {
  const quality = (point: Own): number => point[metric] ?? 0;
  const points = all.filter((point) => point[metric] !== null);
  const hull: Own[] = [];
  const slope = (from: Own, to: Own): number => (quality(to) - quality(from)) / (to.bytes - from.bytes);
  for (const point of points.sort((a, b) => a.bytes - b.bytes || quality(b) - quality(a))) {
    if (hull.length > 0 && quality(point) <= quality(hull[hull.length - 1])) continue;
    while (
      hull.length > 1 &&
      slope(hull[hull.length - 2], hull[hull.length - 1]) <= slope(hull[hull.length - 1], point)
    )
      hull.pop();
    hull.push(point);
  }
  return hull;
}

/** A ladder's best rungs. It is empty unless one method was measured at several scales. */
export function convexHull(curves: Curve[], metric: Metric): Point[] {
  const hasScales = curves.some((curve) =>
    curves.some(({ model, scale }) => model === curve.model && scale !== curve.scale),
  );
  // The plain encode is a filter's rung at the clip's own size.
  const others = curves.filter(({ model }) => model !== FULL_SIZE.info.id);
  const isPlainLadder = curves.length === 2 && others.length === 1 && isFilter(others[0].model);
  const points = curves.flatMap((curve) => curve.points);
  return hasScales || isPlainLadder ? hullOf(points, metric) : [];
}
