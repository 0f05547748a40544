import { DEFAULT_QPS } from "@rescale/analysis/measure";
import type { Metric, Point } from "@rescale/analysis/report";
import { type EncoderSettings, MAX_QP } from "@rescale/core/media";
import { DEFAULT_MODEL } from "@rescale/core/model";
import type { Span } from "@rescale/core/video";
import { create } from "zustand";
import type { Tab } from "../engine/protocol.ts";
import { engine } from "./engine.ts";
import { modelsNamed, nameOfModels } from "./model-names.ts";
import { seek, usePlayback } from "./playback.ts";
import { choose, encoderSettingsOf, useSession } from "./session.ts";

/** The next sweep, as its form holds it. */
interface CurvesForm {
  tab: Tab;
  models: string[];
  settings: EncoderSettings;
  qps: string;
  metric: Metric;
}

export const useCurves = create<CurvesForm>(() => ({
  tab: "compare",
  models: [DEFAULT_MODEL],
  settings: encoderSettingsOf(useSession.getState().choices),
  qps: DEFAULT_QPS.join(", "),
  metric: "psnrY",
}));

export function enter(tab: Tab): void {
  useCurves.setState({ tab });
  void engine.enter(tab);
}

/** Undefined unless the text holds two or more QPs and nothing else. */
export function parseQps(text: string): number[] | undefined {
  const words = text.split(/[\s,;]+/).filter(Boolean);
  const qps = [...new Set(words.map(Number))].sort((a, b) => a - b);
  return qps.length > 1 && words.every((word) => /^\d+$/.test(word) && Number(word) <= MAX_QP) ? qps : undefined;
}

export function openInViewer({ name, codec }: Point, range: Span): void {
  choose({ model: nameOfModels(modelsNamed(name, useSession.getState().models)), ...codec });
  const { frame } = usePlayback.getState();
  if (frame < range.start || frame >= range.start + range.count) seek(range.start);
  enter("compare");
}
