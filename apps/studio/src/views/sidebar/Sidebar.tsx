import { describeCodec } from "@rescale/core";
import type { ReactNode } from "react";
import type { OpenClip } from "../../engine/protocol.ts";
import { useCurves } from "../../stores/curves.ts";
import { FitForm } from "./FitForm.tsx";
import { Scores } from "./Scores.tsx";
import { SeedField } from "./SeedField.tsx";
import { BackendField, SettingsForm } from "./SettingsForm.tsx";
import { SweepForm } from "./SweepForm.tsx";
import "./Sidebar.css";
import { SmallMonitor } from "./SmallMonitor.tsx";

const HDR_TRANSFERS = ["smpte2084", "arib-std-b67"];

export function Sidebar({ clip }: { clip: OpenClip }): ReactNode {
  const room = useCurves((form) => form.room);
  if (room === "curves") {
    return (
      <div className="sidebar">
        <SweepForm clip={clip} />
      </div>
    );
  }
  return (
    <div className="sidebar">
      <section>
        <h2>{clip.madeWith ? "Restoring an export" : "Settings"}</h2>
        {clip.madeWith ? (
          <p className="hint">
            This file was made by {clip.madeWith.model.label} with {describeCodec(clip.madeWith.codec)}, and is restored
            from nothing else. Without the source there are no scores.
          </p>
        ) : (
          <SettingsForm />
        )}
        {clip.madeWith?.model.drawsSamples && <SeedField />}
        <BackendField />
        {HDR_TRANSFERS.includes(clip.video.transfer ?? "") && (
          <p className="warning">
            This clip is HDR. It is processed in 8 bits and not tone-mapped, so it looks flat here.
          </p>
        )}
      </section>
      {!clip.madeWith && <Scores clip={clip} />}
      {!clip.madeWith && <FitForm />}
      <SmallMonitor clip={clip} />
    </div>
  );
}
