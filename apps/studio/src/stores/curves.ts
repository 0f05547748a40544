import { DEFAULT_QPS } from "@rescale/analysis/measure";
import { isVmaf, METRIC_IDS, type Metric, type Point } from "@rescale/analysis/report";
import { parseBitrates, parseHeight, parseNumber, parseScale, splitNumbers } from "@rescale/analysis/text";
import type { LossyEncoding, RateMode } from "@rescale/core/media";
import { DEFAULT_MODEL, MAX_SCALE } from "@rescale/core/model";
import { messageOf } from "@rescale/core/support";
import type { Span } from "@rescale/core/video";
import { create } from "zustand";
import type { Status, Tab } from "../engine/protocol.ts";
import { choicesFor, type EncoderChoices, levelRangeOf, lossyEncodingOf } from "./encoder-choices.ts";
import { engine } from "./engine.ts";
import { encodesIn } from "./files.ts";
import { modelsNamed, nameOfModels } from "./model-names.ts";
import { seek, usePlayback } from "./playback.ts";
import { choose, DEFAULT_CHOICES, useSession } from "./session.ts";

/** The next sweep, as its form holds it. */
interface CurvesForm {
  tab: Tab;
  models: string[];
  settings: EncoderChoices;
  /** The lists as they were typed. Bitrates are in kbit/s. */
  rates: Record<RateMode, string>;
  /** Further heights or scales for Lanczos. */
  scales: string;
  metric: Metric;
}

export const useCurves = create<CurvesForm>(() => ({
  tab: "compare",
  models: [DEFAULT_MODEL],
  settings: DEFAULT_CHOICES,
  rates: { qp: DEFAULT_QPS.join(", "), crf: "22, 26, 30, 34", bitrate: "200, 400, 800, 1600" },
  scales: "",
  metric: "psnrPlaneY",
}));

/** What both the curves and the files were measured by. */
export function measuredMetrics({ curves, compared }: Status): Metric[] {
  const scores = [...(curves?.points ?? []), ...encodesIn(compared).flatMap(({ result }) => result ?? [])];
  return METRIC_IDS.filter(
    (metric) => !isVmaf(metric) || (scores.length > 0 && scores.every((score) => metric in score)),
  );
}

/** The chosen one, if it was measured. */
export function shownMetric(chosen: Metric, status: Status): Metric {
  return measuredMetrics(status).includes(chosen) ? chosen : "psnrPlaneY";
}

export function enter(tab: Tab): void {
  useCurves.setState({ tab });
  void engine.scheduler.enter(tab);
}

/** In rising order, and as fine as a model's name holds them. Undefined unless all are in the range. */
function inRange(values: number[], [lowest, highest]: [number, number]): number[] | undefined {
  if (values.some((value) => value < lowest || value > highest)) return undefined;
  return [...new Set(values.map((value) => Number(value.toFixed(4))))].sort((a, b) => a - b);
}

const KBIT_RANGE: [number, number] = [1, 1e6];

/** A rung is a height or a scale. Without an ×, a number up to the largest scale is a scale, and any other a height. */
function scaleOfRung(text: string, sourceHeight: number): number {
  if (/[x×]/i.test(text)) return parseScale(text);
  const value = parseHeight(text);
  return value > MAX_SCALE ? sourceHeight / value : value;
}

/** What the form asks for, or else what is wrong with it. */
export function readSweepForm(
  { models, settings, rates, scales }: CurvesForm,
  sourceHeight: number,
): { models: string[]; encodings: LossyEncoding[] } | string {
  const isBitrate = settings.rate === "bitrate";
  const range = isBitrate ? KBIT_RANGE : levelRangeOf(settings);
  let typed: Record<"rates" | "scales", number[]>;
  try {
    const text = rates[settings.rate];
    typed = {
      rates: isBitrate ? parseBitrates(text, "k").map((bits) => bits / 1000) : splitNumbers(text).map(parseNumber),
      scales: splitNumbers(scales).map((rung) => scaleOfRung(rung, sourceHeight)),
    };
  } catch (error) {
    return `${messageOf(error)}.`;
  }
  const values = inRange(typed.rates, range) ?? [];
  const ladder = inRange(typed.scales, [1, MAX_SCALE]);
  if (!ladder)
    return `Give heights from ${Math.max(MAX_SCALE + 1, Math.ceil(sourceHeight / MAX_SCALE))} to ${sourceHeight}, or scales from 1 to ${MAX_SCALE}.`;
  if (models.length + ladder.length === 0) return "Choose a method.";
  if (values.length < 2)
    return `Give two or more ${isBitrate ? "bitrates in kbit/s" : `${settings.rate.toUpperCase()}s from ${range.join(" to ")}`}.`;
  return {
    models: [...new Set([...models, ...ladder.map((scale) => (scale === 1 ? "full-size" : `lanczos-x${scale}`))])],
    encodings: values.map((value) => lossyEncodingOf(settings, isBitrate ? Math.round(1000 * value) : value)),
  };
}

export function openInViewer({ name, codec, adaptation }: Point, range: Span): void {
  choose({
    job: "rescale",
    // A sample stays one, where the curves were measured.
    sample: useSession.getState().choices.sample === undefined ? undefined : range.start,
    adapt: adaptation !== null || undefined,
    model: nameOfModels(modelsNamed(name, useSession.getState().models)),
    ...choicesFor(codec),
  });
  const { frame } = usePlayback.getState();
  if (frame < range.start || frame >= range.start + range.count) seek(range.start);
  enter("compare");
}
