import { isEightBitSdr } from "@rescale/core/media";
import { describeDepth, durationSeconds, frameCount } from "@rescale/core/video";
import { Gauge, Keyboard } from "lucide-react";
import type { ReactNode } from "react";
import type { OpenClip } from "../engine/protocol.ts";
import { useBench } from "../stores/bench.ts";
import { useQueue } from "../stores/queue.ts";
import { useSession } from "../stores/session.ts";
import { ExportMenu } from "./ExportMenu.tsx";
import { IconButton } from "./IconButton.tsx";
import { JobSwitch } from "./JobSwitch.tsx";
import { OpenButton } from "./OpenButton.tsx";

function describe({ video: { format, timing } }: OpenClip): string {
  const frames = frameCount(timing);
  const rate = Number((frames / durationSeconds(timing)).toFixed(2));
  const depth = isEightBitSdr(format) ? "" : ` · ${describeDepth(format)}`;
  return `${format.width}×${format.height} · ${frames} ${frames === 1 ? "frame" : "frames"} · ${rate} fps${depth}`;
}

function Tools(): ReactNode {
  const queued = useQueue((queue) => queue.entries.length);
  return (
    <div className="tools">
      {queued > 0 && (
        <button type="button" onClick={() => useQueue.setState({ shown: true })}>
          Queue ({queued})
        </button>
      )}
      <IconButton label="Benchmark" icon={Gauge} onClick={() => useBench.setState({ shown: true })} />
    </div>
  );
}

export function Header(): ReactNode {
  const clip = useSession((session) => session.clip);
  return (
    <header className="header">
      <h1>
        <img src={`${import.meta.env.BASE_URL}icon.svg`} alt="" width={20} height={20} /> Rescale Studio
      </h1>
      {!clip && <Tools />}
      {clip && (
        <>
          <p className="clip-name">
            <bdi title={clip.name}>{clip.name}</bdi> <span>{describe(clip)}</span>
          </p>
          {!clip.madeWith && <JobSwitch />}
          <Tools />
          <IconButton label="Keyboard shortcuts" icon={Keyboard} popoverTarget="shortcuts" />
          <OpenButton label="Open" />
          <ExportMenu clip={clip} />
        </>
      )}
    </header>
  );
}
