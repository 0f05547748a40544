import type { ReactNode } from "react";
import { JOBS } from "../engine/protocol.ts";
import { chooseComparing } from "../stores/files.ts";
import { queuedJob } from "../stores/queue.ts";
import { choose, useSession } from "../stores/session.ts";

const LABELS = { rescale: "Shrink and restore", upscale: "Upscale", files: "Compare files" };

export function JobSwitch({ inQueue }: { inQueue?: boolean }): ReactNode {
  const chosen = useSession(({ choices }) => (inQueue ? queuedJob(choices) : choices.job));
  return (
    <fieldset className="tabs jobs" aria-label="Job">
      {JOBS.filter((job) => !inQueue || job !== "files").map((job) => (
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
