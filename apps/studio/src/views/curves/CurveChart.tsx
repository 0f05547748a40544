import { type Curve, drawChart, METRICS, type Metric } from "@rescale/analysis/report";
import type { Span } from "@rescale/core/video";
import { type ReactNode, useRef, type WheelEvent } from "react";
import { chartContents, isShown } from "../../stores/chart.ts";
import { toggleLine, useView, type View } from "../../stores/view.ts";
import { useColourScheme } from "../useColourScheme.ts";
import { useElementSize } from "../useElementSize.ts";
import { Spots } from "./Spots.tsx";

interface Props {
  curves: Curve[];
  name: string;
  range: Span;
  metric: Metric;
}

const ZOOM_STEP = 1.4;

const setRates = (rates: View["rates"]): void => useView.setState({ rates });

/** The exported drawing, with a button over each point. The wheel zooms in on the bitrates around the pointer. */
export function CurveChart({ curves, name, range, metric }: Props): ReactNode {
  const frame = useRef<HTMLDivElement>(null);
  const size = useElementSize(frame, "css");
  const theme = useColourScheme();
  const hidden = useView((view) => view.hiddenLines);
  const rates = useView((view) => view.rates);
  const countIn = (own?: View["rates"]): number =>
    curves.flatMap((curve) =>
      curve.points.filter((point) => isShown(point, curve, { hiddenLines: hidden, rates: own })),
    ).length;
  const clip = { name, firstFrame: range.start, frames: range.count };
  const { svg, spots } = drawChart(curves, clip, { ...size, metric, theme, ...chartContents(curves) });

  function zoom({ deltaY, clientX, currentTarget }: WheelEvent): void {
    if (spots.length === 0) return;
    const x = clientX - currentTarget.getBoundingClientRect().left;
    const all = spots.map(({ point }) => point.kbitPerSecond);
    const [{ point }] = spots.toSorted((a, b) => Math.abs(a.x - x) - Math.abs(b.x - x));
    const ends = rates ?? [Math.min(...all), Math.max(...all)];
    const scaled = (end: number): number =>
      point.kbitPerSecond * (end / point.kbitPerSecond) ** (ZOOM_STEP ** Math.sign(deltaY));
    const next: [number, number] = [scaled(ends[0]), scaled(ends[1])];
    if (deltaY > 0 && countIn(next) === countIn()) setRates(undefined);
    else if (countIn(next) > 1) setRates(next);
  }

  return (
    <>
      <div className="curve-lines">
        {curves.map(({ label }) => (
          <label key={label} className="choice">
            <input type="checkbox" checked={!hidden.includes(label)} onChange={() => toggleLine(label)} /> {label}
          </label>
        ))}
        <button type="button" className="quiet" disabled={!rates} onClick={() => setRates(undefined)}>
          {rates ? "Show all bitrates" : "The wheel zooms"}
        </button>
      </div>
      <div ref={frame} className="curve-chart" onWheel={zoom}>
        <img src={`data:image/svg+xml,${encodeURIComponent(svg)}`} alt={`${METRICS[metric].name} against bitrate`} />
        <Spots spots={spots} metric={metric} range={range} />
      </div>
    </>
  );
}
