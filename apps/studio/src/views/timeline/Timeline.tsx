import type { Metric } from "@rescale/analysis/report";
import { formatBytes, labelOf } from "@rescale/analysis/text";
import { exactNameOf } from "@rescale/core/model";
import { isKept } from "@rescale/core/pipeline";
import { frameCount, type Span } from "@rescale/core/video";
import { type PointerEvent, type ReactNode, useMemo } from "react";
import type { OpenClip } from "../../engine/protocol.ts";
import { useCurves } from "../../stores/curves.ts";
import { encodesIn } from "../../stores/files.ts";
import { seek, usePlayback } from "../../stores/playback.ts";
import { useSession } from "../../stores/session.ts";
import { Chart, type Series } from "./Chart.tsx";
import { Lane } from "./Lane.tsx";
import "./Timeline.css";

/** The tracks and the charts on one axis of frames, under one playhead. */
export function Timeline({ clip }: { clip: OpenClip }): ReactNode {
  const { frame, range, loopsRange } = usePlayback();
  const results = useSession((session) => session.status.results);
  const tab = useCurves((form) => form.tab);
  const frames = frameCount(clip.video.timing);
  const compared = useSession((session) => session.status.compared);
  const { job, vmaf } = useSession((session) => session.choices);
  const comparesFiles = clip.hasSource && job === "files";
  const series = useMemo(
    (): Series[] =>
      comparesFiles
        ? encodesIn(compared).map(({ side, label, scores }) => ({ key: side, label, scores }))
        : (results?.series.map(({ model, scores }) => ({ key: exactNameOf(model), label: labelOf(model), scores })) ??
          []),
    [comparesFiles, compared, results],
  );
  const charted: Metric[] = vmaf ? ["vmaf", "psnrY", "ssimY"] : ["psnrY", "ssimY"];
  const packets = results?.series.at(0)?.packets;
  const packet = packets?.at(frame);
  const score = series.at(0)?.scores[frame];
  const between =
    results && results.temporalFactor > 1 ? results.restored.map((_, at) => !isKept(at, results)) : undefined;
  const kind = between && (between[frame] ? "in between" : "kept");

  const place = ({ start, count }: Span) => ({
    left: `${(100 * start) / frames}%`,
    width: `${(100 * count) / frames}%`,
  });

  function scrub({ currentTarget, pointerId, clientX, type }: PointerEvent<HTMLElement>): void {
    if (type === "pointerdown") currentTarget.setPointerCapture(pointerId);
    const { left, width } = currentTarget.getBoundingClientRect();
    if (currentTarget.hasPointerCapture(pointerId)) seek(Math.floor(((clientX - left) / width) * frames));
  }

  return (
    <section className="timeline" aria-label="Timeline">
      {clip.hasSource && <Lane name="Source" frames={frames} />}
      {!comparesFiles && (
        <>
          <Lane
            name="Small video"
            frames={frames}
            done={results?.shrunk.map((done, at) => done && !between?.[at]) ?? []}
            packets={packets}
          >
            {between?.[frame] ? "dropped" : packet && `${packet.key ? "key, " : ""}${formatBytes(packet.bytes)}`}
          </Lane>
          <Lane name="Restored" frames={frames} done={results?.restored ?? []} marked={between}>
            {kind}
          </Lane>
        </>
      )}
      {clip.hasSource &&
        tab !== "curves" &&
        charted.map((metric) => <Chart key={metric} {...{ metric, series, frames, frame, between }} />)}
      {/* The arrow, Home and End keys are the page's shortcuts. */}
      <div
        className="scrubber"
        role="slider"
        tabIndex={0}
        aria-label="Playhead"
        aria-valuemin={0}
        aria-valuemax={frames - 1}
        aria-valuenow={frame}
        aria-valuetext={`Frame ${frame}${kind ? `, ${kind}` : ""}${score ? `, ${score.psnrY.toFixed(2)} dB` : ""}`}
        onPointerDown={scrub}
        onPointerMove={scrub}
      >
        {(tab === "curves" || loopsRange) && <div className="range" style={place(range)} />}
        <div className="playhead" style={place({ start: frame, count: 1 })} />
      </div>
    </section>
  );
}
