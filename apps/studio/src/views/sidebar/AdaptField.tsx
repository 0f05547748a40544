import { formatBytes } from "@rescale/analysis/text";
import type { ReactNode } from "react";
import type { Learning } from "../../engine/protocol.ts";
import { engine } from "../../stores/engine.ts";
import { choose, useSession } from "../../stores/session.ts";
import { EffortField } from "./EffortField.tsx";

const CHART = { width: 100, height: 24, points: 10 };

function GainChart({ gains }: Pick<Learning, "gains">): ReactNode {
  const lowest = Math.min(0, ...gains);
  const highest = Math.max(0.01, ...gains);
  const points = [0, ...gains].map((gain, index) => [
    (CHART.width * index) / Math.max(CHART.points, gains.length),
    (CHART.height * (highest - gain)) / (highest - lowest),
  ]);
  return (
    <svg
      viewBox={`0 0 ${CHART.width} ${CHART.height}`}
      preserveAspectRatio="none"
      role="img"
      aria-label="The gain so far"
    >
      <polyline points={points.join(" ")} />
    </svg>
  );
}

export function AdaptField(): ReactNode {
  const adapt = useSession((session) => session.choices.adapt) ?? false;
  const { activity, results } = useSession((session) => session.status);
  const learning = activity === "working" ? results?.learning : undefined;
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
      {learning && (
        <div className="learning" role="status">
          <GainChart gains={learning.gains} />
          <p>
            {learning.gains.at(-1)?.toFixed(2)} dB over Lanczos, for {formatBytes(learning.bytes)} of weights
          </p>
          <button type="button" onClick={() => engine.project.stopAdapting()}>
            Stop here
          </button>
        </div>
      )}
      {adapt && !learning && (
        <p className="hint">{carried ? outcomes[carried.choice] : "The network learns the clip once it is encoded."}</p>
      )}
    </>
  );
}
