import { meanOfInexact, rateOf } from "@rescale/analysis/report";
import { formatBytes, formatKbit } from "@rescale/analysis/text";
import type { VideoInfo } from "@rescale/core/video";
import { type ReactNode, useLayoutEffect, useMemo, useRef } from "react";
import { usePictures } from "../../stores/pictures.ts";
import { useSession } from "../../stores/session.ts";

/** The small video at the playhead, as a player would show it. `video` is the part of the clip that is worked on. */
export function SmallMonitor({ video }: { video: VideoInfo }): ReactNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const { frame, bitmaps } = usePictures();
  const results = useSession((session) => session.status.results);
  const { fidelity: scores, packets } = results?.series.at(0) ?? {};
  const fidelity = useMemo(() => (scores?.length ? meanOfInexact(scores) : undefined), [scores]);
  const rate = packets && rateOf(packets, video);

  useLayoutEffect(() => {
    const context = canvas.current?.getContext("2d");
    context?.reset();
    if (bitmaps.small?.width) context?.drawImage(bitmaps.small, 0, 0);
  });

  return (
    <section className="small-video">
      <canvas
        ref={canvas}
        {...results?.small}
        className="monitor"
        role="img"
        aria-label={`The small video at frame ${frame}`}
      />
      <div>
        <h2>Small video</h2>
        <p>
          {results && `${results.small.width}×${results.small.height}`}
          {results && results.temporalFactor > 1 && `, 1 frame in ${results.temporalFactor}`}
        </p>
        <p>{rate && `${formatBytes(rate.bytes)} · ${formatKbit(rate.kbitPerSecond)} kbit/s`}</p>
        {fidelity && (
          <p className="hint" title={`PSNR-Y. In RGB it is ${fidelity.psnrRgb.toFixed(1)} dB`}>
            {fidelity.psnrY.toFixed(1)} dB against{" "}
            {results?.small.width === video.format.width ? "the source" : "bicubic"}
          </p>
        )}
      </div>
    </section>
  );
}
