// A ladder's rungs as lines of the rate–distortion chart.

import type { LadderReport } from "../ladder/report.ts";
import type { Metric } from "./metrics.ts";

export interface RungLine {
  label: string;
  marks: { kbitPerSecond: number; score: number; label: string }[];
}

/** As they play, and as they restore with their weights counted. There are none for a metric that was not measured. */
export function linesOfRungs({ rungs }: LadderReport, metric: Metric): RungLine[] {
  if ((metric !== "psnrPlaneY" && metric !== "vmaf") || rungs[0].played[metric] === null) return [];
  const played = rungs.map(({ kbitPerSecond, played, height }) => ({
    kbitPerSecond,
    score: played[metric] ?? 0,
    label: `${height}p`,
  }));
  const restored = rungs
    .filter(({ network }) => network !== "none")
    .map(({ kbitPerSecond, bytes, weightBytes, restored }) => ({
      kbitPerSecond: kbitPerSecond * (1 + weightBytes / bytes),
      score: restored[metric] ?? 0,
      label: "",
    }));
  return [
    { label: "Rungs, in any player", marks: played },
    { label: "Rungs, restored", marks: restored },
  ].filter(({ marks }) => marks.length > 0);
}
