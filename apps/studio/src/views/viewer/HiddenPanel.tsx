import type { ReactNode } from "react";
import { BAND_GAIN, type OpenClip, PATTERN_GAIN } from "../../engine/protocol.ts";
import { usePictures } from "../../stores/pictures.ts";
import { HIDDEN_TRACKS } from "../../stores/view.ts";
import { Stage } from "./Stage.tsx";
import "./Viewer.css";

const CAPTIONS: Record<(typeof HIDDEN_TRACKS)[number], string> = {
  small: "The small video",
  pattern: `What it hides: its difference from a bicubic shrink, ×${PATTERN_GAIN}`,
  trueBands: `True detail: the source's Haar bands, ×${BAND_GAIN}`,
  restoredBands: `Predicted detail: the restored frame's bands, ×${BAND_GAIN}`,
};

/** Four pictures of one frame, with one zoom and pan. */
export function HiddenPanel({ clip }: { clip: OpenClip }): ReactNode {
  const { frame, bitmaps, preview } = usePictures();
  return (
    <section className="hidden-panel" aria-label="What is hidden">
      {HIDDEN_TRACKS.map((track) => (
        <figure key={track}>
          <figcaption>
            {CAPTIONS[track]}{" "}
            <span>{bitmaps[track] ? preview && track !== "trueBands" && "(preview)" : "(not made yet)"}</span>
          </figcaption>
          <div className="viewer">
            <Stage clip={clip} tracks={[track]} label={`${CAPTIONS[track]}, at frame ${frame}`} />
          </div>
        </figure>
      ))}
    </section>
  );
}
