import { isFileSide, type Results, type Side, type Status } from "../engine/protocol.ts";
import { enter, useCurves } from "./curves.ts";
import { engine } from "./engine.ts";
import { encodesIn, methodSides, usualSides } from "./files.ts";
import { hasUnsavedFit, useFit } from "./fit.ts";
import { useLadder } from "./ladder.ts";
import { NO_PICTURES, showFrame, usePictures } from "./pictures.ts";
import { resetPlayback, usePlayback } from "./playback.ts";
import { isPlayable } from "./player.ts";
import { pageAt, showProfiles, useProfile } from "./profile.ts";
import { hasUnsavedResults } from "./queue.ts";
import { recallChoices } from "./remember.ts";
import { useSession } from "./session.ts";
import { connectSound } from "./sound.ts";
import { comparedTracks, FITTED, HIDDEN_TRACKS, useView } from "./view.ts";

/** `shownFrame` is given when only the playhead has moved, from there. */
function refreshPictures(shownFrame?: number): void {
  const { tab } = useCurves.getState();
  const { clip } = useSession.getState();
  const { frame } = usePlayback.getState();
  if (!clip) return;
  const tracks = tab === "hidden" ? HIDDEN_TRACKS : comparedTracks(useView.getState());
  void showFrame(frame, [...tracks, "small"]);
  if (tab !== "profile") return;
  const page = pageAt(clip, frame);
  if (shownFrame === undefined || pageAt(clip, shownFrame).start !== page.start) showProfiles(page);
}

/** A side whose file has gone gives way, and so does the source beside itself. */
function followFiles(offered: Side[]): void {
  const { sides } = useView.getState();
  const hasGone = sides.some((side) => isFileSide(side) && !offered.includes(side));
  if (hasGone || (sides[0] === sides[1] && offered.length > 0)) useView.setState({ sides: usualSides() });
}

/** So does a baseline that the chosen method has not. */
function followMethods({ series }: Results): void {
  const offered = methodSides(series);
  const hasGone = (side: Side): boolean => (side === "plain" || side === "full") && !offered[side];
  if (useView.getState().sides.some(hasGone)) useView.setState({ sides: usualSides() });
}

let shownSample: string | undefined;

/** A sample would be a sliver of the whole timeline. */
function followSample({ results, wholeSeconds }: Status): void {
  const window = wholeSeconds === undefined ? undefined : results?.span;
  if (!results || JSON.stringify(window) === shownSample) return;
  shownSample = JSON.stringify(window);
  usePlayback.setState({ window });
}

function warnOfLoss(event: BeforeUnloadEvent): void {
  if (useSession.getState().foregroundTask || hasUnsavedFit() || hasUnsavedResults()) event.preventDefault();
}

/** How the stores follow one another. */
export function connectStores(): void {
  useSession.subscribe(({ clip, input, status, choices }, before) => {
    if (clip && clip !== before.clip) {
      // A trim opens the same source anew, and by then the user may have moved on to another tab.
      const isSameSource = input === before.input && clip.hasSource && before.clip?.hasSource;
      if (!isSameSource) enter(isPlayable(clip) ? "play" : "compare");
      usePictures.setState(NO_PICTURES);
      resetPlayback(clip);
      shownSample = undefined;
      void engine.scheduler.seek(0);
      useProfile.setState({ row: Math.floor(clip.video.format.height / 2), bitmaps: {} });
      useView.setState({
        ...FITTED,
        split: 0.5,
        hiddenLines: [],
        rates: undefined,
        sides: usualSides(),
      });
    }
    const isOtherJob = choices.job !== before.choices.job;
    if (isOtherJob && useCurves.getState().tab === "hidden") enter("compare");
    if (clip?.hasSource && (isOtherJob || choices.rival !== before.choices.rival))
      useView.setState({ sides: usualSides() });
    if (status.compared && status.compared !== before.status.compared)
      followFiles(encodesIn(status.compared).map(({ side }) => side));
    if (input !== before.input) {
      useFit.setState({ fit: undefined });
      useLadder.setState({ made: undefined });
    }
    if (status.results && status.results !== before.status.results && clip?.hasSource) followMethods(status.results);
    followSample(status);
    if (status !== before.status) refreshPictures();
  });
  useFit.subscribe(({ target, size, vmaf }, before) => {
    const isRetyped = target !== before.target || size !== before.size || vmaf !== before.vmaf;
    if (isRetyped) useSession.setState({ problem: undefined });
  });
  usePlayback.subscribe(({ frame }, before) => frame !== before.frame && refreshPictures(before.frame));
  useView.subscribe(({ sides, mode }, before) => (sides !== before.sides || mode !== before.mode) && refreshPictures());
  useCurves.subscribe(({ tab }, before) => tab !== before.tab && refreshPictures());
  useProfile.subscribe(({ row }, before) => row !== before.row && refreshPictures());
  globalThis.VideoEncoder?.isConfigSupported({
    codec: "av01.0.04M.08",
    width: 640,
    height: 360,
    bitrateMode: "quantizer",
  })
    .then(({ supported }) => useSession.setState({ hasAv1: supported }))
    .catch(() => {});
  addEventListener("beforeunload", warnOfLoss);
  connectSound();
  void recallChoices();
}
