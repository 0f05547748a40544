import { frameEdges, hdrOf } from "@rescale/core/video";
import { Minus, Pause, Play, Plus, Repeat, StepBack, StepForward, TrendingDown, Volume2, VolumeX } from "lucide-react";
import { type ReactNode, useMemo } from "react";
import type { OpenClip } from "../engine/protocol.ts";
import { useCurves } from "../stores/curves.ts";
import { seekWorst, step, toggleLoop, togglePlay, usePlayback } from "../stores/playback.ts";
import { FITTED, stepZoom, useView, zoomTo } from "../stores/view.ts";
import { IconButton } from "./IconButton.tsx";
import { timecode } from "./labels.ts";
import { ViewerTools } from "./viewer/ViewerTools.tsx";
import "./Transport.css";

export function Transport({ clip }: { clip: OpenClip }): ReactNode {
  const { frame, playing, loopsRange, muted } = usePlayback();
  const tab = useCurves((form) => form.tab);
  const edges = useMemo(() => frameEdges(clip.video.timing), [clip]);
  return (
    <section className="transport" aria-label="Playback">
      <IconButton label="Previous frame" icon={StepBack} onClick={() => step(-1)} />
      <IconButton label={playing ? "Pause" : "Play"} icon={playing ? Pause : Play} onClick={togglePlay} />
      <IconButton label="Next frame" icon={StepForward} onClick={() => step(1)} />
      <IconButton label="Loop the marked range" icon={Repeat} aria-pressed={loopsRange} onClick={toggleLoop} />
      <IconButton
        label="Mute"
        icon={muted ? VolumeX : Volume2}
        aria-pressed={muted}
        onClick={() => usePlayback.setState({ muted: !muted })}
      />
      {clip.hasSource && <IconButton label="Go to the worst frame" icon={TrendingDown} onClick={seekWorst} />}
      <p className="position">
        {timecode(Math.max(0, (edges[frame] ?? 0) - edges[0]))} <span>frame {frame}</span>
        {tab !== "curves" && hdrOf(clip.video.format) && <span>· HDR is shown tone-mapped</span>}
      </p>
      {(tab === "compare" || tab === "hidden") && <ZoomControls />}
      {tab === "compare" && <ViewerTools />}
    </section>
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
