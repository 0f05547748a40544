import { type ReactNode, useMemo } from "react";
import type { Series } from "../../engine/protocol.ts";

interface Metric {
  key: "psnrY" | "ssimY";
  name: string;
  digits: number;
  /** The axis ends on multiples of this. */
  step: number;
}

export const METRICS: Metric[] = [
  { key: "psnrY", name: "PSNR-Y, dB", digits: 2, step: 1 },
  { key: "ssimY", name: "SSIM-Y", digits: 4, step: 0.01 },
];

/** One line for each series, with y from 0 at the top to 1. Frames without a score leave a gap. */
function plot(series: Series[], { key, step }: Metric) {
  const values = series.map(({ scores }) => scores.map((score) => score?.[key] ?? undefined));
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
}: {
  metric: Metric;
  series: Series[];
  frames: number;
  frame: number;
}): ReactNode {
  const chart = useMemo(() => plot(series, metric), [series, metric]);
  const axisLabel = (value: number): string => value.toFixed(metric.digits - 2);
  return (
    <figure className="row chart" aria-label={`${metric.name} for each frame`}>
      <figcaption className="row-label">
        {metric.name}
        {series.map(({ model, scores }, index) => (
          <p key={model.id} className={`reading series-${index}`}>
            <i className="swatch" /> <span>{model.label}</span>{" "}
            {scores[frame]?.[metric.key]?.toFixed(metric.digits) ?? "–"}
          </p>
        ))}
      </figcaption>
      <div className="plot" aria-hidden>
        <svg viewBox={`0 -0.08 ${frames} 1.16`} preserveAspectRatio="none" aria-hidden>
          <path className="grid" d={`M0 0h${frames}M0 .5h${frames}M0 1h${frames}`} />
          {chart?.paths
            .map((path, index) => <path key={series[index].model.id} className={`line series-${index}`} d={path} />)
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
