import { labelOf } from "@rescale/analysis/text";
import type { ReactNode } from "react";
import type { Side } from "../../engine/protocol.ts";
import { encodesIn } from "../../stores/files.ts";
import { modelsNamed } from "../../stores/model-names.ts";
import { usePictures } from "../../stores/pictures.ts";
import { hasFrame } from "../../stores/playback.ts";
import { useSession } from "../../stores/session.ts";
import { setSide, useView } from "../../stores/view.ts";

/** With a rival, each restored side bears its model's name. */
export function useSideLabels(hasSource: boolean): Partial<Record<Side, string>> {
  const { job, model, rival } = useSession((session) => session.choices);
  const offered = useSession((session) => session.models);
  const nameOf = (name: string): string => modelsNamed(name, offered).map(labelOf).join(" + ");
  const plain = useSession(({ status: { results }, clip }) =>
    results && results.temporalFactor > 1 && results.small.width === clip?.video.format.width
      ? "Plain blend"
      : "Plain upscale",
  );
  const upscales = useSession(({ clip }) => clip?.hasSource === false && !clip.madeWith);
  const compared = useSession((session) => session.status.compared);
  const files = Object.fromEntries(encodesIn(compared).map(({ side, label }) => [side, label]));
  if (upscales) return { restored: "Upscaled", plain: "Lanczos" };
  if (!hasSource) return { restored: "Restored", plain };
  if (job === "files") return { source: "Source", ...files };
  const restored = rival ? { restored: nameOf(model), rival: nameOf(rival) } : { restored: "Restored" };
  return { source: "Source", ...restored, plain, ...files };
}

export function SidePicker({ index, hasSource }: { index: 0 | 1; hasSource: boolean }): ReactNode {
  const track = useView((view) => view.sides[index]);
  const missing = usePictures((pictures) => !pictures.bitmaps[track]);
  const frame = usePictures((pictures) => pictures.frame);
  const working = useSession((session) => session.status.activity === "working");
  const labels = useSideLabels(hasSource);
  const side = index === 0 ? "Left" : "Right";
  return (
    <div className={`side ${side.toLowerCase()}`}>
      <select aria-label={`${side} side`} value={track} onChange={({ target }) => setSide(index, target.value as Side)}>
        {Object.entries(labels).map(([value, label]) => (
          <option key={value} value={value}>
            {label}
          </option>
        ))}
      </select>
      {missing && (
        <p>{!hasFrame(track, frame) ? "It has no such frame" : working ? "Working on this frame…" : "Not made yet"}</p>
      )}
    </div>
  );
}
