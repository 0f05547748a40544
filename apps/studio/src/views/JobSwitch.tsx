import { OPTIONS } from "@rescale/library/request";
import type { ReactNode } from "react";
import { chooseComparing } from "../stores/files.ts";
import { queuedChoices } from "../stores/queue.ts";
import { choose, useSession } from "../stores/session.ts";

const LABELS = { rescale: "Try a model", fit: "Fit to a size", files: "Compare files", upscale: "Upscale" };

export function JobSwitch({ inQueue }: { inQueue?: boolean }): ReactNode {
  const chosen = useSession(({ choices }) => (inQueue ? queuedChoices(choices) : choices).job);
  return (
    <fieldset className="tabs jobs" aria-label="Job">
      {OPTIONS.job.value.choices
        .filter((job) => !inQueue || job !== "files")
        .map((job) => (
          <button
            key={job}
            type="button"
            aria-pressed={job === chosen}
            onClick={() => (job === "files" ? chooseComparing() : choose({ job }))}
          >
            {LABELS[job]}
          </button>
        ))}
    </fieldset>
  );
}
