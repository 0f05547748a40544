import type { ReactNode } from "react";
import { usePictures } from "../../stores/pictures.ts";
import { useSession } from "../../stores/session.ts";
import { type Side, setSide, useView } from "../../stores/view.ts";
import { SIDE_LABELS } from "../labels.ts";

export function SidePicker({ index, hasSource }: { index: 0 | 1; hasSource: boolean }): ReactNode {
  const track = useView((view) => view.sides[index]);
  const missing = usePictures((pictures) => !pictures.bitmaps[track]);
  const working = useSession((session) => session.status.activity === "working");
  const side = index === 0 ? "Left" : "Right";
  return (
    <div className={`side ${side.toLowerCase()}`}>
      <select aria-label={`${side} side`} value={track} onChange={({ target }) => setSide(index, target.value as Side)}>
        {Object.entries(SIDE_LABELS).map(
          ([value, label]) =>
            (hasSource || value !== "source") && (
              <option key={value} value={value}>
                {label}
              </option>
            ),
        )}
      </select>
      {missing && <p>{working ? "Working on this frame…" : "Not made yet"}</p>}
    </div>
  );
}
