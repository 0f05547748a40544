import type { ReactNode } from "react";
import { JOBS } from "../engine/protocol.ts";
import { choose, useSession } from "../stores/session.ts";

const LABELS = { rescale: "Shrink and restore", upscale: "Upscale" };

export function JobSwitch(): ReactNode {
  const chosen = useSession((session) => session.choices.job);
  return (
    <fieldset className="tabs jobs" aria-label="Job">
      {JOBS.map((job) => (
        <button key={job} type="button" aria-pressed={job === chosen} onClick={() => choose({ job })}>
          {LABELS[job]}
        </button>
      ))}
    </fieldset>
  );
}
