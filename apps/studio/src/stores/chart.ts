// What the rate–distortion chart shows, for the screen and for its exports.

import { rankedAmong } from "@rescale/analysis/compare";
import type { ChartContents, Curve, Point } from "@rescale/analysis/report";
import { encodesIn } from "./files.ts";
import { currentLadder } from "./ladder.ts";
import { useSession } from "./session.ts";
import { useView, type View } from "./view.ts";

export function isShown(
  { kbitPerSecond }: Point,
  { label }: Curve,
  view: Pick<View, "hiddenLines" | "rates">,
): boolean {
  const [least, most] = view.rates ?? [0, Infinity];
  return !view.hiddenLines.includes(label) && kbitPerSecond >= least && kbitPerSecond <= most;
}

/** A chart that would be empty shows every point. */
export function chartContents(curves: Curve[]): ChartContents {
  const view = useView.getState();
  const shows = (point: Point, curve: Curve): boolean => isShown(point, curve, view);
  return {
    files: rankedAmong(encodesIn(useSession.getState().status.compared).flatMap(({ result }) => result ?? [])),
    ladder: currentLadder(),
    shows: curves.some((curve) => curve.points.some((point) => shows(point, curve))) ? shows : undefined,
  };
}
