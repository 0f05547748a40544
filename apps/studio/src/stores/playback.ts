import { frameCount, frameEdges } from "@rescale/core/video";
import { create } from "zustand";
import type { OpenClip, Side } from "../engine/protocol.ts";
import { engine } from "./engine.ts";
import { encodesIn } from "./files.ts";
import { usePictures } from "./pictures.ts";
import { useSession } from "./session.ts";
import { useView } from "./view.ts";

/** x265 in WASM is slow, so the range starts short. */
const DEFAULT_RANGE_FRAMES = 15;

export const usePlayback = create(() => ({
  frame: 0,
  playing: false,
  /** The marked frames, which curves are measured on. */
  range: { start: 0, count: 1 },
  loopsRange: false,
}));

export function resetPlayback({ video }: OpenClip): void {
  const count = Math.min(DEFAULT_RANGE_FRAMES, frameCount(video.timing));
  usePlayback.setState({ ...usePlayback.getInitialState(), range: { start: 0, count } });
}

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

/** Of the frames that are scored so far, by PSNR-Y: the chosen model's, or else those of the file in the viewer. */
export function seekWorst(): void {
  const { results, compared } = useSession.getState().status;
  const shown = encodesIn(compared).findLast(({ side }) => useView.getState().sides.includes(side));
  const scores = (results?.series.at(0) ?? shown)?.scores ?? [];
  const lowest = scores.reduce((least, score) => Math.min(least, score?.psnrY ?? least), Infinity);
  if (lowest < Infinity) seek(scores.findIndex((score) => score?.psnrY === lowest));
}

/** Moves one end of the range to the playhead. Where it would pass the other end, the range keeps its length. */
export function mark(end: "in" | "out"): void {
  const { clip } = useSession.getState();
  if (!clip) return;
  const { frame, range } = usePlayback.getState();
  const { start, count } = range;
  let [first, last] = end === "in" ? [frame, start + count - 1] : [start, frame];
  if (first > last && end === "in") last = Math.min(first + count, frameCount(clip.video.timing)) - 1;
  else if (first > last) first = Math.max(0, last - count + 1);
  usePlayback.setState({ range: { start: first, count: last - first + 1 } });
}

export function toggleLoop(): void {
  usePlayback.setState(({ loopsRange }) => ({ loopsRange: !loopsRange }));
}

/** A file may cover only a part of the source. */
export function hasFrame(side: Side, frame: number): boolean {
  const span = encodesIn(useSession.getState().status.compared).find((encode) => encode.side === side)?.span;
  return !span || (frame >= span.start && frame < span.start + span.count);
}

/** Whether to hold the playhead: its pictures are on their way, or still being made. */
function isBuffering(): boolean {
  const { frame, bitmaps } = usePictures.getState();
  const missing = useView.getState().sides.some((track) => !bitmaps[track] && hasFrame(track, frame));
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
    const { frame, playing, range, loopsRange } = usePlayback.getState();
    if (!playing) return;
    const duration = 1000 * (edges[frame + 1] - edges[frame]);
    if (now >= shownAt + duration && !isBuffering()) {
      shownAt = Math.max(shownAt + duration, now - duration);
      const { start, count } = loopsRange ? range : { start: 0, count: edges.length - 1 };
      moveTo(frame >= start && frame + 1 < start + count ? frame + 1 : start);
    }
    animation = requestAnimationFrame(tick);
  }
  animation = requestAnimationFrame(tick);
}
