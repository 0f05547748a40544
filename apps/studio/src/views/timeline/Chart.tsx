import { formatScore, METRICS, type Metric, titleOf } from "@rescale/analysis/report";
import type { Span } from "@rescale/core/video";
import type { FrameScore } from "@rescale/metrics";
import { type ReactNode, useMemo } from "react";
import { toggleLine, useView } from "../../stores/view.ts";
import { seriesClass } from "../labels.ts";
import { bars } from "./Lane.tsx";

/** A method's or a file's scores by frame. */
export interface ChartSeries {
  key: string;
  label: string;
  scores: (FrameScore | undefined)[];
}

/** An axis ends on round values, with two digits fewer than a reading. */
const axisDigits = (metric: Metric): number => METRICS[metric].digits - 2;

/** One line for each series, with y from 0 at the top to 1. Frames without a score leave a gap. */
function plot(series: ChartSeries[], metric: Metric, { start, count }: Span, hidden: string[]) {
  const step = 10 ** -axisDigits(metric);
  const values = series.map(({ label, scores }) =>
    hidden.includes(label) ? [] : scores.map((score) => score?.[metric] ?? undefined),
  );
  const known = values
    .flatMap((line) => line.slice(Math.max(0, start), Math.max(0, start + count)))
    .filter((value) => value !== undefined);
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
  window: { start, count },
  frame,
  between,
}: {
  metric: Metric;
  series: ChartSeries[];
  /** The frames in view, counted as the scores are. */
  window: Span;
  frame: number;
  /** By frame: those that were dropped and restored. */
  between?: boolean[];
}): ReactNode {
  const hidden = useView((view) => view.hiddenLines);
  const chart = useMemo(() => plot(series, metric, { start, count }, hidden), [series, metric, start, count, hidden]);
  const axisLabel = (value: number): string => value.toFixed(axisDigits(metric));
  return (
    <figure className="row chart" aria-label={`${titleOf(metric)} for each frame`}>
      <figcaption className="row-label">
        {titleOf(metric)}
        {series.map(({ key, label, scores }, index) => (
          <button
            key={key}
            type="button"
            className={`reading ${seriesClass(index)}`}
            title="Show or hide this line"
            aria-pressed={!hidden.includes(label)}
            onClick={() => toggleLine(label)}
          >
            <i className="swatch" /> <span>{label}</span> {formatScore(scores[frame]?.[metric], metric)}
          </button>
        ))}
      </figcaption>
      <div className="plot" aria-hidden>
        <svg viewBox={`${start} -0.08 ${count} 1.16`} preserveAspectRatio="none" aria-hidden>
          {between && <path className="between" d={bars(between.map(Number))} />}
          <path className="grid" d={[0, 0.5, 1].map((y) => `M${start} ${y}h${count}`).join("")} />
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
