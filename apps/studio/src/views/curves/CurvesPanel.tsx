import {
  curvesOf,
  describeExactFrames,
  describeExactPoints,
  describeWinners,
  METRIC_IDS,
  METRICS,
  tooSmallFor,
} from "@rescale/analysis/report";
import { formatDuration } from "@rescale/analysis/text";
import type { ReactNode } from "react";
import type { Curves, OpenClip } from "../../engine/protocol.ts";
import { useCurves } from "../../stores/curves.ts";
import { useSession } from "../../stores/session.ts";
import { sentence } from "../labels.ts";
import { SelectField } from "../sidebar/fields.tsx";
import { CurveChart } from "./CurveChart.tsx";
import { DeltaTable } from "./DeltaTable.tsx";
import "./CurvesPanel.css";

function describeProgress({ points, pointsLeft, secondsLeft }: Curves): string {
  return `${points.length} of ${points.length + pointsLeft} points, roughly ${formatDuration(secondsLeft)} left`;
}

export function CurvesPanel({ clip }: { clip: OpenClip }): ReactNode {
  const sweep = useSession((session) => session.status.curves);
  const metric = useCurves((form) => form.metric);
  if (!sweep) {
    return (
      <section className="curves" aria-label="Rate–distortion">
        <div className="blank">
          <h2>Does it beat plain scaling on this clip, at your bitrate?</h2>
          <p>Choose methods and a range, then measure. Each point is a real encode, restored and scored.</p>
        </div>
      </section>
    );
  }
  const curves = curvesOf(sweep.points);
  const remarks = [
    ...(sweep.exactFrames > 0 ? [describeExactFrames(sweep.exactFrames)] : []),
    ...describeExactPoints(sweep.points),
  ];
  const drawable = typeof curves.at(0)?.points[0][metric] === "number";
  return (
    <section className="curves" aria-label="Rate–distortion">
      <div className="summary">
        <p role="status">
          {sweep.pointsLeft > 0 ? describeProgress(sweep) : describeWinners(curves, metric)}
          {remarks.map((remark) => ` ${remark}.`)}
        </p>
        <SelectField
          label="Metric"
          value={metric}
          options={METRIC_IDS}
          labelOf={(id) => METRICS[id].name}
          onChange={(id) => useCurves.setState({ metric: id })}
        />
      </div>
      {drawable ? (
        <>
          <CurveChart {...{ curves, metric }} name={clip.name} range={sweep.range} />
          <DeltaTable {...{ curves, metric }} />
        </>
      ) : (
        <p className="blank">{curves.length > 0 ? sentence(tooSmallFor(metric)) : "There is no point to draw yet."}</p>
      )}
    </section>
  );
}
