// What a report's results come to. Every screen and export draws this, and none works it out again.

import { listInWords } from "../text/labels.ts";
import { formatKbit } from "../text/units.ts";
import { curvesOf, type WinningRange, winningRanges } from "./curves.ts";
import { headlineOf } from "./headline.ts";
import { METRICS, type Metric, metricsIn } from "./metrics.ts";
import type { Result } from "./result.ts";
import type { Saving } from "./saving.ts";
import { isFullSize, type Standing, standingOf } from "./standing.ts";

export interface Verdict {
  metric: Metric;
  /** Of the first method, against the best plain encode. Null if there is none to compare it with. */
  saving: Saving | null;
  /** The place in the report's results of the method that wins. Null if none does. */
  winner: number | null;
  /** At one setting: the first result against each other one, in the order of `sentences`. */
  standings: Standing[];
  /** The most important first. Empty if there is nothing to compare. */
  sentences: string[];
  /** Null if the whole clip was measured, and otherwise a sentence that says which frames were. */
  sample: string | null;
}

/** One for each metric that was measured. */
export type Verdicts = Partial<Record<Metric, Verdict>>;

/** The part of a verdict that follows from the results. */
export type Outcome = Pick<Verdict, "saving" | "winner" | "standings" | "sentences">;

export const UNDECIDED: Outcome = { saving: null, winner: null, standings: [], sentences: [] };

interface MeasuredFrames {
  firstFrame: number;
  frames: number;
  totalFrames: number;
}

export function describeSample({ firstFrame, frames, totalFrames }: MeasuredFrames): string | null {
  if (frames === totalFrames) return null;
  return `This rests on a sample: frames ${firstFrame}–${firstFrame + frames - 1} of the clip's ${totalFrames}.`;
}

export function verdictsOn(
  clip: MeasuredFrames,
  results: Partial<Record<Metric, unknown>>[],
  decide: (metric: Metric) => Outcome,
): Verdicts {
  const sample = describeSample(clip);
  return Object.fromEntries(
    metricsIn(results[0] ?? {}).map((metric) => [metric, { metric, ...decide(metric), sample }]),
  );
}

/** All that a verdict says. */
export const linesOf = ({ sentences, sample }: Verdict): string[] => (sample ? [...sentences, sample] : sentences);

/** The full size leads. Through the lossless codec the filters do, as in the papers. A loss is never further down than second. */
function outcomeAtOneSetting(results: Result[], metric: Metric): Outcome {
  const [{ codec, hash, scale, temporalFactor }] = results;
  const isLossless = codec.codec === "lossless";
  if (isLossless && hash !== null && scale * temporalFactor === 1)
    return { ...UNDECIDED, sentences: ["The lossless copy is exact without this model, which only makes it worse."] };

  const all = results.slice(1).map((_, index) => standingOf(results, index + 1, metric));
  const losses = all.filter(({ winner, against }) => winner === against);
  const worstLoss = losses
    .sort((a, b) => Number(b.equalBytes) - Number(a.equalBytes) || (a.gain ?? 0) - (b.gain ?? 0))
    .at(0);
  const fullSize = all.find(({ against }) => isFullSize(results[against]));
  const first = isLossless ? all.find((standing) => standing !== fullSize) : fullSize;
  const standings = [...new Set([first, worstLoss, fullSize, ...all])].filter((standing) => standing !== undefined);
  const winsAll = all.length > 0 && all.every(({ winner }) => winner === 0);
  return {
    ...UNDECIDED,
    winner: winsAll ? 0 : (worstLoss?.against ?? null),
    standings,
    sentences: standings.map(({ sentence }) => sentence),
  };
}

function outcomeOfCurves(results: Result[], metric: Metric): Outcome {
  const ranges = winningRanges(curvesOf(results), metric);
  if (ranges.length === 0) return UNDECIDED;
  const describe = ({ curve, from, to }: WinningRange, index: number): string => {
    const verb = index > 0 ? "" : ranges.length > 1 ? " wins" : " wins at every bitrate";
    return `${curve.label}${verb} from ${formatKbit(from)} to ${formatKbit(to)} kbit/s`;
  };
  return {
    ...UNDECIDED,
    winner: ranges.length === 1 ? results.findIndex((result) => ranges[0].curve.points.includes(result)) : null,
    sentences: [`By ${METRICS[metric].name}, ${listInWords(ranges.map(describe))}.`],
  };
}

/** Whether the first method was measured at several settings. */
export function hasCurves([first, ...others]: Result[]): boolean {
  return others.some(({ name, hash }) => name === first.name && hash === first.hash);
}

export function outcomeOf(results: Result[], metric: Metric): Outcome {
  if (typeof results[0][metric] !== "number") return UNDECIDED;
  const outcome = (hasCurves(results) ? outcomeOfCurves : outcomeAtOneSetting)(results, metric);
  const { saving, sentences } = headlineOf(results, metric, hasCurves(results));
  return { ...outcome, saving, sentences: [...sentences, ...outcome.sentences] };
}
