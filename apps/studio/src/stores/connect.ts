import { resetCurves } from "./curves.ts";
import { useFit } from "./fit.ts";
import { NO_PICTURES, showFrame, usePictures } from "./pictures.ts";
import { usePlayback } from "./playback.ts";
import { useSession } from "./session.ts";
import { FITTED, useView } from "./view.ts";

function refreshPictures(): void {
  if (useSession.getState().clip) void showFrame(usePlayback.getState().frame, [...useView.getState().sides, "small"]);
}

/** How the stores follow one another. */
export function connectStores(): void {
  useSession.subscribe(({ clip, status, choices }, before) => {
    if (clip && clip !== before.clip) {
      resetCurves(clip);
      usePictures.setState(NO_PICTURES);
      usePlayback.setState({ frame: 0, playing: false });
      useView.setState({ ...FITTED, split: 0.5, sides: [clip.madeWith ? "plain" : "source", "restored"] });
    }
    if (clip !== before.clip || choices !== before.choices) useFit.setState({ fit: undefined });
    if (status !== before.status) refreshPictures();
  });
  usePlayback.subscribe(({ frame }, before) => frame !== before.frame && refreshPictures());
  useView.subscribe(({ sides }, before) => sides !== before.sides && refreshPictures());
}
