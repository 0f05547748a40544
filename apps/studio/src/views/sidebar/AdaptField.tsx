import { formatBytes } from "@rescale/analysis/text";
import type { ReactNode } from "react";
import { engine } from "../../stores/engine.ts";
import { choose, showProblem, useSession } from "../../stores/session.ts";
import { EffortField } from "./EffortField.tsx";

export function AdaptField(): ReactNode {
  const adapt = useSession((session) => session.choices.adapt) ?? false;
  const results = useSession((session) => session.status.results);
  const isBusy = useSession((session) => session.foregroundTask !== undefined);
  const carried = results?.series.find(({ adaptation }) => adaptation)?.adaptation;
  const outcomes = {
    adapted: `The file carries ${formatBytes(carried?.bytes ?? 0)} of weights. They count as video bytes.`,
    generic: "New weights would not be worth their bytes, so the generic network restores the file.",
    none: "No network is worth its bytes here, so Lanczos alone restores the file.",
  };
  return (
    <>
      <label className="choice">
        <input type="checkbox" checked={adapt} onChange={() => choose({ adapt: !adapt })} /> Adapt to this clip
      </label>
      {adapt && <EffortField />}
      {adapt && (
        <p className="hint">{carried ? outcomes[carried.choice] : "The network learns the clip once it is encoded."}</p>
      )}
      {results?.canLearnOn && (
        <button type="button" disabled={isBusy} onClick={() => engine.project.learnOn().catch(showProblem)}>
          Continue adapting
        </button>
      )}
    </>
  );
}
