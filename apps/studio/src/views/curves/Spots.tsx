import { type Chart, formatScore, type Metric } from "@rescale/analysis/report";
import { describeRate, formatKbit } from "@rescale/analysis/text";
import { encodingFrom } from "@rescale/core/media";
import type { Span } from "@rescale/core/video";
import { type ReactNode, useId } from "react";
import { openInViewer } from "../../stores/curves.ts";

type Spot = Chart["spots"][number];

interface Props {
  spots: Spot[];
  metric: Metric;
  range: Span;
}

/** The width of a button. Points that are nearer than this share one, so that none lies on another. */
const SPOT_PIXELS = 16;

function clustersOf(spots: Spot[]): Spot[][] {
  const clusters: Spot[][] = [];
  for (const spot of spots) {
    const near = clusters.find(([{ x, y }]) => Math.hypot(spot.x - x, spot.y - y) < SPOT_PIXELS);
    if (near) near.push(spot);
    else clusters.push([spot]);
  }
  return clusters;
}

const settingOf = ({ curve, point }: Spot): string => `${curve.label} at ${describeRate(encodingFrom(point.codec))}`;

function Cluster({ spots, metric, range }: Props): ReactNode {
  const menu = useId();
  const [first] = spots;
  const place = { left: first.x, top: first.y, width: SPOT_PIXELS, height: SPOT_PIXELS };
  const figuresOf = ({ point }: Spot): string =>
    `${formatScore(point[metric], metric)} at ${formatKbit(point.kbitPerSecond)} kbit/s`;
  const words = spots.map((spot) => `${settingOf(spot)}: ${figuresOf(spot)}`).join("\n");
  const isAlone = spots.length === 1;
  return (
    <>
      <button
        type="button"
        className="spot"
        style={place}
        title={words}
        aria-label={`${words}. ${isAlone ? "Open it" : "Choose one to open"} in the viewer`}
        popoverTarget={isAlone ? undefined : menu}
        onClick={isAlone ? () => openInViewer(first.point, range) : undefined}
      />
      {!isAlone && (
        <div id={menu} popover="auto" className="menu">
          {spots.map((spot) => (
            <button key={settingOf(spot)} type="button" onClick={() => openInViewer(spot.point, range)}>
              {settingOf(spot)} <small>{figuresOf(spot)}</small>
            </button>
          ))}
        </div>
      )}
    </>
  );
}

/** The buttons over a chart's points. */
export function Spots({ spots, ...rest }: Props): ReactNode {
  return clustersOf(spots).map((cluster) => <Cluster key={settingOf(cluster[0])} spots={cluster} {...rest} />);
}
