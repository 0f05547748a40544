import { labelWithScale } from "@rescale/analysis/text";
import { FULL_SIZE } from "@rescale/core/model";
import type { ReactNode } from "react";
import { isFileSide, type Side } from "../../engine/protocol.ts";
import { encodesIn, methodSides } from "../../stores/files.ts";
import { modelsNamed } from "../../stores/model-names.ts";
import { usePictures } from "../../stores/pictures.ts";
import { hasFrame } from "../../stores/playback.ts";
import { useSession } from "../../stores/session.ts";
import { setSide, useView } from "../../stores/view.ts";

/** With a rival, each restored side bears its model's name. */
export function useSideLabels(hasSource: boolean): Partial<Record<Side, string>> {
  const { job, model, rival } = useSession((session) => session.choices);
  const offered = useSession((session) => session.models);
  const nameOf = (name: string): string => modelsNamed(name, offered).map(labelWithScale).join(" + ");
  const results = useSession((session) => session.status.results);
  const upscales = useSession(({ clip }) => clip?.hasSource === false && !clip.madeWith);
  const compared = useSession((session) => session.status.compared);
  const files = Object.fromEntries(encodesIn(compared).map(({ side, label }) => [side, label]));
  if (upscales) return { restored: "Upscaled", plain: "Lanczos" };
  const isBlend =
    results && results.temporalFactor > 1 && results.small.width === useSession.getState().clip?.video.format.width;
  if (!hasSource) return { restored: "Restored", plain: isBlend ? "Plain blend" : "Plain upscale" };
  if (job === "files" || job === "fit") return { source: "Source", ...files };
  const restored = rival ? { restored: nameOf(model), rival: nameOf(rival) } : { restored: "Restored" };
  const baselines = results
    ? methodSides(results.series)
    : { full: labelWithScale(FULL_SIZE.info), plain: "Plain scaling" };
  return { source: "Source", ...restored, played: "Small video", ...baselines, ...files };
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
        <p>
          {frame >= 0 && !hasFrame(track, frame)
            ? isFileSide(track)
              ? "It has no such frame"
              : "Outside the sample"
            : working
              ? "Working on this frame…"
              : "Not made yet"}
        </p>
      )}
    </div>
  );
}
