import { X } from "lucide-react";
import type { ReactNode } from "react";
import { useCurves } from "../stores/curves.ts";
import { useSession } from "../stores/session.ts";
import { BenchDialog } from "./BenchDialog.tsx";
import { CurvesPanel } from "./curves/CurvesPanel.tsx";
import { DropTarget } from "./DropTarget.tsx";
import { Header } from "./Header.tsx";
import { IconButton } from "./IconButton.tsx";
import { sentence } from "./labels.ts";
import { ModelPicker } from "./ModelPicker.tsx";
import { OnTop } from "./OnTop.tsx";
import { QueueDialog } from "./QueueDialog.tsx";
import { ShortcutHelp, useShortcuts } from "./shortcuts.tsx";
import { Sidebar } from "./sidebar/Sidebar.tsx";
import { Transport } from "./Transport.tsx";
import { TrialDialog } from "./TrialDialog.tsx";
import { Timeline } from "./timeline/Timeline.tsx";
import { ViewBar } from "./ViewBar.tsx";
import { HiddenPanel } from "./viewer/HiddenPanel.tsx";
import { PlayerPanel } from "./viewer/PlayerPanel.tsx";
import { ProfilePanel } from "./viewer/ProfilePanel.tsx";
import { Viewer } from "./viewer/Viewer.tsx";
import { Welcome } from "./Welcome.tsx";
import "./App.css";

const TABS = { play: PlayerPanel, compare: Viewer, hidden: HiddenPanel, profile: ProfilePanel, curves: CurvesPanel };

export function App(): ReactNode {
  const clip = useSession((session) => session.clip);
  const tab = useCurves((form) => form.tab);
  const Tab = TABS[tab];
  useShortcuts();
  return (
    <div className="app">
      <Header />
      <OnTop>
        <Notices />
      </OnTop>
      {clip ? (
        <main className="workspace">
          <ViewBar clip={clip} />
          <Tab clip={clip} />
          {tab !== "play" && <Transport clip={clip} />}
          {tab !== "play" && <Timeline clip={clip} />}
          <Sidebar clip={clip} />
        </main>
      ) : (
        <Welcome />
      )}
      <QueueDialog />
      <ModelPicker />
      <BenchDialog />
      <TrialDialog />
      <DropTarget />
      <ShortcutHelp />
    </div>
  );
}

function Notices(): ReactNode {
  const problem = useSession((session) => session.problem);
  const opening = useSession((session) => session.opening);
  return (
    <div className="notices">
      <div role="status">{opening !== undefined && <p className="notice">Opening {opening}…</p>}</div>
      {problem && (
        <div className="notice problem" role="alert">
          <p>{sentence(problem)}</p>
          <IconButton label="Dismiss" icon={X} onClick={() => useSession.setState({ problem: undefined })} />
        </div>
      )}
    </div>
  );
}
