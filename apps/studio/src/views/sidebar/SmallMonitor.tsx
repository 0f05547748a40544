import { meanOfInexact } from "@rescale/analysis/report";
import { type ReactNode, useLayoutEffect, useMemo, useRef } from "react";
import type { OpenClip } from "../../engine/protocol.ts";
import { usePictures } from "../../stores/pictures.ts";
import { useSession } from "../../stores/session.ts";
import { displaySize } from "../viewer/draw.ts";

/** The small video at the playhead, as a player would show it. */
export function SmallMonitor({ clip }: { clip: OpenClip }): ReactNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const { frame, bitmaps } = usePictures();
  const results = useSession((session) => session.status.results);
  const scores = results?.series.at(0)?.fidelity;
  const fidelity = useMemo(() => (scores?.length ? meanOfInexact(scores) : undefined), [scores]);
  const { width, height } = displaySize(clip.video);

  useLayoutEffect(() => {
    const context = canvas.current?.getContext("2d");
    context?.reset();
    if (bitmaps.small?.width) context?.drawImage(bitmaps.small, 0, 0);
  });

  return (
    <section>
      <h2>
        Small video{" "}
        <small>
          {results && `${results.small.width}×${results.small.height}`}
          {results && results.temporalFactor > 1 && `, 1 frame in ${results.temporalFactor}`}
        </small>
      </h2>
      <canvas
        ref={canvas}
        {...results?.small}
        className="monitor"
        style={{ aspectRatio: width / height, width: `min(100%, ${(160 * width) / height}px)` }}
        role="img"
        aria-label={`The small video at frame ${frame}`}
      />
      {fidelity && (
        <p className="hint">
          Against {results?.small.width === clip.video.format.width ? "the frames that it keeps" : "a bicubic shrink"}:{" "}
          {fidelity.psnrY.toFixed(1)} dB in luma, {fidelity.psnrRgb.toFixed(1)} dB in RGB.
        </p>
      )}
    </section>
  );
}
