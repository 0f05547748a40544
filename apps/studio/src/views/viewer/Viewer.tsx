import type { ReactNode } from "react";
import type { OpenClip } from "../../engine/protocol.ts";
import { usePictures } from "../../stores/pictures.ts";
import { useView } from "../../stores/view.ts";
import { SidePicker } from "./SidePicker.tsx";
import { SplitHandle } from "./SplitHandle.tsx";
import { Stage } from "./Stage.tsx";
import "./Viewer.css";

/** Both sides on one canvas, so that they share one frame, zoom and pan. */
export function Viewer({ clip }: { clip: OpenClip }): ReactNode {
  const sides = useView((view) => view.sides);
  const { frame, bitmaps, preview } = usePictures();
  return (
    <section className="viewer" aria-label="Comparison">
      <Stage clip={clip} tracks={sides} label={`Frame ${frame}: ${sides[0]} on the left, ${sides[1]} on the right`} />
      <SidePicker index={0} hasSource={!clip.madeWith} />
      <SplitHandle />
      <SidePicker index={1} hasSource={!clip.madeWith} />
      {preview && sides.some((track) => track !== "source" && bitmaps[track]) && (
        <p className="preview-note">Preview: these frames were encoded on their own. The whole clip is on its way.</p>
      )}
    </section>
  );
}
