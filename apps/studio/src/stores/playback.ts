import { frameCount, frameEdges } from "@rescale/core";
import { create } from "zustand";
import { engine } from "./engine.ts";
import { usePictures } from "./pictures.ts";
import { useSession } from "./session.ts";
import { useView } from "./view.ts";

export const usePlayback = create(() => ({ frame: 0, playing: false }));

function moveTo(frame: number): void {
  const { clip } = useSession.getState();
  if (!clip) return;
  const inside = Math.min(Math.max(frame, 0), frameCount(clip.video.timing) - 1);
  usePlayback.setState({ frame: inside });
  void engine.seek(inside);
}

export function seek(frame: number): void {
  usePlayback.setState({ playing: false });
  moveTo(frame);
}

export function step(frames: number): void {
  seek(usePlayback.getState().frame + frames);
}

/** Whether to hold the playhead: its pictures are on their way, or still being made. */
function isBuffering(): boolean {
  const { frame, bitmaps } = usePictures.getState();
  const missing = useView.getState().sides.some((track) => !bitmaps[track]);
  return frame !== usePlayback.getState().frame || (missing && useSession.getState().status.activity === "working");
}

let animation = 0;

/** Plays in a loop at the clip's own timing. It slows down rather than skip a frame. */
export function togglePlay(): void {
  const { clip } = useSession.getState();
  cancelAnimationFrame(animation);
  usePlayback.setState(({ playing }) => ({ playing: !playing && clip !== undefined }));
  if (!clip) return;
  const edges = frameEdges(clip.video.timing);
  let shownAt = performance.now();

  function tick(now: number): void {
    const { frame, playing } = usePlayback.getState();
    if (!playing) return;
    const duration = 1000 * (edges[frame + 1] - edges[frame]);
    if (now >= shownAt + duration && !isBuffering()) {
      shownAt = Math.max(shownAt + duration, now - duration);
      moveTo((frame + 1) % (edges.length - 1));
    }
    animation = requestAnimationFrame(tick);
  }
  animation = requestAnimationFrame(tick);
}
