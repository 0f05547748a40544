import { formatBytes, frameCount } from "@rescale/core";
import type { PointerEvent, ReactNode } from "react";
import type { OpenClip } from "../../engine/protocol.ts";
import { seek, usePlayback } from "../../stores/playback.ts";
import { useSession } from "../../stores/session.ts";
import { Chart, METRICS } from "./Chart.tsx";
import { Lane } from "./Lane.tsx";
import "./Timeline.css";

/** The tracks and the charts on one axis of frames, under one playhead. */
export function Timeline({ clip }: { clip: OpenClip }): ReactNode {
  const frame = usePlayback((playback) => playback.frame);
  const results = useSession((session) => session.status.results);
  const frames = frameCount(clip.video.timing);
  const series = results?.series ?? [];
  const packets = series.at(0)?.packets;
  const packet = packets?.at(frame);
  const score = series.at(0)?.scores[frame];

  function scrub({ currentTarget, pointerId, clientX, type }: PointerEvent<HTMLElement>): void {
    if (type === "pointerdown") currentTarget.setPointerCapture(pointerId);
    const { left, width } = currentTarget.getBoundingClientRect();
    if (currentTarget.hasPointerCapture(pointerId)) seek(Math.floor(((clientX - left) / width) * frames));
  }

  return (
    <section className="timeline" aria-label="Timeline">
      {!clip.madeWith && <Lane name="Source" frames={frames} />}
      <Lane name="Small video" frames={frames} done={results?.shrunk ?? []} packets={packets}>
        {packet && `${packet.key ? "key, " : ""}${formatBytes(packet.bytes)}`}
      </Lane>
      <Lane name="Restored" frames={frames} done={results?.restored ?? []} />
      {!clip.madeWith && METRICS.map((metric) => <Chart key={metric.key} {...{ metric, series, frames, frame }} />)}
      {/* The arrow, Home and End keys are the page's shortcuts. */}
      <div
        className="scrubber"
        role="slider"
        tabIndex={0}
        aria-label="Playhead"
        aria-valuemin={0}
        aria-valuemax={frames - 1}
        aria-valuenow={frame}
        aria-valuetext={`Frame ${frame}${score ? `, ${score.psnrY.toFixed(2)} dB` : ""}`}
        onPointerDown={scrub}
        onPointerMove={scrub}
      >
        <div className="playhead" style={{ left: `${(100 * frame) / frames}%`, width: `${100 / frames}%` }} />
      </div>
    </section>
  );
}
