import { canDraw, curvesOf, linesOf, linesOfRungs, METRICS, tooSmallFor } from "@rescale/analysis/report";
import { frameCount } from "@rescale/core/video";
import type { ReactNode } from "react";
import type { Curves, OpenClip } from "../../engine/protocol.ts";
import { chartContents } from "../../stores/chart.ts";
import { measuredMetrics, shownMetric, useCurves } from "../../stores/curves.ts";
import { useLadder } from "../../stores/ladder.ts";
import { useSession } from "../../stores/session.ts";
import { sentence } from "../labels.ts";
import { SelectField } from "../sidebar/fields.tsx";
import { CurveChart } from "./CurveChart.tsx";
import { DeltaTable } from "./DeltaTable.tsx";
import "./CurvesPanel.css";

const OTHER_FRAMES =
  "Files and rungs are scored on the whole clip and the curves on a part: measure the whole clip to compare them";

function describeProgress({ points, pointsLeft }: Curves): string {
  return `${points.length} of ${points.length + pointsLeft} points are measured.`;
}

export function CurvesPanel({ clip }: { clip: OpenClip }): ReactNode {
  const status = useSession((session) => session.status);
  const { curves: sweep } = status;
  const metric = shownMetric(
    useCurves((form) => form.metric),
    status,
  );
  const curves = curvesOf(sweep?.points ?? []);
  // A new ladder changes what the chart holds.
  useLadder();
  const { files = [], ladder } = chartContents(curves);
  const whole = { start: 0, count: frameCount(clip.video.timing) };
  if (!sweep && files.length === 0 && !ladder) {
    return (
      <section className="curves" aria-label="Rate–distortion">
        <div className="blank">
          <h2>Does it beat plain scaling on this clip, at your bitrate?</h2>
          <p>Choose methods and a range, then measure. Each point is a real encode, restored and scored.</p>
        </div>
      </section>
    );
  }
  const { notes = [], range = whole } = sweep ?? {};
  const verdict = sweep?.verdicts[metric];
  const lines = [...(ladder?.verdict ?? [])];
  if (sweep?.pointsLeft) lines.push(describeProgress(sweep));
  else {
    if (verdict) lines.push(...linesOf(verdict));
    lines.push(...notes.map(sentence));
  }
  if (!sweep) lines.push(`Measure the curves to see methods beside ${ladder ? "its rungs" : "your files"}.`);
  if ((files.length > 0 || ladder) && range.count < whole.count) lines.push(sentence(OTHER_FRAMES));
  const drawable =
    typeof curves.at(0)?.points[0][metric] === "number" ||
    files.some((file) => canDraw(file, metric)) ||
    (ladder && linesOfRungs(ladder, metric).length > 0);
  return (
    <section className="curves" aria-label="Rate–distortion">
      <div className="summary">
        <p role="status">{lines.join(" ")}</p>
        <SelectField
          label="Metric"
          value={metric}
          options={measuredMetrics(status)}
          labelOf={(id) => METRICS[id].name}
          onChange={(id) => useCurves.setState({ metric: id })}
        />
      </div>
      {drawable ? (
        <>
          <CurveChart curves={curves} metric={metric} range={range} name={clip.name} />
          <DeltaTable curves={curves} metric={metric} />
        </>
      ) : (
        <p className="blank">{curves.length > 0 ? sentence(tooSmallFor(metric)) : "There is no point to draw yet."}</p>
      )}
    </section>
  );
}
