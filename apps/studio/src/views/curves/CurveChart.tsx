import { type Curve, drawChart, type FilePoint, formatScore, METRICS, type Metric } from "@rescale/analysis/report";
import { describeRate, formatKbit } from "@rescale/analysis/text";
import { encodingFrom } from "@rescale/core/media";
import type { Span } from "@rescale/core/video";
import { type ReactNode, useRef } from "react";
import { openInViewer } from "../../stores/curves.ts";
import { useColourScheme } from "../useColourScheme.ts";
import { useElementSize } from "../useElementSize.ts";

interface Props {
  curves: Curve[];
  files: FilePoint[];
  name: string;
  range: Span;
  metric: Metric;
}

/** The exported drawing, with a button over each point. */
export function CurveChart({ curves, files, name, range, metric }: Props): ReactNode {
  const frame = useRef<HTMLDivElement>(null);
  const size = useElementSize(frame, "css");
  const theme = useColourScheme();
  const clip = { name, firstFrame: range.start, frames: range.count };
  const { svg, spots } = drawChart(curves, clip, { ...size, metric, theme, files });
  return (
    <div ref={frame} className="curve-chart">
      <img src={`data:image/svg+xml,${encodeURIComponent(svg)}`} alt={`${METRICS[metric].name} against bitrate`} />
      {spots.map(({ x, y, curve, point }) => {
        const setting = `${curve.label} at ${describeRate(encodingFrom(point.codec))}`;
        const words = `${setting}: ${formatScore(point[metric], metric)} at ${formatKbit(point.kbitPerSecond)} kbit/s`;
        return (
          <button
            key={setting}
            type="button"
            style={{ left: x, top: y }}
            title={words}
            aria-label={`${words}. Open it in the viewer`}
            onClick={() => openInViewer(point, range)}
          />
        );
      })}
    </div>
  );
}
