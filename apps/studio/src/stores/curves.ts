import { DEFAULT_MODEL, DEFAULT_QPS, frameCount, MAX_QP, type Metric, type Point, type Span } from "@rescale/core";
import { create } from "zustand";
import { type Encoder, modelKey, type OpenClip, type Room } from "../engine/protocol.ts";
import { engine } from "./engine.ts";
import { seek, usePlayback } from "./playback.ts";
import { choose, encoderOf, useSession } from "./session.ts";

/** x265 in WASM is slow, so the range starts short. */
const DEFAULT_RANGE_FRAMES = 15;

/** The next sweep, as its form holds it. */
interface CurvesForm {
  room: Room;
  models: string[];
  encoder: Encoder;
  qps: string;
  range: Span;
  metric: Metric;
}

export const useCurves = create<CurvesForm>(() => ({
  room: "compare",
  models: [DEFAULT_MODEL],
  encoder: encoderOf(useSession.getState().choices),
  qps: DEFAULT_QPS.join(", "),
  range: { start: 0, count: 1 },
  metric: "psnrY",
}));

export function enter(room: Room): void {
  useCurves.setState({ room });
  void engine.enter(room);
}

export function resetCurves({ video }: OpenClip): void {
  useCurves.setState({ range: { start: 0, count: Math.min(DEFAULT_RANGE_FRAMES, frameCount(video.timing)) } });
  enter("compare");
}

/** Undefined unless the text holds two or more QPs and nothing else. */
export function parseQps(text: string): number[] | undefined {
  const words = text.split(/[\s,;]+/).filter(Boolean);
  const qps = [...new Set(words.map(Number))].sort((a, b) => a - b);
  return qps.length > 1 && words.every((word) => /^\d+$/.test(word) && Number(word) <= MAX_QP) ? qps : undefined;
}

/** Moves one end of the range to the playhead. Where it would pass the other end, the range keeps its length. */
export function mark(end: "in" | "out"): void {
  const { clip } = useSession.getState();
  if (!clip) return;
  const { frame } = usePlayback.getState();
  const { start, count } = useCurves.getState().range;
  let [first, last] = end === "in" ? [frame, start + count - 1] : [start, frame];
  if (first > last && end === "in") last = Math.min(first + count, frameCount(clip.video.timing)) - 1;
  else if (first > last) first = Math.max(0, last - count + 1);
  useCurves.setState({ range: { start: first, count: last - first + 1 } });
}

export function openInViewer({ model, scale, codec }: Point, range: Span): void {
  choose({ model: modelKey(model, scale), ...codec });
  const { frame } = usePlayback.getState();
  if (frame < range.start || frame >= range.start + range.count) seek(range.start);
  enter("compare");
}
