import { Download } from "lucide-react";
import { type ReactNode, useRef } from "react";
import type { OpenClip } from "../engine/protocol.ts";
import { shownMetric, useCurves } from "../stores/curves.ts";
import { type ExportKind, exportAs } from "../stores/exports.ts";
import { useSession } from "../stores/session.ts";

export function ExportMenu({ clip }: { clip: OpenClip }): ReactNode {
  const status = useSession((session) => session.status);
  const { results, compared } = status;
  const comparesFiles = useSession((session) => clip.hasSource && session.choices.job === "files");
  const foregroundTask = useSession((session) => session.foregroundTask);
  const points = status.curves?.points;
  const { tab, metric: chosen } = useCurves();
  const metric = shownMetric(chosen, status);
  const lossless = useSession((session) => session.choices.codec === "lossless");
  const menu = useRef<HTMLDivElement>(null);

  function item(kind: ExportKind, label: string, detail: string, enabled = results !== undefined): ReactNode {
    return (
      <button
        type="button"
        disabled={!enabled || foregroundTask !== undefined}
        onClick={() => {
          // A `popoverTarget` would not do: the click disables the button before the browser acts on it.
          menu.current?.hidePopover();
          exportAs(kind);
        }}
      >
        {label} <small>{detail}</small>
      </button>
    );
  }
  const scored = (comparesFiles ? compared : results)?.complete ?? false;
  const ofCurves = tab === "curves" && points?.[0] !== undefined;
  const [page, scores] = comparesFiles ? (["files.html", "files"] as const) : (["report.html", "scores"] as const);
  const result = clip.hasSource || clip.madeWith ? "Restored" : "Upscaled";
  const waiting = "When every frame is scored";
  return (
    <>
      <button type="button" className="primary" popoverTarget="exports">
        <Download size={16} aria-hidden /> {foregroundTask === "export" ? "Exporting…" : "Export"}
      </button>
      <div ref={menu} id="exports" popover="auto" className="menu">
        {!comparesFiles && (
          <>
            {clip.hasSource &&
              item(
                "small",
                `Small video (${lossless ? "MKV" : "MP4"})`,
                "Restores itself when dropped here, and plays anywhere",
              )}
            {item("restored.mp4", `${result} video (MP4)`, "H.264 at high quality, for watching")}
            {item("restored.mkv", `${result} video (MKV)`, "Lossless: exactly the restored pixels")}
            {item("restored.y4m", `${result} video (Y4M)`, "The YUV planes, uncompressed, for other tools")}
          </>
        )}
        {clip.hasSource &&
          item(
            ofCurves ? "curves.html" : page,
            "Report (HTML)",
            ofCurves || scored ? "One file to send: verdict, charts and worst frames" : waiting,
            ofCurves || scored,
          )}
        {clip.hasSource &&
          item(
            `${scores}.csv`,
            "Scores (CSV)",
            scored ? `A row for each frame and ${comparesFiles ? "file" : "method"}` : waiting,
            scored,
          )}
        {clip.hasSource &&
          item(`${scores}.json`, "Scores (JSON)", scored ? "Frames, means, bytes and settings" : waiting, scored)}
        {points?.[0] && (
          <>
            {item("curves.csv", "Curves (CSV)", "A row for each point")}
            {item("curves.json", "Curves (JSON)", "Points, frames, BD figures and the summary")}
            {item("curves.svg", "Curves (SVG)", "The chart, on white", points[0][metric] !== null)}
          </>
        )}
      </div>
    </>
  );
}
