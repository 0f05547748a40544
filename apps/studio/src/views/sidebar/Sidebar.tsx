import { describeEncoding, labelOf, tilingWarning } from "@rescale/analysis/text";
import type { ReactNode } from "react";
import type { OpenClip } from "../../engine/protocol.ts";
import { useCurves } from "../../stores/curves.ts";
import { useSession } from "../../stores/session.ts";
import { JobSwitch } from "../JobSwitch.tsx";
import { sentence } from "../labels.ts";
import { CopyLink } from "./CopyLink.tsx";
import { FileFields } from "./FileFields.tsx";
import { FileList } from "./FileList.tsx";
import { FitForm } from "./FitForm.tsx";
import { Scores } from "./Scores.tsx";
import { SeedField } from "./SeedField.tsx";
import { BackendField, SettingsForm } from "./SettingsForm.tsx";
import { SmallMonitor } from "./SmallMonitor.tsx";
import { SweepForm } from "./SweepForm.tsx";
import { UpscaleForm } from "./UpscaleForm.tsx";
import { VmafField } from "./VmafField.tsx";
import "./Sidebar.css";

export function Sidebar({ clip }: { clip: OpenClip }): ReactNode {
  const tab = useCurves((form) => form.tab);
  const job = useSession((session) => session.choices.job);
  const recovery = useSession((session) => session.status.recovery);
  const exportNotes = useSession((session) => session.status.exportNotes);
  const series = useSession((session) => session.status.results?.series);
  const running = clip.madeWith ? [clip.madeWith.model] : (series?.map(({ model }) => model) ?? []);
  const comparesFiles = job === "files" && !clip.madeWith;
  const damage = clip.damage && (
    <section>
      <h2>Incomplete source</h2>
      <p className="warning" role="alert">
        {sentence(clip.damage.message)} Keep the original.
      </p>
    </section>
  );
  if (tab === "curves") {
    return (
      <div className="sidebar">
        {damage}
        <SweepForm clip={clip} />
      </div>
    );
  }
  return (
    <div className="sidebar">
      {damage}
      <section>
        <header>
          <h2>{clip.madeWith ? "Restoring an export" : "Settings"}</h2>
          {!clip.madeWith && <CopyLink />}
        </header>
        {clip.madeWith ? (
          <p className="hint">
            This file was made by {labelOf(clip.madeWith.model)} with {describeEncoding(clip.madeWith.encoding)}, and is
            restored from nothing else. Without the source there are no scores.
          </p>
        ) : (
          <>
            <JobSwitch />
            {job === "rescale" && <SettingsForm source={clip.video.format} />}
            {job === "upscale" && <UpscaleForm suggestedBlur={clip.suggestedBlur} />}
            {job === "files" && <VmafField />}
          </>
        )}
        {clip.madeWith?.model.drawsSamples && <SeedField />}
        <BackendField />
        {!comparesFiles && <FileFields trims={!clip.madeWith} />}
        {running
          .map((model) => tilingWarning(model, clip.video.format))
          .map(
            (warning) =>
              warning && (
                <p key={warning} className="warning">
                  {warning}.
                </p>
              ),
          )}
        {clip.decodesSlowly && (
          <p className="hint">This browser cannot decode the clip exactly, so the slower ffmpeg.wasm does.</p>
        )}
        {recovery && <p className="warning">{sentence(recovery)}</p>}
        {clip.notes?.map((note) => (
          <p key={note} className="warning">
            {note}. Scores and exports start from the result.
          </p>
        ))}
        {exportNotes?.map((note) => (
          <p key={note} className="warning">
            {sentence(note)}
          </p>
        ))}
      </section>
      {comparesFiles ? (
        <FileList clip={clip} />
      ) : (
        <>
          {clip.hasSource && <Scores clip={clip} />}
          {clip.hasSource && <FitForm />}
          <SmallMonitor clip={clip} />
        </>
      )}
    </div>
  );
}
