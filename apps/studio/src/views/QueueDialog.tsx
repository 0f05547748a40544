import { describeExactFrames, formatScore, type Report, verdict } from "@rescale/analysis/report";
import { formatBytes } from "@rescale/analysis/text";
import { Download, Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import { leadingMetric } from "../engine/protocol.ts";
import { dequeue, type Entry, exportAll, runQueue, stopQueue, useQueue } from "../stores/queue.ts";
import { useSession } from "../stores/session.ts";
import { Dialog, Table } from "./Dialog.tsx";
import { IconButton } from "./IconButton.tsx";
import { JobSwitch } from "./JobSwitch.tsx";
import { sentence } from "./labels.ts";
import { FileFields } from "./sidebar/FileFields.tsx";
import { BackendField, SettingsForm } from "./sidebar/SettingsForm.tsx";
import { UpscaleForm } from "./sidebar/UpscaleForm.tsx";

function verdictsOf({ results }: Report): string[] {
  const [ours, ...others] = results.map((result) => ({ ...result, scores: result.frames }));
  const exact = new Set(ours.frames.flatMap(({ counted }, frame) => (counted ? [] : frame)));
  return others.map((theirs) => verdict(ours, theirs, exact, ours.codec.codec === "lossless", leadingMetric(ours)));
}

function EntryOutcome({ entry: { id, done, error } }: { entry: Entry }): ReactNode {
  const isCurrent = useQueue((queue) => queue.current === id);
  const progress = useSession((session) => session.status.progress);
  if (isCurrent) return progress ? `${progress.task} ${progress.done}/${progress.total}` : "Starting";
  if (error) return <p className="warning">{sentence(error)}</p>;
  if (!done) return "Waiting";
  const { report, damage, notes = [] } = done;
  const leftOut = report?.exactFrames ? [describeExactFrames(report.exactFrames)] : [];
  return (
    <>
      {damage && <p className="warning">Incomplete: {sentence(damage.message)}</p>}
      {(report ? verdictsOf(report) : damage ? [] : ["Done"]).map((words) => (
        <p key={words}>{words}</p>
      ))}
      {[...notes, ...leftOut].map((note) => (
        <p key={note} className="hint">
          {sentence(note)}
        </p>
      ))}
    </>
  );
}

export function QueueDialog(): ReactNode {
  const { entries, shown, current } = useQueue();
  const { job, vmaf } = useSession((session) => session.choices);
  const running = current !== undefined;
  const actions = (
    <>
      <button
        type="button"
        className="primary"
        disabled={entries.every(({ done }) => done)}
        onClick={running ? stopQueue : runQueue}
      >
        {running ? "Stop" : "Start"}
      </button>
      <button type="button" disabled={running || !entries.some(({ done }) => done)} onClick={exportAll}>
        <Download size={16} aria-hidden /> Export all
      </button>
    </>
  );
  const close = running ? undefined : () => useQueue.setState({ shown: false });
  return (
    <Dialog title="Queue" shown={shown} onClose={close} actions={actions}>
      <div className="queue">
        <fieldset aria-label="Settings for every clip" disabled={running}>
          <JobSwitch inQueue />
          {job === "upscale" ? <UpscaleForm /> : <SettingsForm />}
          <BackendField />
          <FileFields />
        </fieldset>
        <Table heading={["Clip", "File", "PSNR-Y", "SSIM-Y", ...(vmaf ? ["VMAF"] : []), "Outcome", "Remove"]}>
          {entries.map((entry) => {
            const { id, input, done } = entry;
            const score = done?.report?.results[0];
            return (
              <tr key={id} aria-current={id === current}>
                <th scope="row">
                  <bdi>{input.name}</bdi>
                </th>
                <td className="figure">{done ? formatBytes(done.file.size) : "–"}</td>
                <td className="figure">{score?.psnrY.toFixed(2) ?? "–"}</td>
                <td className="figure">{score?.ssimY?.toFixed(4) ?? "–"}</td>
                {vmaf && <td className="figure">{formatScore(score?.vmaf, "vmaf")}</td>}
                <td>
                  <EntryOutcome entry={entry} />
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
