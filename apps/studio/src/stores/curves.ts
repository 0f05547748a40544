import { DEFAULT_MODEL, DEFAULT_QPS, MAX_QP, type Metric, type Point, type Span } from "@rescale/core";
import { create } from "zustand";
import { type Encoder, modelKey, type Room } from "../engine/protocol.ts";
import { engine } from "./engine.ts";
import { seek, usePlayback } from "./playback.ts";
import { choose, encoderOf, useSession } from "./session.ts";

/** The next sweep, as its form holds it. */
interface CurvesForm {
  room: Room;
  models: string[];
  encoder: Encoder;
  qps: string;
  metric: Metric;
}

export const useCurves = create<CurvesForm>(() => ({
  room: "compare",
  models: [DEFAULT_MODEL],
  encoder: encoderOf(useSession.getState().choices),
  qps: DEFAULT_QPS.join(", "),
  metric: "psnrY",
}));

export function enter(room: Room): void {
  useCurves.setState({ room });
  void engine.enter(room);
}

/** Undefined unless the text holds two or more QPs and nothing else. */
export function parseQps(text: string): number[] | undefined {
  const words = text.split(/[\s,;]+/).filter(Boolean);
  const qps = [...new Set(words.map(Number))].sort((a, b) => a - b);
  return qps.length > 1 && words.every((word) => /^\d+$/.test(word) && Number(word) <= MAX_QP) ? qps : undefined;
}

export function openInViewer({ model, scale, codec }: Point, range: Span): void {
  choose({ model: modelKey(model, scale), ...codec });
  const { frame } = usePlayback.getState();
  if (frame < range.start || frame >= range.start + range.count) seek(range.start);
  enter("compare");
}
