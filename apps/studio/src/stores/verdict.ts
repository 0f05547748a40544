import { isVmaf, type Metric, type Report } from "@rescale/analysis/report";
import type { FrameScore } from "@rescale/metrics";
import { create } from "zustand";
import { leadingMetric } from "../engine/protocol.ts";
import { choose, settingsOf, useSession } from "./session.ts";

/** What the user has chosen to judge by, in the sidebar and in the queue. */
const useChosenMetric = create<{ metric?: Metric }>(() => ({}));

export function chooseMetric(metric: Metric): void {
  useChosenMetric.setState({ metric });
  if (isVmaf(metric) && !useSession.getState().choices.vmaf) choose({ vmaf: true });
}

/** The chosen one, if it can be measured. `score` is any of the clip's, and tells which metrics its frames are too small for. */
export function metricInUse(score?: FrameScore): Metric {
  const { metric } = useChosenMetric.getState();
  const { choices } = useSession.getState();
  const canMeasure = metric && score?.[metric] !== null && (choices.vmaf || !isVmaf(metric));
  return canMeasure ? metric : leadingMetric(score, settingsOf(choices).encoding);
}

export function useMetricInUse(score?: FrameScore): Metric {
  useChosenMetric();
  useSession((session) => session.choices);
  return metricInUse(score);
}

export const scoreOfOpenClip = (): FrameScore | undefined =>
  useSession.getState().status.results?.series.at(0)?.scores.find(Boolean);

/** For a report at one setting. One that was made without the metric keeps its own. */
export function judgedBy(report: Report, metric: Metric): Report {
  const verdict = report.verdicts[metric];
  return verdict ? { ...report, metric, verdict, saving: verdict.saving } : report;
}
