import { formatDuration } from "@rescale/analysis/text";
import { Check } from "lucide-react";
import type { ReactNode } from "react";
import type { OpenClip, Tab } from "../engine/protocol.ts";
import { enter, useCurves } from "../stores/curves.ts";
import { useWrittenFormat } from "../stores/depth.ts";
import { cancel, resume } from "../stores/foreground.ts";
import { isPlayable } from "../stores/player.ts";
import { useSession } from "../stores/session.ts";
import { sentence } from "./labels.ts";
import "./ViewBar.css";

const TAB_LABELS: Record<Tab, string> = {
  play: "Play",
  compare: "Compare",
  hidden: "What is hidden",
  profile: "Flicker",
  curves: "Rate–distortion",
};

function Tabs({ clip }: { clip: OpenClip }): ReactNode {
  const open = useCurves((form) => form.tab);
  const triesModel = useSession((session) => session.choices.job === "rescale");
  const ofSource: Tab[] = triesModel ? ["compare", "hidden", "profile", "curves"] : ["compare", "profile", "curves"];
  const tabs: Tab[] = clip.hasSource ? ofSource : isPlayable(clip) ? ["play", "compare"] : ["compare"];
  return (
    <nav className="tabs" aria-label="View">
      {tabs.map((tab) => (
        <button key={tab} type="button" aria-pressed={tab === open} onClick={() => enter(tab)}>
          {TAB_LABELS[tab]}
        </button>
      ))}
    </nav>
  );
}

/** Every part has a width of its own, so that nothing moves while the words change. */
function Activity({ clip }: { clip: OpenClip }): ReactNode {
  const tab = useCurves((form) => form.tab);
  const waitsForChoice = !useWrittenFormat(clip) && tab !== "curves";
  const { activity, progress, secondsLeft, error } = useSession((session) => session.status);
  const cancelled = useSession((session) => session.cancelledTask?.kind);
  const words = {
    working: progress?.task ?? "Starting",
    done: waitsForChoice ? "Waiting for your choice" : "Done",
    cancelled: cancelled ? `Cancelled: the ${cancelled} is not finished` : "Cancelled",
    failed: "",
  }[activity];
  return (
    <div className="activity" data-activity={activity}>
      {activity === "done" && !waitsForChoice && <Check size={14} aria-hidden />}
      <p role="status" title={words}>
        {words}
      </p>
      {error && <p role="alert">{sentence(error)}</p>}
      {activity === "working" && (
        <>
          <progress aria-label="Progress" value={progress?.done || undefined} max={progress?.total} />
          <span>{secondsLeft !== undefined && `${formatDuration(secondsLeft)} left`}</span>
        </>
      )}
      {activity !== "done" && (
        <button type="button" onClick={activity === "working" ? cancel : resume}>
          {{ working: "Cancel", cancelled: "Resume", failed: "Try again" }[activity]}
        </button>
      )}
    </div>
  );
}

export function ViewBar({ clip }: { clip: OpenClip }): ReactNode {
  const isPlaying = useCurves((form) => form.tab === "play");
  return (
    <div className="view-bar">
      <Tabs clip={clip} />
      {!isPlaying && <Activity clip={clip} />}
    </div>
  );
}
