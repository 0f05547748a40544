import { type PointerEvent, type ReactNode, useLayoutEffect, useRef } from "react";
import type { OpenClip, Side } from "../../engine/protocol.ts";
import { usePictures } from "../../stores/pictures.ts";
import { usePlayback } from "../../stores/playback.ts";
import { useProfile } from "../../stores/profile.ts";
import { clamp, useView } from "../../stores/view.ts";
import { displaySize } from "./draw.ts";
import { useSideLabels } from "./SidePicker.tsx";
import "./ProfilePanel.css";

function Bitmap({ bitmap, label }: { bitmap?: ImageBitmap; label: string }): ReactNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  useLayoutEffect(() => {
    if (!canvas.current) return;
    // A bitmap that has been closed has no size.
    const { width = 0, height = 0 } = bitmap ?? {};
    Object.assign(canvas.current, { width, height });
    if (bitmap && width) canvas.current.getContext("2d")?.drawImage(bitmap, 0, 0);
  }, [bitmap]);
  return <canvas ref={canvas} role="img" aria-label={label} />;
}

function RowPicker({ clip }: { clip: OpenClip }): ReactNode {
  const row = useProfile((profile) => profile.row);
  const [side] = useView((view) => view.sides);
  const bitmap = usePictures((pictures) => pictures.bitmaps[side]);
  const { width, height } = displaySize(clip.video);

  function pick({ currentTarget, clientY, buttons }: PointerEvent): void {
    const box = currentTarget.getBoundingClientRect();
    if (buttons)
      useProfile.setState({ row: clamp(Math.floor(((clientY - box.top) / box.height) * height), 0, height - 1) });
  }

  return (
    <div className="row-picker">
      <div
        className="picture"
        style={{ aspectRatio: width / height, width: `min(100%, ${(30 * width) / height}vh)` }}
        onPointerDown={pick}
        onPointerMove={pick}
      >
        <Bitmap bitmap={bitmap} label="The frame at the playhead" />
        <i style={{ top: `${(100 * (row + 0.5)) / height}%` }} />
      </div>
      <div className="field">
        <label htmlFor="row">Row</label>
        <input
          id="row"
          type="range"
          max={height - 1}
          value={row}
          onChange={({ target }) => useProfile.setState({ row: target.valueAsNumber })}
        />
        <span aria-hidden>{row}</span>
      </div>
      <p className="hint">
        One row of pixels, with time running downwards. Flicker shows as stripes, and judder as steps.
      </p>
    </div>
  );
}

/** The temporal profile of each side. */
export function ProfilePanel({ clip }: { clip: OpenClip }): ReactNode {
  const { row, span, bitmaps } = useProfile();
  const frame = usePlayback((playback) => playback.frame);
  const frames = `frames ${span.start}–${span.start + span.count - 1}`;
  return (
    <section className="profile-panel" aria-label="Flicker">
      <RowPicker clip={clip} />
      <div className="profiles">
        {Object.entries(useSideLabels(true))
          .filter(([side]) => side !== "played")
          .map(([side, label]) => (
            <figure key={side}>
              <figcaption>
                {label} <span>{frames}</span>
              </figcaption>
              <div className="picture">
                <Bitmap bitmap={bitmaps[side as Side]} label={`${label}: row ${row} of ${frames}`} />
                <i style={{ top: `${100 * clamp((frame - span.start + 0.5) / span.count)}%` }} />
              </div>
            </figure>
          ))}
      </div>
    </section>
  );
}
