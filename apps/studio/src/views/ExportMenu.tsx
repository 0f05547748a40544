import { isEightBitSdr, playsInBrowsers } from "@rescale/core/media";
import { chainOf } from "@rescale/core/model";
import { describeDepth } from "@rescale/core/video";
import { obstacleToRestoring } from "@rescale/player/restorable";
import { Download } from "lucide-react";
import { type ReactNode, useRef } from "react";
import type { OpenClip } from "../engine/protocol.ts";
import { shownMetric, useCurves } from "../stores/curves.ts";
import { useWrittenFormat } from "../stores/depth.ts";
import { type ExportKind, exportAs } from "../stores/exports.ts";
import { saveFit, useCurrentFit } from "../stores/fit.ts";
import { settingsOf, useSession } from "../stores/session.ts";
import { exportLadder } from "../stores/web-export.ts";

export function ExportMenu({ clip }: { clip: OpenClip }): ReactNode {
  const status = useSession((session) => session.status);
  const { compared } = status;
  const written = useWrittenFormat(clip);
  const results = written && status.results;
  const isDeep = !isEightBitSdr(clip.video.format);
  const depth = written && (isDeep || !isEightBitSdr(written)) ? `${describeDepth(written)}. ` : "";
  const comparesFiles = useSession((session) => clip.hasSource && session.choices.job === "files");
  const fits = useSession((session) => !clip.madeWith && session.choices.job === "fit");
  const fit = useCurrentFit();
  const foregroundTask = useSession((session) => session.foregroundTask?.kind);
  const { encoding } = settingsOf(useSession((session) => session.choices));
  const model = clip.madeWith?.model ?? results?.series.at(0)?.model;
  const isLive = model !== undefined && !obstacleToRestoring(chainOf(model));
  const points = status.curves?.points;
  const { tab, metric: chosen } = useCurves();
  const metric = shownMetric(chosen, status);
  const lossless = encoding.codec === "lossless";
  const menu = useRef<HTMLDivElement>(null);

  function item(
    kind: ExportKind | "ladder",
    label: string,
    detail: string,
    enabled = results !== undefined,
  ): ReactNode {
    return (
      <button
        type="button"
        disabled={!enabled || foregroundTask !== undefined}
        onClick={() => {
          // A `popoverTarget` would not do: the click disables the button before the browser acts on it.
          menu.current?.hidePopover();
          if (kind === "ladder") exportLadder();
          else exportAs(kind);
        }}
      >
        {label} <small>{detail}</small>
      </button>
    );
  }
  const scored = !fits && ((comparesFiles ? compared : results)?.complete ?? false);
  const ofCurves = tab === "curves" && points?.[0] !== undefined;
  const [page, scores] = comparesFiles ? (["files.html", "files"] as const) : (["report.html", "scores"] as const);
  const result = clip.hasSource || clip.madeWith ? "Restored" : "Upscaled";
  const waiting = "When every frame is scored";
  function describeWeb(): string {
    if (!isLive) return "For the model Live, which restores while it plays";
    if (isDeep)
      return clip.madeWith
        ? "It is 8-bit SDR, so it is made from the source"
        : "A zip with the player, a page, and the video as H.264 in 8-bit SDR";
    const own = clip.madeWith ? clip.madeWith.encoding : encoding;
    if (!own || playsInBrowsers(own)) return "A zip with the small video, the player and a page";
    return `A zip with the player and a page. ${clip.madeWith ? "Only some browsers play its codec" : "The video is encoded again, as H.264"}`;
  }
  return (
    <>
      <button type="button" className="primary" popoverTarget="exports">
        <Download size={16} aria-hidden /> Export
      </button>
      <div ref={menu} id="exports" popover="auto" className="menu">
        {foregroundTask && <p className="hint">Wait for the {foregroundTask} that is running, or cancel it.</p>}
        {status.wholeSeconds !== undefined && (
          <p className="hint">Videos are of the whole clip, and scores of the sample.</p>
        )}
        {clip.hasSource &&
          item(
            "ladder",
            "Export for the web",
            "A zip with an HLS stream for any player, and a page that restores it",
            written !== undefined,
          )}
        {fits && (
          <button type="button" disabled={!fit} popoverTarget="exports" onClick={() => fit && saveFit(fit)}>
            Small video (MP4) <small>The file that was fitted to the size</small>
          </button>
        )}
        {!comparesFiles && !fits && (
          <>
            {clip.hasSource &&
              item(
                "small",
                `Small video (${lossless ? "MKV" : "MP4"})`,
                `${depth}Restores itself when dropped here, and ${playsInBrowsers(encoding) ? "its picture plays in every browser" : "is an ordinary video"}`,
              )}
            {(clip.hasSource || clip.madeWith) &&
              item("web", "One video with the player", describeWeb(), isLive && !(isDeep && clip.madeWith))}
            {item(
              "restored.mp4",
              `${result} video (MP4)`,
              `${depth}${written && !isEightBitSdr(written) ? "HEVC" : "H.264"} at high quality, for watching`,
            )}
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
