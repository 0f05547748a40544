import { formatScore, linesOf, METRICS, type Metric, usualMetric } from "@rescale/analysis/report";
import { describeEncoding, formatBytes } from "@rescale/analysis/text";
import { Download, Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import { useFit } from "../stores/fit.ts";
import { cancel } from "../stores/foreground.ts";
import { awaitingChoice, dequeue, exportAll, isUpToDate, queuedChoices, runQueue, useQueue } from "../stores/queue.ts";
import type { Entry } from "../stores/queue-summary.ts";
import { type Choices, settingsOf, useSession } from "../stores/session.ts";
import { judgedBy, useMetricInUse } from "../stores/verdict.ts";
import { oncePerDoubleClick } from "./clicks.ts";
import { Dialog, Table } from "./Dialog.tsx";
import { IconButton } from "./IconButton.tsx";
import { JobSwitch } from "./JobSwitch.tsx";
import { sentence } from "./labels.ts";
import { DepthChoice } from "./sidebar/DepthFields.tsx";
import { FileFields } from "./sidebar/FileFields.tsx";
import { FitForm } from "./sidebar/FitForm.tsx";
import { SettingsForm } from "./sidebar/SettingsForm.tsx";
import { UpscaleForm } from "./sidebar/UpscaleForm.tsx";
import { JudgeBy } from "./sidebar/Verdict.tsx";

function describeWork(choices: Choices): string {
  if (choices.job === "fit") return "another fit";
  if (choices.job === "upscale") return choices.upscaler;
  return `${choices.model}, ${describeEncoding(settingsOf(choices).encoding)}`;
}

function EntryOutcome({ entry, isCurrent, metric }: { entry: Entry; isCurrent: boolean; metric: Metric }): ReactNode {
  const { done, error, choices } = entry;
  const isStale = !isUpToDate(
    entry,
    useSession((session) => session.choices),
  );
  const progress = useSession((session) => session.status.progress);
  if (isCurrent) return progress ? `${progress.task} ${progress.done}/${progress.total}` : "Starting";
  if (error) return <p className="warning">{sentence(error)}</p>;
  if (!done) return "Waiting";
  const { report, reason, damage, notes = [] } = done;
  const verdict = report ? linesOf(judgedBy(report, metric).verdict) : [reason ?? []].flat();
  const remarks = new Set([...notes, ...(report?.notes ?? [])].filter((note) => note !== damage?.message));
  return (
    <>
      {isStale && choices && (
        <p className="warning">
          Made with earlier settings: {describeWork(choices)}. It is not exported until Start has made it again.
        </p>
      )}
      {damage && <p className="warning">Incomplete: {sentence(damage.message)}</p>}
      {!damage && verdict.length === 0 && <p>Done</p>}
      {verdict.map((line) => (
        <p key={line} className="verdict">
          {line}
        </p>
      ))}
      {[...remarks].map((note) => (
        <p key={note} className="hint">
          {sentence(note)}
        </p>
      ))}
    </>
  );
}

export function QueueDialog(): ReactNode {
  const { entries, shown, current: last } = useQueue();
  const choices = useSession((session) => session.choices);
  const { job, vmaf } = queuedChoices(choices);
  // Its target decides whether a fitted clip is up to date.
  useFit();
  const anyScore = entries.find(({ done }) => done?.report)?.done?.report?.results[0];
  const metric = useMetricInUse(anyScore);
  const scored: Metric[] = [metric, usualMetric(settingsOf(choices).encoding), "ssimY"];
  const columns = new Set(job === "rescale" ? scored.concat(vmaf ? "vmaf" : []) : []);
  const busyWith = useSession((session) => session.foregroundTask?.kind);
  const running = busyWith === "queue";
  const current = running ? last : undefined;
  const awaited = awaitingChoice(entries, choices);
  const actions = (
    <>
      {job === "rescale" && <JudgeBy score={anyScore} />}
      <button
        type="button"
        className="primary"
        disabled={
          busyWith !== undefined || awaited !== undefined || entries.every((entry) => isUpToDate(entry, choices))
        }
        onClick={runQueue}
      >
        Start
      </button>
      <button type="button" disabled={!running} onClick={cancel}>
        Stop
      </button>
      <button
        type="button"
        disabled={running || !entries.some((entry) => isUpToDate(entry, choices))}
        onClick={oncePerDoubleClick(() => exportAll(metric))}
      >
        <Download size={16} aria-hidden /> Export all
      </button>
    </>
  );
  const close = running ? undefined : () => useQueue.setState({ shown: false });
  return (
    <Dialog title="Queue" shown={shown} onClose={close} actions={actions}>
      <div className="queue">
        <fieldset aria-label="Settings for every clip" disabled={busyWith !== undefined}>
          <JobSwitch inQueue />
          {awaited?.format && (
            <DepthChoice source={awaited.format} encoder={settingsOf(choices).encoding} name={awaited.input.name} />
          )}
          {job === "rescale" && <SettingsForm />}
          {job === "fit" && <FitForm />}
          {job === "upscale" && <UpscaleForm />}
          <FileFields />
        </fieldset>
        <Table heading={["Clip", "File", ...[...columns].map((id) => METRICS[id].name), "Outcome", "Remove"]}>
          {entries.map((entry) => {
            const { id, input, done } = entry;
            const score = done?.report?.results[0];
            return (
              <tr key={id} aria-current={id === current}>
                <th scope="row">
                  <bdi>{input.name}</bdi>
                </th>
                <td className="figure">{done ? formatBytes(done.file.size) : "–"}</td>
                {[...columns].map((column) => (
                  <td key={column} className="figure" data-name={METRICS[column].name}>
                    {formatScore(score?.[column], column)}
                  </td>
                ))}
                <td className="outcome">
                  <EntryOutcome entry={entry} isCurrent={id === current} metric={metric} />
                </td>
                <td>
                  <IconButton
                    label={`Remove ${input.name}`}
                    icon={Trash2}
                    disabled={running}
                    onClick={() => dequeue(id)}
                  />
                </td>
              </tr>
            );
          })}
        </Table>
      </div>
    </Dialog>
  );
}
