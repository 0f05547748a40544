import {
  describeSample,
  formatSaving,
  isVmaf,
  METRIC_IDS,
  METRICS,
  type Metric,
  type Point,
  type Saving,
} from "@rescale/analysis/report";
import { formatDuration } from "@rescale/analysis/text";
import { frameCount, type VideoInfo } from "@rescale/core/video";
import type { FrameScore } from "@rescale/metrics";
import type { ReactNode } from "react";
import { sampleAt } from "../../engine/sample-job.ts";
import { choicesFor } from "../../stores/encoder-choices.ts";
import { modelsNamed, nameOfModels } from "../../stores/model-names.ts";
import { hasFrame, usePlayback } from "../../stores/playback.ts";
import { choose, useSession } from "../../stores/session.ts";
import { chooseMetric, scoreOfOpenClip, useMetricInUse } from "../../stores/verdict.ts";

/** The verdict's first sentences stand at the top of the sidebar, and the others under the means. */
const SENTENCES_ON_TOP = 2;

function switchTo({ name, codec }: Point): void {
  const model = nameOfModels(modelsNamed(name, useSession.getState().models));
  choose({ model, adapt: undefined, ...choicesFor(codec) });
}

function useVerdict() {
  const overview = useSession((session) => session.status.results?.overview);
  const score = useSession(scoreOfOpenClip);
  const metric = useMetricInUse(score);
  const { sentences = [], winner = null, saving } = overview?.verdicts[metric] ?? {};
  return { score, metric, sentences, saving, betterMethod: winner ? overview?.points[winner] : undefined };
}

/** `score` tells which metrics the frames are too small for. */
export function JudgeBy({ score }: { score?: FrameScore }): ReactNode {
  const metric = useMetricInUse(score);
  return (
    <select aria-label="Judge by" value={metric} onChange={({ target }) => chooseMetric(target.value as Metric)}>
      {METRIC_IDS.filter((id) => score?.[id] !== null).map((id) => (
        <option key={id} value={id}>
          {METRICS[id].name}
        </option>
      ))}
    </select>
  );
}

export function OtherVerdicts(): ReactNode {
  return useVerdict()
    .sentences.slice(SENTENCES_ON_TOP)
    .map((sentence) => (
      <p key={sentence} className="verdict">
        {sentence}
      </p>
    ));
}

/** Of a saving's sentence, only the figure stands out. */
function Headline({ sentence, saving }: { sentence: string; saving?: Saving | null }): ReactNode {
  if (!saving) return <p className="headline">{sentence}</p>;
  const figure = formatSaving(saving.percent);
  const at = sentence.lastIndexOf(`${figure} than ${saving.against}`);
  return (
    <p className="headline saving">
      {sentence.slice(0, at)}
      <strong>{figure}</strong>
      {sentence.slice(at + figure.length)}
    </p>
  );
}

/** The answer, at the top of the sidebar. It has its height before it has its words. */
export function Verdict({ isHdr }: { isHdr: boolean }): ReactNode {
  const { results, activity, wholeSeconds } = useSession((session) => session.status);
  const { score, metric, sentences, saving, betterMethod } = useVerdict();
  const [first, second] = sentences;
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
        <JudgeBy score={score} />
      </header>
      <div className="verdict" role="status">
        {first ? <Headline sentence={first} saving={saving} /> : <p className="hint">{waiting}</p>}
        <p>
          {second}
          {first && isHdr && isVmaf(metric) && " VMAF was not made for HDR."}
        </p>
      </div>
      <button type="button" disabled={!betterMethod} onClick={() => betterMethod && switchTo(betterMethod)}>
        Switch to {betterMethod?.label}
      </button>
    </section>
  );
}

export function SampleBar({ video }: { video: VideoInfo }): ReactNode {
  const { results, wholeSeconds } = useSession((session) => session.status);
  const frame = usePlayback((playback) => playback.frame);
  if (!results) return null;
  if (wholeSeconds === undefined)
    return (
      !results.complete &&
      sampleAt(video, frame) && (
        <section aria-label="Sample">
          <button type="button" onClick={() => choose({ sample: frame })}>
            Back to a sample
          </button>
        </section>
      )
    );
  const { start, count } = results.span;
  return (
    <section aria-label="Sample">
      <p className="hint">
        {describeSample({ firstFrame: start, frames: count, totalFrames: frameCount(video.timing) })}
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
