import { frameCount, frameEdges, type Span } from "@rescale/core/video";
import { create } from "zustand";
import { isFileSide, type OpenClip, type Side, type Status } from "../engine/protocol.ts";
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
  muted: false,
  /** The frames that the timeline is zoomed to. Undefined shows all. */
  window: undefined as Span | undefined,
}));

export function resetPlayback({ video }: OpenClip): void {
  const count = Math.min(DEFAULT_RANGE_FRAMES, frameCount(video.timing));
  usePlayback.setState(({ muted }) => ({ ...usePlayback.getInitialState(), muted, range: { start: 0, count } }));
}

const following = ({ start, count }: Span, frame: number): Span => ({
  start: Math.min(Math.max(start, frame - count + 1), frame),
  count,
});

const FEWEST_SHOWN_FRAMES = 4;

/** `anchor` is the frame that stays where it is. */
export function zoomTimeline(factor: number, anchor = usePlayback.getState().frame): void {
  const { clip } = useSession.getState();
  if (!clip) return;
  const total = frameCount(clip.video.timing);
  const { start, count } = usePlayback.getState().window ?? { start: 0, count: total };
  const wanted = Math.max(FEWEST_SHOWN_FRAMES, Math[factor > 1 ? "floor" : "ceil"](count / factor));
  const first = Math.min(Math.max(Math.round(anchor - ((anchor - start) * wanted) / count), 0), total - wanted);
  usePlayback.setState({ window: wanted < total ? { start: first, count: wanted } : undefined });
}

function moveTo(frame: number): void {
  const { clip } = useSession.getState();
  if (!clip) return;
  const inside = Math.min(Math.max(frame, 0), frameCount(clip.video.timing) - 1);
  usePlayback.setState(({ window }) => ({ frame: inside, window: window && following(window, inside) }));
  void engine.scheduler.seek(inside);
}

export function seek(frame: number): void {
  usePlayback.setState({ playing: false });
  moveTo(frame);
}

export function step(frames: number): void {
  seek(usePlayback.getState().frame + frames);
}

/** Of the frames that are scored so far, by PSNR-Y: the chosen model's, or else those of the file in the viewer. */
export function worstFrame({ results, compared }: Status, sides: Side[]): number | undefined {
  const own = results?.series.at(0);
  const scores = (own ?? encodesIn(compared).findLast(({ side }) => sides.includes(side)))?.scores ?? [];
  const lowest = scores.reduce((least, score) => Math.min(least, score?.psnrY ?? least), Infinity);
  if (lowest === Infinity) return undefined;
  return (own ? (results?.span.start ?? 0) : 0) + scores.findIndex((score) => score?.psnrY === lowest);
}

export function seekWorst(): void {
  const worst = worstFrame(useSession.getState().status, useView.getState().sides);
  if (worst !== undefined) seek(worst);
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

/** A file or a sample may cover only a part of the source. */
export function hasFrame(side: Side, frame: number): boolean {
  const { compared, results } = useSession.getState().status;
  if (isFileSide(side))
    return (
      encodesIn(compared)
        .find((encode) => encode.side === side)
        ?.frames?.includes(frame) ?? true
    );
  const span = side === "source" ? undefined : results?.span;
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
      const worked = useSession.getState().status.results?.span;
      const isInside = worked && frame >= worked.start && frame < worked.start + worked.count;
      const { start, count } = loopsRange ? range : isInside ? worked : { start: 0, count: edges.length - 1 };
      moveTo(frame >= start && frame + 1 < start + count ? frame + 1 : start);
    }
    animation = requestAnimationFrame(tick);
  }
  animation = requestAnimationFrame(tick);
}
