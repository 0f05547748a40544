import { ArrowLeftRight } from "lucide-react";
import type { ReactNode } from "react";
import { DIFFERENCE_GAIN, HEAT_MAP_WORST, type OpenClip, type Track } from "../../engine/protocol.ts";
import { usePictures } from "../../stores/pictures.ts";
import { flip, useView } from "../../stores/view.ts";
import { PixelReadout } from "./PixelReadout.tsx";
import { SidePicker } from "./SidePicker.tsx";
import { SplitHandle } from "./SplitHandle.tsx";
import { Stage } from "./Stage.tsx";
import "./Viewer.css";

const LEGENDS = {
  difference: `The sides' difference, ×${DIFFERENCE_GAIN}`,
  ssim: `SSIM-Y: black is 1, white is ${HEAT_MAP_WORST} or less`,
};

/** Two sides of one frame, with one zoom and pan. */
export function Viewer({ clip }: { clip: OpenClip }): ReactNode {
  const { sides, mode: chosenMode, flipped } = useView();
  // Until a job has something to set beside the source.
  const mode = sides[0] === sides[1] ? "alone" : chosenMode;
  const { frame, bitmaps, preview } = usePictures();
  const stage = (tracks: Track[], shows: string = tracks[0]): ReactNode => (
    <Stage clip={clip} tracks={tracks} label={`Frame ${frame}: ${shows}`} />
  );
  const contrast = mode === "difference" || mode === "ssim" ? mode : undefined;
  return (
    <section id="comparison" className="viewer" aria-label="Comparison">
      {mode === "alone" && stage([sides[0]])}
      {mode === "slider" && stage(sides, `${sides[0]} on the left, ${sides[1]} on the right`)}
      {mode === "flip" && stage([sides[flipped]])}
      {mode === "beside" &&
        [0, 1].map((index) => (
          <div key={index} className="half">
            {stage([sides[index]])}
          </div>
        ))}
      {contrast && stage([contrast], `${contrast} of ${sides.join(" and ")}`)}
      <SidePicker index={0} hasSource={clip.hasSource} />
      {mode === "slider" && <SplitHandle />}
      {mode !== "alone" && <SidePicker index={1} hasSource={clip.hasSource} />}
      {mode === "flip" && (
        <button type="button" className="legend" onClick={flip}>
          {`Showing the ${flipped ? "right" : "left"} side`} <ArrowLeftRight size={14} aria-label="Flip" />
        </button>
      )}
      {contrast && <p className="legend">{LEGENDS[contrast]}</p>}
      <PixelReadout />
      {preview && sides.some((track) => track !== "source" && bitmaps[track]) && (
        <p className="preview-note">Preview: these frames were encoded on their own, and are not scored.</p>
      )}
    </section>
  );
}
