import type { Metric } from "@rescale/analysis/report";
import { formatBytes } from "@rescale/analysis/text";
import { exactNameOf } from "@rescale/core/model";
import { isKept } from "@rescale/core/pipeline";
import { frameCount, type Span } from "@rescale/core/video";
import { type PointerEvent, type ReactNode, useEffect, useMemo, useRef } from "react";
import type { OpenClip } from "../../engine/protocol.ts";
import { useCurves } from "../../stores/curves.ts";
import { encodesIn } from "../../stores/files.ts";
import { seek, usePlayback, worstFrame, zoomTimeline } from "../../stores/playback.ts";
import { useSession } from "../../stores/session.ts";
import { useView } from "../../stores/view.ts";
import { Chart, type ChartSeries } from "./Chart.tsx";
import { Lane } from "./Lane.tsx";
import "./Timeline.css";

const ZOOM_PER_WHEEL_PIXEL = 1.003;

/** The tracks and the charts on one axis of frames, under one playhead. */
export function Timeline({ clip }: { clip: OpenClip }): ReactNode {
  const { frame: playhead, range, loopsRange, window: zoomed } = usePlayback();
  const status = useSession((session) => session.status);
  const { results, compared } = status;
  const sides = useView((view) => view.sides);
  const worst = useMemo(() => worstFrame(status, sides), [status, sides]);
  const scrubber = useRef<HTMLDivElement>(null);
  const tab = useCurves((form) => form.tab);
  const frames = frameCount(clip.video.timing);
  const { job, vmaf } = useSession((session) => session.choices);
  const comparesFiles = clip.hasSource && job === "files";
  const runsModel = !clip.hasSource || job === "rescale";
  const shown = zoomed ?? { start: 0, count: frames };
  // A sample's results count from its own start.
  const first = results?.span.start ?? 0;
  const frame = playhead - first;
  const window = { ...shown, start: shown.start - first };
  const series = useMemo(
    (): ChartSeries[] =>
      comparesFiles
        ? encodesIn(compared).map(({ side, label, scores }) => ({ key: side, label, scores }))
        : (results?.series.map(({ model, label, scores }) => ({ key: exactNameOf(model) + label, label, scores })) ??
          []),
    [comparesFiles, compared, results],
  );
  const charted: Metric[] = vmaf ? ["vmaf", "psnrY", "ssimY"] : ["psnrY", "ssimY"];
  const packets = results?.series.at(0)?.packets;
  const packet = packets?.[frame];
  const score = series.at(0)?.scores[frame];
  const between =
    results && results.temporalFactor > 1 ? results.restored.map((_, at) => !isKept(at, results)) : undefined;
  const kind = between?.[frame] !== undefined && (between[frame] ? "in between" : "kept");

  const place = ({ start, count }: Span) => ({
    left: `${(100 * (start - shown.start)) / shown.count}%`,
    width: `${(100 * count) / shown.count}%`,
  });

  function frameAt(clientX: number): number {
    const { left = 0, width = 1 } = scrubber.current?.getBoundingClientRect() ?? {};
    return shown.start + ((clientX - left) / width) * shown.count;
  }

  useEffect(() => {
    const element = scrubber.current;
    function onWheel(event: WheelEvent): void {
      event.preventDefault();
      zoomTimeline(ZOOM_PER_WHEEL_PIXEL ** -event.deltaY, frameAt(event.clientX));
    }
    element?.addEventListener("wheel", onWheel, { passive: false });
    return () => element?.removeEventListener("wheel", onWheel);
  });

  function scrub({ currentTarget, pointerId, clientX, type }: PointerEvent<HTMLElement>): void {
    if (type === "pointerdown") currentTarget.setPointerCapture(pointerId);
    if (currentTarget.hasPointerCapture(pointerId)) seek(Math.floor(frameAt(clientX)));
  }

  return (
    <section className="timeline" aria-label="Timeline">
      <Lane name={clip.hasSource ? "Source" : "Frames"} window={window}>
        {zoomed && `${shown.start}–${shown.start + shown.count - 1}`}
        <button type="button" aria-label="Zoom the timeline out" disabled={!zoomed} onClick={() => zoomTimeline(1 / 2)}>
          −
        </button>
        <button type="button" aria-label="Zoom the timeline in" onClick={() => zoomTimeline(2)}>
          +
        </button>
      </Lane>
      {runsModel && (
        <>
          <Lane
            name="Small video"
            window={window}
            done={results?.shrunk.map((done, at) => done && !between?.[at]) ?? []}
            packets={packets}
          >
            {between?.[frame] ? "dropped" : packet && `${packet.key ? "key, " : ""}${formatBytes(packet.bytes)}`}
          </Lane>
          <Lane name="Restored" window={window} done={results?.restored ?? []} marked={between}>
            {kind}
          </Lane>
        </>
      )}
      {clip.hasSource &&
        job !== "fit" &&
        tab !== "curves" &&
        charted.map((metric) => (
          <Chart key={metric} metric={metric} series={series} window={window} frame={frame} between={between} />
        ))}
      {/* The arrow, Home and End keys are the page's shortcuts. */}
      <div
        ref={scrubber}
        className="scrubber"
        role="slider"
        tabIndex={0}
        aria-label="Playhead"
        aria-valuemin={0}
        aria-valuemax={frames - 1}
        aria-valuenow={playhead}
        aria-valuetext={`Frame ${playhead}${kind ? `, ${kind}` : ""}${score ? `, ${score.psnrY.toFixed(2)} dB` : ""}`}
        onPointerDown={scrub}
        onPointerMove={scrub}
      >
        {(tab === "curves" || loopsRange) && <div className="range" style={place(range)} />}
        {worst !== undefined && tab !== "curves" && (
          <div className="worst" style={place({ start: worst, count: 1 })}>
            <span data-flipped={worst > shown.start + shown.count / 2}>worst</span>
          </div>
        )}
        <div className="playhead" style={place({ start: playhead, count: 1 })} />
      </div>
    </section>
  );
}
