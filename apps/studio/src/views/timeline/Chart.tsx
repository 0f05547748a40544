import { formatScore, METRICS, type Metric, titleOf } from "@rescale/analysis/report";
import type { FrameScore } from "@rescale/metrics";
import { type ReactNode, useMemo } from "react";
import { seriesClass } from "../labels.ts";
import { bars } from "./Lane.tsx";

/** A method's or a file's scores by frame. */
export interface Series {
  key: string;
  label: string;
  scores: (FrameScore | undefined)[];
}

/** An axis ends on round values, with two digits fewer than a reading. */
const axisDigits = (metric: Metric): number => METRICS[metric].digits - 2;

/** One line for each series, with y from 0 at the top to 1. Frames without a score leave a gap. */
function plot(series: Series[], metric: Metric) {
  const step = 10 ** -axisDigits(metric);
  const values = series.map(({ scores }) => scores.map((score) => score?.[metric] ?? undefined));
  const known = values.flat().filter((value) => value !== undefined);
  if (known.length === 0) return undefined;
  const top = Math.ceil(known.reduce((a, b) => Math.max(a, b)) / step) * step;
  const bottom = Math.min(top - step, Math.floor(known.reduce((a, b) => Math.min(a, b)) / step) * step);
  const lines = values.map((line) =>
    line.map((value, frame) => {
      if (value === undefined) return "";
      const point = `${frame + 0.5} ${((top - value) / (top - bottom)).toFixed(4)}`;
      // A line of no length still draws its round cap, so a lone frame shows as a dot.
      return line[frame - 1] === undefined ? `M${point}h0` : `L${point}`;
    }),
  );
  return { top, bottom, paths: lines.map((line) => line.join("")) };
}

export function Chart({
  metric,
  series,
  frames,
  frame,
  between,
}: {
  metric: Metric;
  series: Series[];
  frames: number;
  frame: number;
  /** By frame: those that were dropped and restored. */
  between?: boolean[];
}): ReactNode {
  const chart = useMemo(() => plot(series, metric), [series, metric]);
  const axisLabel = (value: number): string => value.toFixed(axisDigits(metric));
  return (
    <figure className="row chart" aria-label={`${titleOf(metric)} for each frame`}>
      <figcaption className="row-label">
        {titleOf(metric)}
        {series.map(({ key, label, scores }, index) => (
          <p key={key} className={`reading ${seriesClass(index)}`}>
            <i className="swatch" /> <span>{label}</span> {formatScore(scores[frame]?.[metric], metric)}
          </p>
        ))}
      </figcaption>
      <div className="plot" aria-hidden>
        <svg viewBox={`0 -0.08 ${frames} 1.16`} preserveAspectRatio="none" aria-hidden>
          {between && <path className="between" d={bars(between.map(Number))} />}
          <path className="grid" d={`M0 0h${frames}M0 .5h${frames}M0 1h${frames}`} />
          {chart?.paths
            .map((path, index) => <path key={series[index].key} className={`line ${seriesClass(index)}`} d={path} />)
            .reverse()}
        </svg>
        {chart && (
          <p className="axis">
            <span>{axisLabel(chart.top)}</span>
            <span>{axisLabel(chart.bottom)}</span>
          </p>
        )}
      </div>
    </figure>
  );
}
