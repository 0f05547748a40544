import { describeEncoding, labelOf, tilingWarning } from "@rescale/analysis/text";
import { describeConversion, hdrOf, sliceTiming } from "@rescale/core/video";
import { Cpu } from "lucide-react";
import type { ReactNode } from "react";
import type { OpenClip } from "../../engine/protocol.ts";
import { useCurves } from "../../stores/curves.ts";
import { useWrittenFormat } from "../../stores/depth.ts";
import { settingsOf, useSession } from "../../stores/session.ts";
import { BACKEND_LABELS, sentence } from "../labels.ts";
import { CopyLink } from "./CopyLink.tsx";
import { DepthChoice, DepthField } from "./DepthFields.tsx";
import { EffortField } from "./EffortField.tsx";
import { FileFields } from "./FileFields.tsx";
import { FileList } from "./FileList.tsx";
import { FitForm } from "./FitForm.tsx";
import { LearningPanel } from "./LearningPanel.tsx";
import { MoreSettings } from "./MoreSettings.tsx";
import { Scores } from "./Scores.tsx";
import { SeedField } from "./SeedField.tsx";
import { SettingsForm } from "./SettingsForm.tsx";
import { SmallMonitor } from "./SmallMonitor.tsx";
import { SweepForm } from "./SweepForm.tsx";
import { UpscaleForm } from "./UpscaleForm.tsx";
import { SampleBar, Verdict } from "./Verdict.tsx";
import { VmafField } from "./VmafField.tsx";
import "./Sidebar.css";

export function Sidebar({ clip }: { clip: OpenClip }): ReactNode {
  const tab = useCurves((form) => form.tab);
  const { job, encoding } = settingsOf(useSession((session) => session.choices));
  const recovery = useSession((session) => session.status.recovery);
  const fallbacks = useSession((session) => session.status.fallbacks);
  const exportNotes = useSession((session) => session.status.exportNotes);
  const backend = useSession((session) => session.status.backend);
  const isEncoderServed = useSession((session) => session.isEncoderServed);
  const { series, span } = useSession((session) => session.status.results) ?? {};
  const worked =
    span && clip.hasSource
      ? { ...clip.video, timing: sliceTiming(clip.video.timing, span.start, span.count) }
      : clip.video;
  const source = clip.video.format;
  const written = useWrittenFormat(clip);
  const conversion = clip.hasSource && written && describeConversion("The source", source, written);
  const triesModel = clip.hasSource && job === "rescale" && written !== undefined;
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
  const whySlower = fallbacks?.map((note) => (
    <section key={note}>
      <p className="warning">{sentence(note)}</p>
    </section>
  ));
  if (tab === "curves") {
    return (
      <div className="sidebar">
        {damage}
        <LearningPanel />
        {whySlower}
        <SweepForm clip={clip} />
      </div>
    );
  }
  return (
    <div className="sidebar">
      {damage}
      {job === "rescale" && !written && (
        <section>
          <DepthChoice source={source} encoder={encoding} />
        </section>
      )}
      {triesModel && <Verdict isHdr={hdrOf(written) !== undefined} />}
      <LearningPanel />
      {triesModel && <SampleBar video={clip.video} />}
      {(triesModel || !clip.hasSource) && <SmallMonitor video={worked} />}
      <section>
        <header>
          <h2>{clip.madeWith ? "Restoring an export" : "Settings"}</h2>
          {!clip.madeWith && <CopyLink />}
        </header>
        {clip.madeWith ? (
          <p className="hint">
            This file was made by {labelOf(clip.madeWith.model)} with{" "}
            {clip.madeWith.encoding ? describeEncoding(clip.madeWith.encoding) : "another program's encode"}, and is
            restored from nothing else. Without the source there are no scores.
          </p>
        ) : (
          <>
            {job === "rescale" && <SettingsForm source={source} />}
            {job === "upscale" && <UpscaleForm source={source} suggestedBlur={clip.suggestedBlur} />}
            {job === "fit" && <FitForm source={source} />}
            {job === "files" && <VmafField />}
          </>
        )}
        {clip.madeWith?.model.restorer.takes.seed && <SeedField />}
        {clip.madeWith && <DepthField source={source} />}
        {(clip.madeWith || comparesFiles) && (
          <MoreSettings>{clip.madeWith ? <DepthField source={source} isFolded /> : <EffortField />}</MoreSettings>
        )}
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
        {conversion && (
          <p className="warning">
            {conversion}
            {encoding.codec === "h264" && ". H.264 is always 8-bit SDR"}.
          </p>
        )}
        {exportNotes?.map((note) => (
          <p key={note} className="warning">
            {sentence(note)}
          </p>
        ))}
      </section>
      {whySlower}
      {comparesFiles && <FileList clip={clip} />}
      {triesModel && <Scores video={{ ...worked, format: written }} />}
      {backend && (
        <p className="backend" data-testid="backend">
          <Cpu size={14} aria-hidden /> {BACKEND_LABELS[backend.name]} · {backend.device} ·{" "}
          {isEncoderServed ? "this computer's ffmpeg" : "ffmpeg.wasm"}
        </p>
      )}
    </div>
  );
}
