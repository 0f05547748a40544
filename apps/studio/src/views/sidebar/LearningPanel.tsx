import { formatBytes } from "@rescale/analysis/text";
import type { ReactNode } from "react";
import type { Learning } from "../../engine/protocol.ts";
import { engine } from "../../stores/engine.ts";
import { useSession } from "../../stores/session.ts";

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

/** Shown while a network learns the clip, for any job or export. */
export function LearningPanel(): ReactNode {
  const learning = useSession((session) => session.status.learning);
  if (!learning) return null;
  return (
    <section aria-label="Adapting">
      <div className="learning" role="status">
        <GainChart gains={learning.gains} />
        <p>
          {learning.gains.at(-1)?.toFixed(2)} dB over Lanczos, for {formatBytes(learning.bytes)} of weights
        </p>
        <button type="button" onClick={() => engine.learning.stop()}>
          Stop here
        </button>
      </div>
    </section>
  );
}
