import type { LadderReport } from "@rescale/analysis/ladder";
import {
  type Curve,
  drawChart,
  type FilePoint,
  formatScore,
  METRICS,
  type Metric,
  type Point,
} from "@rescale/analysis/report";
import { describeRate, formatKbit } from "@rescale/analysis/text";
import { encodingFrom } from "@rescale/core/media";
import type { Span } from "@rescale/core/video";
import { type ReactNode, useRef, useState, type WheelEvent } from "react";
import { openInViewer } from "../../stores/curves.ts";
import { toggleLine, useView } from "../../stores/view.ts";
import { useColourScheme } from "../useColourScheme.ts";
import { useElementSize } from "../useElementSize.ts";

interface Props {
  curves: Curve[];
  files: FilePoint[];
  ladder?: LadderReport;
  name: string;
  range: Span;
  metric: Metric;
}

/** A point's button is no wider than this, nor than the way to the next point, so that none lies on another. */
const SPOT_PIXELS = 18;
const ZOOM_STEP = 1.4;

/** The exported drawing, with a button over each point. The wheel zooms in on the bitrates around the pointer. */
export function CurveChart({ curves, files, ladder, name, range, metric }: Props): ReactNode {
  const frame = useRef<HTMLDivElement>(null);
  const size = useElementSize(frame, "css");
  const theme = useColourScheme();
  const hidden = useView((view) => view.hiddenLines);
  const [rates, setRates] = useState<[number, number]>();
  const isShown = ({ kbitPerSecond }: Point, { label }: Curve, [least, most] = rates ?? [0, Infinity]): boolean =>
    !hidden.includes(label) && kbitPerSecond >= least && kbitPerSecond <= most;
  const countIn = (own?: [number, number]): number =>
    curves.flatMap((curve) => curve.points.filter((point) => isShown(point, curve, own))).length;
  const clip = { name, firstFrame: range.start, frames: range.count };
  const shows = countIn() > 0 ? (point: Point, curve: Curve) => isShown(point, curve) : undefined;
  const { svg, spots } = drawChart(curves, clip, { ...size, metric, theme, files, ladder, shows });

  function zoom({ deltaY, clientX, currentTarget }: WheelEvent): void {
    if (spots.length === 0) return;
    const x = clientX - currentTarget.getBoundingClientRect().left;
    const all = spots.map(({ point }) => point.kbitPerSecond);
    const [{ point }] = spots.toSorted((a, b) => Math.abs(a.x - x) - Math.abs(b.x - x));
    const ends = rates ?? [Math.min(...all), Math.max(...all)];
    const scaled = (end: number): number =>
      point.kbitPerSecond * (end / point.kbitPerSecond) ** (ZOOM_STEP ** Math.sign(deltaY));
    const next: [number, number] = [scaled(ends[0]), scaled(ends[1])];
    if (deltaY > 0 && countIn(next) === countIn([0, Infinity])) setRates(undefined);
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
        {spots.map((spot) => {
          const { x, y, curve, point } = spot;
          const setting = `${curve.label} at ${describeRate(encodingFrom(point.codec))}`;
          const words = `${setting}: ${formatScore(point[metric], metric)} at ${formatKbit(point.kbitPerSecond)} kbit/s`;
          const gaps = spots.map((other) => (other === spot ? SPOT_PIXELS : Math.hypot(other.x - x, other.y - y)));
          const width = Math.max(2, Math.min(...gaps));
          return (
            <button
              key={setting}
              type="button"
              style={{ left: x, top: y, width, height: width }}
              title={words}
              aria-label={`${words}. Open it in the viewer`}
              onClick={() => openInViewer(point, range)}
            />
          );
        })}
      </div>
    </>
  );
}
