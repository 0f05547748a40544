import { isVmaf, METRIC_IDS, METRICS, type Metric } from "@rescale/analysis/report";
import { formatDuration } from "@rescale/analysis/text";
import { fieldsOf } from "@rescale/core/media";
import { shortNameOf } from "@rescale/core/model";
import { type ReactNode, useMemo } from "react";
import { leadingMetric, type Series } from "../../engine/protocol.ts";
import { isPlainEncode, verdictsOn } from "../../engine/verdicts.ts";
import { choicesFor } from "../../stores/encoder-choices.ts";
import { hasFrame, usePlayback } from "../../stores/playback.ts";
import { choose, useSession } from "../../stores/session.ts";
import { useView } from "../../stores/view.ts";

function chooseMetric(metric: Metric): void {
  useView.setState({ metric });
  if (isVmaf(metric) && !useSession.getState().choices.vmaf) choose({ vmaf: true });
}

function switchTo({ model, encoding }: Series): void {
  choose({ model: shortNameOf(model), adapt: undefined, ...(encoding && choicesFor(fieldsOf(encoding))) });
}

/** The two that matter most, and the others. */
function useVerdicts() {
  const results = useSession((session) => session.status.results);
  const vmaf = useSession((session) => session.choices.vmaf);
  const chosen = useView((view) => view.metric);
  const ours = results?.series.at(0);
  const score = ours?.scores.find(Boolean);
  const offered = METRIC_IDS.filter((id) => score?.[id] !== null);
  const metric =
    chosen && offered.includes(chosen) && (vmaf || !isVmaf(chosen)) ? chosen : leadingMetric(score, ours?.encoding);
  const verdicts = useMemo(() => verdictsOn(results?.series ?? [], metric), [results, metric]);
  const winner = verdicts
    .filter(({ gain = 0 }) => gain < 0)
    .sort((a, b) => (a.gain ?? 0) - (b.gain ?? 0))
    .at(0);
  const [first, ...rest] = verdicts;
  const second =
    rest.find((one) => one === winner) ?? rest.find(({ other }) => isPlainEncode(other.model)) ?? rest.at(0);
  return { metric, offered, winner, first, second, others: rest.filter((one) => one !== second) };
}

export function OtherVerdicts(): ReactNode {
  return useVerdicts().others.map(({ words }) => (
    <p key={words} className="verdict">
      {words}
    </p>
  ));
}

/** The answer, at the top of the sidebar. It has its height before it has its words. */
export function Verdict(): ReactNode {
  const { results, activity, wholeSeconds } = useSession((session) => session.status);
  const { metric, offered, winner, first, second } = useVerdicts();
  const waiting =
    activity === "working"
      ? "Measuring…"
      : results?.complete
        ? "There is nothing to compare this with."
        : "Not measured yet.";
  return (
    <section className="answer" aria-label="Verdict">
      <header>
        <h2>{wholeSeconds === undefined ? "Result" : "Result on a sample"}</h2>
        <select aria-label="Judge by" value={metric} onChange={({ target }) => chooseMetric(target.value as Metric)}>
          {offered.map((id) => (
            <option key={id} value={id}>
              {METRICS[id].name}
            </option>
          ))}
        </select>
      </header>
      <div className="verdict" role="status">
        <p className={first ? "headline" : "hint"}>{first?.words ?? waiting}</p>
        <p>{second?.words}</p>
      </div>
      <button type="button" disabled={!winner} onClick={() => winner && switchTo(winner.other)}>
        Switch to {winner?.other.label}
      </button>
    </section>
  );
}

export function SampleBar(): ReactNode {
  const { results, wholeSeconds } = useSession((session) => session.status);
  const frame = usePlayback((playback) => playback.frame);
  if (!results || wholeSeconds === undefined) return null;
  const { start, count } = results.span;
  return (
    <section aria-label="Sample">
      <p className="hint">
        The sample is frames {start}–{start + count - 1}.
      </p>
      <div className="buttons">
        <button type="button" disabled={hasFrame("restored", frame)} onClick={() => choose({ sample: frame })}>
          Sample here
        </button>
        <button type="button" className="whole" onClick={() => choose({ sample: undefined })}>
          Whole clip <small>about {formatDuration(wholeSeconds)}</small>
        </button>
      </div>
    </section>
  );
}
