import { durationSeconds, frameCount } from "@rescale/core/video";
import { Cpu, Gauge, Keyboard } from "lucide-react";
import type { ReactNode } from "react";
import type { OpenClip, Tab } from "../engine/protocol.ts";
import { useBench } from "../stores/bench.ts";
import { enter, useCurves } from "../stores/curves.ts";
import { useQueue } from "../stores/queue.ts";
import { useSession } from "../stores/session.ts";
import { ExportMenu } from "./ExportMenu.tsx";
import { IconButton } from "./IconButton.tsx";
import { BACKEND_LABELS } from "./labels.ts";
import { OpenButton } from "./OpenButton.tsx";

function describe({ video: { format, timing } }: OpenClip): string {
  const frames = frameCount(timing);
  const rate = Number((frames / durationSeconds(timing)).toFixed(2));
  return `${format.width}×${format.height} · ${frames} ${frames === 1 ? "frame" : "frames"} · ${rate} fps`;
}

function Tabs(): ReactNode {
  const open = useCurves((form) => form.tab);
  const comparesFiles = useSession((session) => session.choices.job === "files");
  const button = (tab: Tab, label: string): ReactNode => (
    <button type="button" aria-pressed={tab === open} onClick={() => enter(tab)}>
      {label}
    </button>
  );
  return (
    <nav className="tabs" aria-label="View">
      {button("compare", "Compare")}
      {!comparesFiles && button("hidden", "What is hidden")}
      {button("profile", "Over time")}
      {button("curves", "Rate–distortion")}
    </nav>
  );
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
  const backend = useSession((session) => session.status.backend);
  return (
    <header className="header">
      <h1>
        <img src={`${import.meta.env.BASE_URL}icon.svg`} alt="" width={20} height={20} /> Rescale Studio
      </h1>
      {!clip && <Tools />}
      {clip && (
        <>
          <p className="clip-name">
            <bdi>{clip.name}</bdi> <span>{describe(clip)}</span>
          </p>
          {clip.hasSource && <Tabs />}
          {backend && (
            <p className="backend" data-testid="backend">
              <Cpu size={14} aria-hidden /> {BACKEND_LABELS[backend.name]} <span>{backend.device}</span>
            </p>
          )}
          <Tools />
          <IconButton label="Keyboard shortcuts" icon={Keyboard} popoverTarget="shortcuts" />
          <OpenButton label="Open" />
          <ExportMenu clip={clip} />
        </>
      )}
    </header>
  );
}
