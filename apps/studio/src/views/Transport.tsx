import { formatDuration } from "@rescale/analysis/text";
import { frameEdges } from "@rescale/core/video";
import { Check, Minus, Pause, Play, Plus, Repeat, StepBack, StepForward, TrendingDown } from "lucide-react";
import { type ReactNode, useMemo } from "react";
import type { OpenClip } from "../engine/protocol.ts";
import { useCurves } from "../stores/curves.ts";
import { engine } from "../stores/engine.ts";
import { seekWorst, step, toggleLoop, togglePlay, usePlayback } from "../stores/playback.ts";
import { useSession } from "../stores/session.ts";
import { FITTED, stepZoom, useView, zoomTo } from "../stores/view.ts";
import { IconButton } from "./IconButton.tsx";
import { sentence, timecode } from "./labels.ts";
import { ViewerTools } from "./viewer/ViewerTools.tsx";
import "./Transport.css";

export function Transport({ clip }: { clip: OpenClip }): ReactNode {
  const { frame, playing, loopsRange } = usePlayback();
  const tab = useCurves((form) => form.tab);
  const edges = useMemo(() => frameEdges(clip.video.timing), [clip]);
  return (
    <section className="transport" aria-label="Playback">
      <IconButton label="Previous frame" icon={StepBack} onClick={() => step(-1)} />
      <IconButton label={playing ? "Pause" : "Play"} icon={playing ? Pause : Play} onClick={togglePlay} />
      <IconButton label="Next frame" icon={StepForward} onClick={() => step(1)} />
      <IconButton label="Loop the marked range" icon={Repeat} aria-pressed={loopsRange} onClick={toggleLoop} />
      {clip.hasSource && <IconButton label="Go to the worst frame" icon={TrendingDown} onClick={seekWorst} />}
      <p className="position">
        {timecode(Math.max(0, (edges[frame] ?? 0) - edges[0]))} <span>frame {frame}</span>
      </p>
      <Activity />
      {(tab === "compare" || tab === "hidden") && <ZoomControls />}
      {tab === "compare" && <ViewerTools />}
    </section>
  );
}

function Activity(): ReactNode {
  const { activity, progress, error } = useSession((session) => session.status);
  const words = { working: progress?.task ?? "Starting", done: "Done", cancelled: "Cancelled", failed: "" }[activity];
  return (
    <div className="activity" data-activity={activity}>
      {activity === "done" && <Check size={14} aria-hidden />}
      <p role="status">{words}</p>
      {error && <p role="alert">{sentence(error)}</p>}
      {activity === "working" && (
        <>
          <progress aria-label="Progress" value={progress?.done || undefined} max={progress?.total} />
          {progress && (
            <span>
              {progress.done}/{progress.total}
              {progress.secondsLeft !== undefined && ` · ${formatDuration(progress.secondsLeft)} left`}
            </span>
          )}
        </>
      )}
      {activity !== "done" && (
        <button type="button" onClick={() => (activity === "working" ? engine.cancel() : engine.resume())}>
          {{ working: "Cancel", cancelled: "Resume", failed: "Try again" }[activity]}
        </button>
      )}
    </div>
  );
}

function ZoomControls(): ReactNode {
  const zoom = useView((view) => view.zoom ?? view.fit);
  return (
    <>
      <IconButton label="Zoom out" icon={Minus} onClick={() => stepZoom(-1)} />
      <span className="zoom" data-testid="zoom">
        {Math.round(100 * zoom)}%
      </span>
      <IconButton label="Zoom in" icon={Plus} onClick={() => stepZoom(1)} />
      <button type="button" className="quiet" onClick={() => useView.setState(FITTED)}>
        Fit
      </button>
      <button type="button" className="quiet" onClick={() => zoomTo(1)}>
        1:1
      </button>
    </>
  );
}
